package org.flatcorr.result.section.linearity;

import java.util.Arrays;

/**
 * The curve F(u) that all pixels share, and the three shapes G₁(u), G₂(u), G₃(u) by which they may differ from it. A pixel
 * with the terms c has the curve T = F + Σ c_k·G_k. All are in DN, are tabulated at even steps of u, are linear between the
 * nodes, and go straight on past both ends.
 */
public final class SharedCurve {
    /** The number of terms that each pixel has. */
    public static final int TERMS = 3;

    /** The values at a node: F, and then each G. */
    public static final int COLUMNS = TERMS + 1;

    private final double start;
    private final double spacing;
    private final double perSpacing;
    private final int intervals;

    /** The columns of one node after another, since they are read together. */
    private final double[] table;

    /** Takes F and each G at u = start, start + spacing, … There must be two nodes or more. */
    public SharedCurve(double start, double spacing, double[][] columns) {
        this.start = start;
        this.spacing = spacing;
        perSpacing = 1 / spacing;
        intervals = columns[0].length - 1;
        table = new double[COLUMNS * (intervals + 1)];
        Arrays.setAll(table, i -> columns[i % COLUMNS][i / COLUMNS]);
    }

    public int nodes() {
        return intervals + 1;
    }

    public double spacing() {
        return spacing;
    }

    /** The u of a node. */
    public double at(int node) {
        return start + node * spacing;
    }

    /** The u of the last node, past which nothing was measured. */
    public double end() {
        return at(intervals);
    }

    /** F for column 0, and G_k for column k. */
    public double value(int node, int column) {
        return table[COLUMNS * node + column];
    }

    /** The interval of the table that holds u, or the nearest one. */
    public int interval(double u) {
        int interval = (int) ((u - start) * perSpacing);
        return interval < 0 ? 0 : interval < intervals ? interval : intervals - 1;
    }

    /** Puts F(u) and each G(u) into {@code out}, from {@code offset} on. */
    public void evaluate(double u, double[] out, int offset) {
        int interval = interval(u);
        double part = (u - start) * perSpacing - interval;
        int i = COLUMNS * interval;
        for (int column = 0; column < COLUMNS; column++) {
            out[offset + column] = table[i + column] + part * (table[i + COLUMNS + column] - table[i + column]);
        }
    }

    /** T(u) for a pixel with these terms. */
    public double linear(double u, double c1, double c2, double c3) {
        int interval = interval(u);
        double below = atNode(interval, c1, c2, c3);
        return below + ((u - start) * perSpacing - interval) * (atNode(interval + 1, c1, c2, c3) - below);
    }

    /** T′(u). */
    public double slope(double u, double c1, double c2, double c3) {
        int interval = interval(u);
        return (atNode(interval + 1, c1, c2, c3) - atNode(interval, c1, c2, c3)) * perSpacing;
    }

    /** The u at which T is {@code linear}. T must rise. */
    public double inverse(double linear, double c1, double c2, double c3) {
        int low = 0;
        int high = intervals;
        while (high - low > 1) {
            int middle = (low + high) >>> 1;
            if (atNode(middle, c1, c2, c3) <= linear) {
                low = middle;
            } else {
                high = middle;
            }
        }
        double below = atNode(low, c1, c2, c3);
        return at(low) + spacing * (linear - below) / (atNode(high, c1, c2, c3) - below);
    }

    private double atNode(int node, double c1, double c2, double c3) {
        int i = COLUMNS * node;
        return table[i] + c1 * table[i + 1] + c2 * table[i + 2] + c3 * table[i + 3];
    }
}
