package org.flatcorr.measure.noise;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Vectors;

/**
 * What white noise and a random walk do to the sums that are taken of a dark ramp, for any read pattern. Frames and
 * steps count from 0 here.
 *
 * <p>A ramp is fitted by a line, and e<sub>k</sub> is step k less the line's. For white noise of variance σ² in a read,
 * and a random walk such as shot noise that gains the variance q in a frame time, Σe<sub>k</sub>² and
 * Σe<sub>k</sub>e<sub>k+1</sub> have the means a₁σ² + a₂q and b₁σ² + b₂q. The coefficients are traces of the steps'
 * covariance, so solving for σ² and q is unbiased for any length of ramp, and needs no gain.
 */
public final class RampMoments {
    /** A symmetric tridiagonal covariance of the steps. */
    private record StepCovariance(double[] own, double[] next) {
        double at(int i, int j) {
            return i == j ? own[i] : Math.abs(i - j) == 1 ? next[Math.min(i, j)] : 0;
        }
    }

    private final int steps;
    private final double[] times;
    private final double[] reads;
    private final double[] durations;
    private final double[] slopeWeights;
    private final double leverage;
    private final StepCovariance white;
    private final StepCovariance walk;
    private final double firstWalk;
    private final double[] squares = new double[2];
    private final double[] products = new double[2];
    private final double degrees;

    /** The factors of {@link #whiteVariance} and {@link #walkVariance}, which are called for every pixel. */
    private final double[] inverse;

    /** For frames that are timed from the reset. There must be at least four. */
    public RampMoments(ReadPattern pattern) {
        int frames = pattern.frames();
        steps = frames - 1;
        times = table(frames, k -> pattern.time(k + 1));
        reads = table(frames, k -> pattern.readCount(k + 1));
        durations = table(steps, k -> times[k + 1] - times[k]);
        double centre = Vectors.dot(reads, times) / StatUtils.sum(reads);
        leverage = StatUtils.sum(table(frames, k -> reads[k] * Math.pow(times[k] - centre, 2)));
        slopeWeights = table(frames, k -> reads[k] * (times[k] - centre) / leverage);
        white = new StepCovariance(
                table(steps, k -> 1 / reads[k] + 1 / reads[k + 1]), table(steps - 1, k -> -1 / reads[k + 1]));
        // Averaging reads takes this much from the variance of a random walk.
        double[] lost = table(frames, k -> times[k] - meanEarlier(pattern.reads(k + 1)));
        walk = new StepCovariance(
                table(steps, k -> durations[k] - lost[k] - lost[k + 1]), table(steps - 1, k -> lost[k + 1]));
        firstWalk = Math.max(0, times[0] - lost[0]);
        double[] squared = new double[2];
        for (int part = 0; part < 2; part++) {
            squared[part] = addTraces(part, part == 0 ? white : walk);
        }
        double determinant = squares[0] * products[1] - products[0] * squares[1];
        inverse = new double[] {
            1 / squares[0], -squares[1] / squares[0], -products[0] / determinant, squares[0] / determinant
        };
        degrees = squares[0] * squares[0] / squared[0];
    }

    /** Sums the diagonal of the residual steps' covariance, and the one beside it. It gives the trace of its square. */
    private double addTraces(int part, StepCovariance covariance) {
        double[] stepWeights = new double[steps];
        double tail = 0;
        for (int k = steps - 1; k >= 0; k--) {
            tail += slopeWeights[k + 1];
            stepWeights[k] = tail;
        }
        double[] withSlope = table(steps, k -> Vectors.dot(stepWeights, table(steps, j -> covariance.at(k, j))));
        double ofSlope = Vectors.dot(stepWeights, withSlope);
        double squared = 0;
        for (int i = 0; i < steps; i++) {
            for (int j = 0; j < steps; j++) {
                double value = covariance.at(i, j)
                        - durations[i] * withSlope[j]
                        - durations[j] * withSlope[i]
                        + durations[i] * durations[j] * ofSlope;
                squares[part] += i == j ? value : 0;
                products[part] += j == i + 1 ? value : 0;
                squared += value * value;
            }
        }
        return squared;
    }

    /** The mean, over all pairs of a frame's reads, of the earlier one's time. */
    private static double meanEarlier(double[] reads) {
        int n = reads.length;
        return StatUtils.sum(table(n, i -> reads[i] * (2 * (n - i) - 1))) / ((double) n * n);
    }

    private static double[] table(int count, IntToDoubleFunction value) {
        return IntStream.range(0, count).mapToDouble(value).toArray();
    }

    public int steps() {
        return steps;
    }

    /** A frame's mean time since the reset. */
    public double time(int frame) {
        return times[frame];
    }

    /** The time from the first frame to the last. */
    public double span() {
        return times[steps] - times[0];
    }

    double duration(int step) {
        return durations[step];
    }

    double reads(int frame) {
        return reads[frame];
    }

    /** A frame's weight in the slope of the line that weighs each read alike. */
    double slopeWeight(int frame) {
        return slopeWeights[frame];
    }

    /** The variance of a read over that of the slope, for white noise. */
    public double leverage() {
        return leverage;
    }

    /** The variance of a step, for white noise of unit variance. */
    double whiteOfStep(int step) {
        return white.own[step];
    }

    /** The variance of a step, as a mean over the ramp. */
    public double stepVariance(double whiteVariance, double walkVariance) {
        return whiteVariance * StatUtils.mean(white.own) + walkVariance * StatUtils.mean(walk.own);
    }

    /** The variance of the first frame, without the reset noise. */
    public double firstVariance(double whiteVariance, double walkVariance) {
        return whiteVariance / reads[0] + walkVariance * firstWalk;
    }

    /** σ² from the mean Σe², if q is known. */
    public double whiteVariance(double meanSquares, double walkVariance) {
        return inverse[0] * meanSquares + inverse[1] * walkVariance;
    }

    /** q from the means of both sums. */
    public double walkVariance(double meanSquares, double meanProducts) {
        return inverse[2] * meanSquares + inverse[3] * meanProducts;
    }

    /** The degrees of freedom of one ramp's Σe², for white noise. */
    public double degrees() {
        return degrees;
    }

    /** The steps are worth this many independent ones to a variance, since neighbours share a read. */
    public double independentSteps() {
        return Math.pow(StatUtils.sum(white.own), 2) / (StatUtils.sumSq(white.own) + 2 * StatUtils.sumSq(white.next));
    }

    /** What rounding to 1 DN adds to σ². Each read is rounded, and so is each mean of several. */
    public double rounding() {
        double averaged = Arrays.stream(reads).filter(count -> count > 1).count();
        return (1 + averaged / StatUtils.sum(table(reads.length, k -> 1 / reads[k]))) / 12;
    }
}
