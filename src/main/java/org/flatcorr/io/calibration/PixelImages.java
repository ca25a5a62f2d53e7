package org.flatcorr.io.calibration;

import java.io.IOException;
import java.util.Arrays;
import org.flatcorr.analysis.calibration.PixelMap;
import org.flatcorr.base.Progress;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;

/** Images of the whole array that mark pixels, a row at a time. */
final class PixelImages {
    /** The bits of the data-quality images, which JWST and Roman share. */
    static final int REFERENCE_PIXEL = 1 << 31;

    static final int NO_GAIN_VALUE = 1 << 19;

    /** A yes or no for each pixel. */
    @FunctionalInterface
    interface PixelTest {
        boolean at(int x, int y);
    }

    /** Fills a row of an image. */
    @FunctionalInterface
    interface RowSource {
        void row(int y, float[] out);
    }

    private final Geometry geometry;

    PixelImages(Geometry geometry) {
        this.geometry = geometry;
    }

    /** Whether a map is measured at a pixel's super-pixel. */
    static PixelTest measured(PixelMap map, Grid grid) {
        return (x, y) -> grid.region().contains(x, y) && map.isMeasured(grid.indexAt(x, y));
    }

    /** A row of data-quality flags, with {@code bits} on light-sensitive pixels that are not {@code measured}. */
    int[] quality(int y, PixelTest measured, int bits) {
        int[] row = new int[geometry.width()];
        Arrays.setAll(
                row, x -> !geometry.active().contains(x, y) ? REFERENCE_PIXEL : measured.at(x, y) ? 0 : bits);
        return row;
    }

    /** A row with 1 on light-sensitive pixels that are not {@code measured}. */
    byte[] standIns(int y, PixelTest measured) {
        byte[] row = new byte[geometry.width()];
        for (int x = 0; x < row.length; x++) {
            row[x] = (byte) (geometry.active().contains(x, y) && !measured.at(x, y) ? 1 : 0);
        }
        return row;
    }

    /** Writes an image of floats. */
    void write(FitsWriter fits, FitsCards cards, RowSource source, Progress progress) throws IOException {
        fits.begin(-32, cards, geometry.width(), geometry.height());
        float[] row = new float[geometry.width()];
        for (int y = 0; y < geometry.height(); y++) {
            progress.checkCancelled();
            source.row(y, row);
            fits.write(row, row.length);
        }
    }

    /** Writes the {@link #quality} as the extension {@code DQ}. */
    void writeQuality(FitsWriter fits, FitsCards comments, PixelTest measured, int bits) throws IOException {
        FitsCards cards = new FitsCards()
                .text("EXTNAME", "DQ", "")
                .integer("BSCALE", 1, "")
                .integer("BZERO", 1L << 31, "unsigned")
                .add(comments)
                .comment("Bit 31 (REFERENCE_PIXEL): a reference pixel.");
        fits.begin(32, cards, geometry.width(), geometry.height());
        for (int y = 0; y < geometry.height(); y++) {
            int[] row = quality(y, measured, bits);
            Arrays.setAll(row, x -> row[x] ^ Integer.MIN_VALUE);
            fits.write(row, row.length);
        }
    }
}
