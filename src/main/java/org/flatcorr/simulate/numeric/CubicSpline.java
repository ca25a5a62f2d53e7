package org.flatcorr.simulate.numeric;

/**
 * The interpolating cubic spline with not-a-knot ends: its first two pieces are one cubic, and so are its last two.
 * It reproduces any cubic, whereas the natural spline of Commons Math has no curvature at its ends. Three points give
 * a parabola, and two a line. Beyond the points the end pieces go on.
 */
public final class CubicSpline {
    private static final int BINS_PER_PIECE = 4;

    private final double[] x;
    private final double[] y;
    private final double[] linear;
    private final double[] quadratic;
    private final double[] cubic;
    private final int[] firstPiece;
    private final double binsPerUnit;

    /** The spline through at least two points, whose {@code x} rise. */
    public CubicSpline(double[] x, double[] y) {
        this.x = x.clone();
        this.y = y.clone();
        int pieces = x.length - 1;
        double[] widths = new double[pieces];
        double[] chords = new double[pieces];
        for (int i = 0; i < pieces; i++) {
            widths[i] = x[i + 1] - x[i];
            chords[i] = (y[i + 1] - y[i]) / widths[i];
        }
        double[] curvatures = curvatures(widths, chords);
        linear = new double[pieces];
        quadratic = new double[pieces];
        cubic = new double[pieces];
        for (int i = 0; i < pieces; i++) {
            linear[i] = chords[i] - widths[i] * (2 * curvatures[i] + curvatures[i + 1]) / 6;
            quadratic[i] = curvatures[i] / 2;
            cubic[i] = (curvatures[i + 1] - curvatures[i]) / (6 * widths[i]);
        }
        // Equal bins that each know their first piece spare a binary search for every pixel.
        firstPiece = new int[BINS_PER_PIECE * pieces];
        binsPerUnit = firstPiece.length / (x[pieces] - x[0]);
        for (int bin = 1; bin < firstPiece.length; bin++) {
            firstPiece[bin] = pieceFrom(firstPiece[bin - 1], x[0] + bin / binsPerUnit);
        }
    }

    public double value(double at) {
        int i = piece(at);
        double d = at - x[i];
        return y[i] + d * (linear[i] + d * (quadratic[i] + d * cubic[i]));
    }

    public CurvePoint point(double at) {
        int i = piece(at);
        double d = at - x[i];
        return new CurvePoint(value(at), slope(i, d), 2 * quadratic[i] + 6 * d * cubic[i]);
    }

    /** The smallest slope between point {@code i} and the next, counted from 0. */
    public double leastSlope(int i) {
        double width = x[i + 1] - x[i];
        double inflection = cubic[i] > 0 ? Math.max(0, Math.min(width, -quadratic[i] / (3 * cubic[i]))) : 0;
        return Math.min(slope(i, inflection), slope(i, width));
    }

    private double slope(int i, double d) {
        return linear[i] + d * (2 * quadratic[i] + 3 * d * cubic[i]);
    }

    private int piece(double at) {
        int bin = (int) ((at - x[0]) * binsPerUnit);
        return pieceFrom(firstPiece[Math.max(0, Math.min(firstPiece.length - 1, bin))], at);
    }

    private int pieceFrom(int start, double at) {
        int i = start;
        while (i < linear.length - 1 && at >= x[i + 1]) {
            i++;
        }
        return i;
    }

    /**
     * The second derivatives m at the points. For widths h and chord slopes c, a continuous slope at point i means
     * h[i−1]·m[i−1] + 2(h[i−1] + h[i])·m[i] + h[i]·m[i+1] = 6(c[i] − c[i−1]). The end conditions are substituted in the
     * first and the last equation, and the Thomas algorithm solves the tridiagonal system.
     */
    private static double[] curvatures(double[] h, double[] chords) {
        int n = h.length;
        if (n < 3) {
            double constant = n == 1 ? 0 : 2 * (chords[1] - chords[0]) / (h[0] + h[1]);
            return new double[] {constant, constant, constant};
        }
        double[] below = new double[n];
        double[] diagonal = new double[n];
        double[] above = new double[n];
        double[] m = new double[n + 1];
        for (int i = 1; i < n; i++) {
            below[i] = h[i - 1];
            diagonal[i] = 2 * (h[i - 1] + h[i]);
            above[i] = h[i];
            m[i] = 6 * (chords[i] - chords[i - 1]);
        }
        double first = h[0] / h[1];
        double last = h[n - 1] / h[n - 2];
        diagonal[1] += h[0] * (1 + first);
        above[1] -= h[0] * first;
        diagonal[n - 1] += h[n - 1] * (1 + last);
        below[n - 1] -= h[n - 1] * last;
        for (int i = 2; i < n; i++) {
            double factor = below[i] / diagonal[i - 1];
            diagonal[i] -= factor * above[i - 1];
            m[i] -= factor * m[i - 1];
        }
        m[n - 1] /= diagonal[n - 1];
        for (int i = n - 2; i >= 1; i--) {
            m[i] = (m[i] - above[i] * m[i + 1]) / diagonal[i];
        }
        m[0] = m[1] + first * (m[1] - m[2]);
        m[n] = m[n - 1] + last * (m[n - 1] - m[n - 2]);
        return m;
    }
}
