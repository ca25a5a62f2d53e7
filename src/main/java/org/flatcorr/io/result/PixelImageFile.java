package org.flatcorr.io.result;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.fits.FitsDoubles;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.store.PixelImage;

/** A FITS file of {@link PixelImage}s: an empty primary HDU, then an extension of floats or of bytes for each. */
final class PixelImageFile {
    private static final String DESCRIPTION = "CONTENT";

    private PixelImageFile() {}

    static void write(Path file, Provenance from, List<PixelImage> images, Progress progress) throws IOException {
        try (FitsWriter fits = new FitsWriter(file)) {
            fits.beginEmpty(new FitsCards()
                    .text("CREATOR", "FlatCorr " + from.programVersion(), "")
                    .text("DETECTOR", from.detector(), "")
                    .integer("NEXTEND", images.size(), "")
                    .comment("Each image is oriented as the input files are. NaN marks a pixel without a value."));
            for (PixelImage image : images) {
                progress.checkCancelled();
                write(fits, image);
            }
        }
    }

    private static void write(FitsWriter fits, PixelImage image) throws IOException {
        FitsCards cards = new FitsCards()
                .text("EXTNAME", image.key(), "")
                .text("BUNIT", image.unit(), "")
                .text(DESCRIPTION, image.description(), "");
        int width = image.width();
        fits.begin(image.codes() ? 8 : -32, cards, width, image.height());
        float[] row = new float[width];
        byte[] codes = new byte[width];
        for (int start = 0; start < image.values().length; start += width) {
            System.arraycopy(image.values(), start, row, 0, width);
            if (image.codes()) {
                for (int x = 0; x < width; x++) {
                    codes[x] = (byte) row[x];
                }
                fits.write(codes, 0, width);
            } else {
                fits.write(row, width);
            }
        }
    }

    static List<PixelImage> read(Path file) throws IOException {
        return FitsDoubles.readPlanes(file, DESCRIPTION).stream()
                .map(plane -> new PixelImage(
                        plane.name(), plane.unit(), plane.description(), plane.bytes(), plane.width(), plane.values()))
                .toList();
    }
}
