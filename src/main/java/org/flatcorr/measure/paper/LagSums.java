package org.flatcorr.measure.paper;

import java.util.Arrays;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.model.Kernel;

/**
 * The non-overlapping correlation at the 25 lags (Hirata &amp; Choi 2020, eqs. 73–75), pooled over pairs of exposures.
 * Each pair is clipped differently, so the products and the numbers of pixel pairs are summed apart.
 */
final class LagSums {
    private final double[] products = new double[LagTable.SIZE];
    private final double[] pairs = new double[LagTable.SIZE];

    /** Adds the {@link LagTable}s of two images and of their masks; {@code means} is the product of their means. */
    void add(double[] imageTable, double[] maskTable, double means) {
        for (int i = 0; i < LagTable.SIZE; i++) {
            products[i] += imageTable[i] - means * maskTable[i];
            pairs[i] += maskTable[i];
        }
    }

    /** The raw covariance of eq. 73, or the corrected one of eq. 75, in counts². It is NaN if nothing was added. */
    Kernel covariance(boolean lessBaseline) {
        double[] values = new double[LagTable.LAGS];
        Arrays.setAll(
                values,
                lag -> lessBaseline ? LagTable.aboveBaseline(products, pairs, lag) : products[lag] / pairs[lag]);
        return Kernel.measured(values, 0);
    }
}
