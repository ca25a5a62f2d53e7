package org.flatcorr.io.read.frame;

import java.util.Optional;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** Lets a host supply images that we do not read ourselves: those open in it, and formats that only it knows. */
@FunctionalInterface
public interface ForeignOpener {
    /** A name that starts with this is the title of an open image, and goes straight to the opener. */
    String IMAGE_PREFIX = "image:";

    /** Opens nothing. */
    ForeignOpener NONE = name -> Optional.empty();

    /**
     * The image with axes x, y and those that count frames and ramps, in DN; nothing if the host does not know it. Several threads
     * will read it, each through its own random access. If it is {@link AutoCloseable}, it is closed with its ramps.
     *
     * @param name {@code image:TITLE}, with the prefix, or the path of a file in a format that we do not read
     */
    Optional<RandomAccessibleInterval<? extends RealType<?>>> open(String name);
}
