package org.flatcorr.measure.survey;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;

/**
 * Trims a range to where a polynomial describes the mean ramp. The gain is extrapolated to the reset along that
 * polynomial, so a reset anomaly at one end, or the roll-off towards full well at the other, must stay out of it.
 */
public final class SmoothRange {
    /** A relative scatter of the rates below which nothing is gained. */
    private static final double NEGLIGIBLE = 1e-4;

    /** Frames are given up only if that brings the scatter, after its penalty, down to this fraction. */
    private static final double BETTER = 0.6;

    private static final int FREEDOM = 5;
    private static final int MOST_SKIPPED = 6;
    private static final int TRIALS = 16;

    private final double[] rates;
    private final double[] times;
    private final double floor;
    private int from;
    private int to;

    private SmoothRange(double[] rates, double[] times) {
        this.rates = rates;
        this.times = times;
        floor = NEGLIGIBLE * Math.abs(Arrays.stream(rates).average().orElseThrow());
        to = rates.length;
    }

    /** The part of {@code range} to use, given the rate of each of its steps. */
    public static FrameRange of(FrameRange range, ReadPattern pattern, double[] rates) {
        double[] times = new double[rates.length];
        Arrays.setAll(times, j -> pattern.time(range.first() - 1 + j + 1) + pattern.time(range.first() + j + 1));
        SmoothRange search = new SmoothRange(rates, times);
        search.trim(3);
        search.trim(4);
        return new FrameRange(range.first() + search.from, range.first() + search.to);
    }

    /**
     * What a polynomial misses of a smooth curve grows with the length to the power of its order. The penalty is steeper
     * than that, so only a sharp feature at an end pays for losing frames.
     */
    private void trim(int order) {
        int length = to - from;
        int shortest = Math.max(order + FREEDOM, rates.length / 2);
        if (length <= shortest) {
            return;
        }
        double best = BETTER * scatter(from, to, order);
        int first = from;
        int last = to;
        for (int start = first; start <= MOST_SKIPPED; start++) {
            for (int end = last; end - start >= shortest; end -= 1 + length / (2 * TRIALS)) {
                double penalty = Math.pow((double) length / (end - start), order + 1.5);
                double cost = penalty * floor < best ? penalty * scatter(start, end, order) : best;
                if (cost < best) {
                    best = cost;
                    from = start;
                    to = end;
                }
            }
        }
    }

    /** The rms of some rates about the slope of a polynomial of this order. */
    private double scatter(int start, int end, int order) {
        double[][] powers = new double[end - start][order];
        for (int j = start; j < end; j++) {
            double x = (times[j] - times[start]) / (times[end - 1] - times[start]) - 0.5;
            Arrays.setAll(powers[j - start], n -> Math.pow(x, n));
        }
        RealMatrix basis = new Array2DRowRealMatrix(powers, false);
        RealVector values = new ArrayRealVector(rates, start, end - start);
        RealVector fitted = basis.operate(new QRDecomposition(basis).getSolver().solve(values));
        return Math.max(floor, values.getDistance(fitted) / Math.sqrt(end - start - order));
    }
}
