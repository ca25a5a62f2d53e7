package org.flatcorr.measure.simd;

import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;

/**
 * The sums of products between two images that Hirata &amp; Choi 2020 need for a 5×5 kernel: those at its 25 lags (eq.
 * 73), and for each of its 5 lines the sum over the baseline, 6 ≤ |dx| ≤ 10 (eq. 74).
 *
 * <p>A table is a plain array of {@link #SIZE} sums, so that tables add element by element. {@link #index} and {@link
 * #baselineIndex} say which element is which. The table of two masks counts the pairs of pixels, N_pair.
 */
public final class LagTable {
    private static final int SIDE = 2 * Kernel.MEASURED_RADIUS + 1;
    public static final int LAGS = SIDE * SIDE;
    public static final int SIZE = LAGS + SIDE;

    private LagTable() {}

    /** The table of Σ a(x)·b(x + Δ). */
    public static double[] of(Correlator correlator, Residual a, Residual b) {
        double[] table = new double[SIZE];
        for (int line = 0; line < SIDE; line++) {
            addLine(correlator, a, b, line, table);
        }
        return table;
    }

    /** The table of an image with itself, which is the same at opposite lags. */
    public static double[] of(Correlator correlator, Residual image) {
        double[] table = new double[SIZE];
        for (int line = 0; line <= Kernel.MEASURED_RADIUS; line++) {
            addLine(correlator, image, image, line, table);
            table[SIZE - 1 - line] = table[LAGS + line];
        }
        for (int lag = 0; lag < LAGS / 2; lag++) {
            table[LAGS - 1 - lag] = table[lag];
        }
        return table;
    }

    /** The table of Σ a(x)·b(x + Δ) for each part of a plane. */
    public static double[][] of(SplitCorrelator correlator, Residual a, Residual b) {
        double[][] tables = new double[correlator.parts().count()][SIZE];
        for (int line = 0; line < SIDE; line++) {
            int dy = line - Kernel.MEASURED_RADIUS;
            long[][] sums = correlator.products(a, b, lags(dy), Correlator.ahead(dy), Correlator.behind(dy));
            for (int part = 0; part < tables.length; part++) {
                setLine(line, sums[part], tables[part]);
            }
        }
        return tables;
    }

    /** The same for an image with itself. Only for a whole plane is that the same at opposite lags. */
    public static double[][] of(SplitCorrelator correlator, Residual image) {
        return correlator.parts().count() == 1
                ? new double[][] {of(correlator.whole(), image)}
                : of(correlator, image, image);
    }

    private static void addLine(Correlator correlator, Residual a, Residual b, int line, double[] table) {
        int dy = line - Kernel.MEASURED_RADIUS;
        setLine(line, correlator.products(a, b, lags(dy), Correlator.ahead(dy), Correlator.behind(dy)), table);
    }

    private static Lag[] lags(int dy) {
        Lag[] lags = new Lag[SIDE];
        for (int k = 0; k < SIDE; k++) {
            lags[k] = new Lag(k - Kernel.MEASURED_RADIUS, dy);
        }
        return lags;
    }

    /** Enters the sums at a line's lags, which those of its baseline's two sides follow. */
    private static void setLine(int line, long[] sums, double[] table) {
        for (int k = 0; k < SIDE; k++) {
            table[line * SIDE + k] = (double) sums[k];
        }
        table[LAGS + line] = (double) (sums[SIDE] + sums[SIDE + 1]);
    }

    /** The element of a lag. */
    public static int index(int dx, int dy) {
        return (dy + Kernel.MEASURED_RADIUS) * SIDE + dx + Kernel.MEASURED_RADIUS;
    }

    /** The element of the baseline of the line {@code dy}. */
    public static int baselineIndex(int dy) {
        return LAGS + dy + Kernel.MEASURED_RADIUS;
    }

    /** The mean product at one of the 25 lags, less the baseline of its line (eq. 75). NaN without pairs. */
    public static double aboveBaseline(double[] products, double[] pairs, int lag) {
        int baseline = LAGS + lag / SIDE;
        return products[lag] / pairs[lag] - products[baseline] / pairs[baseline];
    }
}
