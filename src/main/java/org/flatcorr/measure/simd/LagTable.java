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
        return of(correlator.whole, a, b)[0];
    }

    /** That table for each part of a plane. */
    public static double[][] of(SplitCorrelator correlator, Residual a, Residual b) {
        double[][] tables = new double[correlator.parts().count()][SIZE];
        // A whole image with itself has the same sums at opposite lags.
        boolean even = a.equals(b) && tables.length == 1;
        for (int line = even ? Kernel.MEASURED_RADIUS : 0; line < SIDE; line++) {
            int dy = line - Kernel.MEASURED_RADIUS;
            long[][] sums = correlator.products(a, b, lags(dy), dy);
            for (int part = 0; part < tables.length; part++) {
                setLine(line, sums[part], tables[part]);
            }
        }
        if (even) {
            mirror(tables[0]);
        }
        return tables;
    }

    /** Fills the lines of negative dy from the others. */
    private static void mirror(double[] table) {
        for (int line = 0; line < Kernel.MEASURED_RADIUS; line++) {
            table[LAGS + line] = table[SIZE - 1 - line];
        }
        for (int lag = 0; lag < Kernel.MEASURED_RADIUS * SIDE; lag++) {
            table[lag] = table[LAGS - 1 - lag];
        }
    }

    private static Lag[] lags(int dy) {
        Lag[] lags = new Lag[SIDE];
        for (int k = 0; k < SIDE; k++) {
            lags[k] = new Lag(k - Kernel.MEASURED_RADIUS, dy);
        }
        return lags;
    }

    /** Enters the sums at a line's lags, which that of its baseline follows. */
    private static void setLine(int line, long[] sums, double[] table) {
        for (int k = 0; k < SIDE; k++) {
            table[line * SIDE + k] = (double) sums[k];
        }
        table[LAGS + line] = (double) sums[SIDE];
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
