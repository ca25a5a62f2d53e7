package org.flatcorr.io.calibration;

import java.io.IOException;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.flatcorr.base.Progress;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Result;

/** Spreads values per super-pixel over the whole array, a row at a time. */
final class PixelImages {
    /** The bit that JWST's data-quality images set for a reference pixel. */
    private static final int REFERENCE_PIXEL = 1 << 31;

    private final FitsWriter fits;
    private final Geometry geometry;
    private final Grid grid;
    private final Progress progress;

    PixelImages(FitsWriter fits, Result result, Progress progress) {
        this.fits = fits;
        this.geometry = result.provenance().geometry();
        this.grid = result.grid();
        this.progress = progress;
    }

    /**
     * Writes one plane of floats.
     *
     * @param values a super-pixel's value, or NaN where it has none
     * @param filler for pixels with no value, and those outside the grid
     * @param reference for reference pixels
     */
    void plane(IntToDoubleFunction values, double filler, double reference) throws IOException {
        float[] row = new float[geometry.width()];
        for (int y = 0; y < geometry.height(); y++) {
            progress.checkCancelled();
            if (startsBand(y)) {
                for (int x = 0; x < row.length; x++) {
                    double value = grid.region().contains(x, y) ? values.applyAsDouble(grid.indexAt(x, y)) : Double.NaN;
                    row[x] = (float)
                            (!geometry.active().contains(x, y) ? reference : Double.isNaN(value) ? filler : value);
                }
            }
            fits.write(row, row.length);
        }
    }

    /** Writes the extension {@code DQ}, with {@code bit} set where the super-pixel is not {@code measured}. */
    void quality(IntPredicate measured, int bit, String bitName) throws IOException {
        FitsCards cards = new FitsCards()
                .text("EXTNAME", "DQ", "")
                .integer("BSCALE", 1, "")
                .integer("BZERO", 1L << 31, "unsigned")
                .comment("Bit " + bit + " (" + bitName + "): not measured here; the detector-wide value stands in.")
                .comment("Bit 31 (REFERENCE_PIXEL): a reference pixel.");
        fits.begin(32, cards, geometry.width(), geometry.height());
        int[] row = new int[geometry.width()];
        for (int y = 0; y < geometry.height(); y++) {
            if (startsBand(y)) {
                for (int x = 0; x < row.length; x++) {
                    boolean good = grid.region().contains(x, y) && measured.test(grid.indexAt(x, y));
                    int flags = !geometry.active().contains(x, y) ? REFERENCE_PIXEL : good ? 0 : 1 << bit;
                    row[x] = flags ^ Integer.MIN_VALUE;
                }
            }
            fits.write(row, row.length);
        }
    }

    /** Whether row y may differ from the one before. */
    private boolean startsBand(int y) {
        Region region = grid.region();
        return y == 0
                || y == geometry.active().y()
                || y == geometry.active().yEnd()
                || y == region.y()
                || y == region.yEnd()
                || (region.contains(region.x(), y) && grid.indexAt(region.x(), y) != grid.indexAt(region.x(), y - 1));
    }
}
