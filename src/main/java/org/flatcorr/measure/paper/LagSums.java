package org.flatcorr.measure.paper;

import java.util.Arrays;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.model.Kernel;

/** A covariance at the 25 lags, pooled over images whose masks differ. */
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

    Kernel covariance(boolean lessBaseline) {
        double[] values = new double[LagTable.LAGS];
        Arrays.setAll(
                values,
                lag -> lessBaseline ? LagTable.aboveBaseline(products, pairs, lag) : products[lag] / pairs[lag]);
        return Kernel.measured(values, 0);
    }
}
