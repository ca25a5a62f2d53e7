package org.flatcorr.plugin.image;

import ij.IJ;
import ij.io.Opener;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.job.Host;
import org.scijava.Context;
import org.scijava.io.IOPlugin;
import org.scijava.io.IOService;
import org.scijava.io.location.FileLocation;
import org.scijava.io.location.Location;

/** Ramps from open images, and from files that only the host reads: through SCIFIO in Fiji, else through ImageJ. */
final class HostImages implements ForeignOpener {
    private static final Set<Integer> IMAGEJ_FORMATS =
            Set.of(Opener.TIFF, Opener.DICOM, Opener.TIFF_AND_DICOM, Opener.PGM, Opener.PNG, Opener.ZIP);

    private final Optional<Context> context;
    private final Host host;

    private final OpenImages images;

    HostImages(Optional<Context> context, OpenImages images, Host host) {
        this.images = images;
        this.context = context;
        this.host = host;
    }

    @Override
    public Optional<RandomAccessibleInterval<? extends RealType<?>>> open(String name) {
        images.fitsFault(name)
                .ifPresent(fault -> host.warn(name + " " + fault
                        + " Maps and kernels follow the image, not the file. Give the file itself."));
        return images.open(name).or(() -> viaIoService(name)).or(() -> viaImageJ(name));
    }

    private Optional<RandomAccessibleInterval<? extends RealType<?>>> viaIoService(String path) {
        Optional<IOService> io = context.map(services -> services.getService(IOService.class));
        Location file = new FileLocation(path);
        try {
            for (IOPlugin<?> plugin : io.map(IOService::getInstances).orElse(List.of())) {
                // Other plugins open scripts, tables and text.
                if (RandomAccessibleInterval.class.isAssignableFrom(plugin.getDataType())
                        && plugin.supportsOpen(file)
                        && plugin.open(file) instanceof RandomAccessibleInterval<?> image) {
                    return numbers(image);
                }
            }
        } catch (IOException | RuntimeException e) {
            // It may be a stray file in a folder of ramps. If not, the caller refuses it.
            host.warn("Fiji could not open " + path + " (" + e.getMessage() + ").");
        }
        return Optional.empty();
    }

    @SuppressWarnings("unchecked") // The type of the pixels is checked first.
    private static Optional<RandomAccessibleInterval<? extends RealType<?>>> numbers(
            RandomAccessibleInterval<?> image) {
        if (!(image.getType() instanceof RealType)) {
            return Optional.empty();
        }
        RandomAccessibleInterval<?> squeezed = image;
        for (int axis = image.numDimensions() - 1; axis >= 2; axis--) {
            if (image.dimension(axis) == 1) {
                squeezed = Views.hyperSlice(squeezed, axis, image.min(axis));
            }
        }
        return Optional.of((RandomAccessibleInterval<? extends RealType<?>>) squeezed);
    }

    private static Optional<RandomAccessibleInterval<? extends RealType<?>>> viaImageJ(String path) {
        Opener opener = new Opener();
        if (!IMAGEJ_FORMATS.contains(opener.getFileType(path))) {
            return Optional.empty();
        }
        opener.setSilentMode(true);
        IJ.redirectErrorMessages(true);
        try {
            return Optional.ofNullable(opener.openImage(path)).map(StackImage::of);
        } finally {
            IJ.redirectErrorMessages(false);
        }
    }
}
