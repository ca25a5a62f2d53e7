package org.flatcorr.io.read.frame;

import java.util.Optional;
import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.ramp.Region;

/** One stored 2-D image. Any number of threads may read it, each with a buffer of its own. */
public interface Frame {
    /** Fills the start of {@code out} with the rows of {@code area}, in DN; NaN where undefined. */
    void read(Region area, float[] out, ReadBuffer buffer);

    boolean isUnsigned16();

    /** As {@link #read}, for a frame that {@link #isUnsigned16}. */
    void readUnsigned16(Region area, short[] out, ReadBuffer buffer);

    /** The same bits taken as unsigned, if they are declared as plain signed 16-bit integers. */
    default Optional<Frame> asUnsigned() {
        return Optional.empty();
    }
}
