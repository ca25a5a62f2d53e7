package org.flatcorr.fit.linearity;

import java.util.stream.DoubleStream;
import org.flatcorr.stats.Vectors;

/**
 * The logarithm of the shared curve's slope, ln F′(u), as a cubic B-spline with even knots. Whatever its coefficients, the
 * curve rises.
 */
record SlopeSpline(double start, double end, double[] coefficients) {
    /** Enough for the knee of a Roman H4RG-10. The penalty of the fit decides how much of this freedom is used. */
    static final int INTERVALS = 48;

    static final int SIZE = INTERVALS + 3;

    /** The intervals of the table. Linear interpolation in it is good to 0.05 DN at that knee. */
    static final int TABLE = 1024;

    /** The spline of a linear detector. */
    static SlopeSpline level(double start, double end) {
        return new SlopeSpline(start, end, new double[SIZE]);
    }

    /** The first B-spline that is not zero at u. */
    int first(double u) {
        return Math.min(INTERVALS - 1, (int) knots(u));
    }

    /**
     * Puts the mean of each B-spline between two values of u into {@code out}, from {@link #first} of the lower one to three
     * past that of the upper one. It returns the place after the last.
     */
    int means(double from, double to, double[] out) {
        double low = knots(from);
        double high = knots(to);
        int first = first(from);
        int last = first(to) + 4;
        if (high - low < 1e-6) {
            low -= 1e-6;
            high += 1e-6;
        }
        double per = 1 / (high - low);
        for (int k = first; k < last; k++) {
            out[k] = (integral(high - k + 3) - integral(low - k + 3)) * per;
        }
        return last;
    }

    /** F at the nodes of the table, with F(0) = 0 and F′(0) = 1. */
    double[] table() {
        double spacing = spacing();
        double[] means = new double[SIZE];
        double[] rises = new double[TABLE];
        for (int i = 0; i < TABLE; i++) {
            double from = start + i * spacing;
            int last = means(from, from + spacing, means);
            double logarithm = 0;
            for (int k = first(from); k < last; k++) {
                logarithm += means[k] * coefficients[k];
            }
            rises[i] = StrictMath.exp(logarithm);
        }
        return fromZero(Vectors.scaled(rises, spacing / rises[intervalOfZero()]));
    }

    double spacing() {
        return (end - start) / TABLE;
    }

    /** The interval of the table that holds u = 0. */
    int intervalOfZero() {
        return (int) (-start * (1 / spacing()));
    }

    /** The values at the nodes of a function with these rises between them, which is 0 at u = 0. */
    double[] fromZero(double[] rises) {
        double[] values = Vectors.runningSum(rises);
        int zero = intervalOfZero();
        double atZero = values[zero] + rises[zero] * (-start / spacing() - zero);
        return DoubleStream.of(values).map(value -> value - atZero).toArray();
    }

    /** u in units of the knots' spacing, held within the spline. */
    private double knots(double u) {
        double knots = (u - start) * (INTERVALS / (end - start));
        return knots < 0 ? 0 : knots < INTERVALS ? knots : INTERVALS;
    }

    /** The integral up to t of the cubic B-spline on the knots 0 to 4. */
    private static double integral(double t) {
        double near = t < 2 ? t : 4 - t;
        double outer = near > 0 ? near * near : 0;
        double inner = near > 1 ? (near - 1) * (near - 1) : 0;
        double tail = (outer * outer - 4 * inner * inner) * (1.0 / 24);
        return t < 2 ? tail : 1 - tail;
    }
}
