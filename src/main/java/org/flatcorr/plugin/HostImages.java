package org.flatcorr.plugin;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.io.FileInfo;
import ij.io.Opener;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.ForeignOpener;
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

    HostImages(Optional<Context> context, Host host) {
        this.context = context;
        this.host = host;
    }

    @Override
    public Optional<RandomAccessibleInterval<? extends RealType<?>>> open(String name) {
        if (name.startsWith(IMAGE_PREFIX)) {
            return Optional.of(StackImage.of(openImage(name.substring(IMAGE_PREFIX.length()))));
        }
        return viaIoService(name).or(() -> viaImageJ(name));
    }

    private ImagePlus openImage(String title) {
        ImagePlus image = WindowManager.getImage(title);
        if (image == null) {
            throw new InputException("No open image has the title \"" + title + "\". The open images are: "
                    + Arrays.toString(WindowManager.getImageTitles()) + ".");
        }
        FileInfo origin = image.getOriginalFileInfo();
        if (origin != null && origin.fileFormat == FileInfo.FITS) {
            host.warn("\"" + title + "\" came through ImageJ's FITS reader, which turns images upside down and ignores"
                    + " the read pattern. Maps and kernels follow the image, not the file. Give the file itself.");
        }
        return image;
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
            throw new InputException(
                    path + " could not be opened by Fiji (" + e.getMessage() + "). Check that it is whole, or save"
                            + " it as FITS or TIFF.",
                    e);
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
