package org.flatcorr.measure;

import org.flatcorr.model.Kernel;

/** Sums of products between two images: at the 25 lags of a kernel, then over the baseline of each of its 5 lines. */
final class LagTable {
    static final int SIDE = 2 * Kernel.MEASURED_RADIUS + 1;
    static final int LAGS = SIDE * SIDE;
    static final int SIZE = LAGS + SIDE;

    private LagTable() {}

    static double[] of(Correlator correlator, Residual a, Residual b) {
        double[] table = new double[SIZE];
        for (int line = 0; line < SIDE; line++) {
            int dy = line - Kernel.MEASURED_RADIUS;
            for (int k = 0; k < SIDE; k++) {
                table[line * SIDE + k] = (double) correlator.product(a, b, k - Kernel.MEASURED_RADIUS, dy);
            }
            table[LAGS + line] = (double) correlator.baseline(a, b, dy);
        }
        return table;
    }

    static int index(int dx, int dy) {
        return (dy + Kernel.MEASURED_RADIUS) * SIDE + dx + Kernel.MEASURED_RADIUS;
    }

    static int baselineIndex(int dy) {
        return LAGS + dy + Kernel.MEASURED_RADIUS;
    }

    /** The mean product at one of the 25 lags, less the baseline of its line. */
    static double aboveBaseline(double[] products, double[] pairs, int lag) {
        int baseline = LAGS + lag / SIDE;
        return products[lag] / pairs[lag] - products[baseline] / pairs[baseline];
    }
}
