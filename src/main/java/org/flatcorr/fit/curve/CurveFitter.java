package org.flatcorr.fit.curve;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealVector;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Vectors;

/**
 * Linear least squares for a {@link RampCurve}, from the mean steps between successive frames. At order 2, with
 * {@link Noise#STEPS}, it is the fit of Hirata &amp; Choi 2020, eq. 79.
 */
public final class CurveFitter {
    /**
     * The noise of a mean ramp, in DN².
     *
     * @param shot the variance that it gains per frame time
     * @param white the variance of each frame by itself, which comes mostly from the reference level
     */
    public record Noise(double shot, double white) {
        /** Weights that make an ordinary fit of the steps. */
        public static final Noise STEPS = new Noise(1, 0);

        /** Weights that make an ordinary fit of the frames' signals, with a free intercept. */
        public static final Noise FRAMES = new Noise(0, 1);
    }

    private final ReadPattern pattern;
    private final int order;
    private final Noise weights;
    private final double span;
    private final double[] durations;
    private final double[][] basis;

    /** Row n − 1 times the steps is the coefficient of (t/span)ⁿ, where the span is the time of the last frame. */
    private final double[][] operator;

    /** Fits all frames of a pattern that is timed from the reset, as if their noise were {@code weights}. */
    public CurveFitter(ReadPattern sinceReset, int order, Noise weights) {
        this.pattern = sinceReset;
        this.order = order;
        this.weights = weights;
        int steps = sinceReset.frames() - 1;
        span = sinceReset.time(steps + 1);
        durations = new double[steps];
        Arrays.setAll(durations, j -> sinceReset.time(j + 2) - sinceReset.time(j + 1));
        basis = new double[order][steps];
        double[][] whitened = new double[basis.length][];
        for (int n = 0; n < basis.length; n++) {
            for (int j = 0; j < steps; j++) {
                basis[n][j] = meanPower(j + 1, n + 1) - meanPower(j, n + 1);
            }
            whitened[n] = whiten(basis[n]);
        }
        DecompositionSolver solver = new QRDecomposition(new Array2DRowRealMatrix(whitened).transpose()).getSolver();
        operator = new double[basis.length][steps];
        for (int j = 0; j < steps; j++) {
            double[] unit = new double[steps];
            unit[j] = 1;
            RealVector column = solver.solve(new ArrayRealVector(whiten(unit), false));
            for (int n = 0; n < basis.length; n++) {
                operator[n][j] = column.getEntry(n);
            }
        }
    }

    ReadPattern pattern() {
        return pattern;
    }

    public int order() {
        return order;
    }

    /** The steps less the terms fitted. */
    int freedom() {
        return durations.length - basis.length;
    }

    public RampCurve fit(double[] steps) {
        double first = Vectors.dot(operator[0], steps);
        double[] shape = new double[order - 1];
        Arrays.setAll(shape, k -> Vectors.dot(operator[k + 1], steps) / first / Math.pow(span, k + 1));
        return new RampCurve(first / span, shape);
    }

    /** The mean squared residual of a step, per degree of freedom; 0 if there is none. */
    double scatter(double[] steps) {
        double[] residuals = residuals(steps);
        return freedom() > 0 ? Vectors.dot(residuals, residuals) / freedom() : 0;
    }

    /** The noise with this shot part whose white part explains the rest of a {@link #scatter}. */
    Noise noise(double shot, double scatter) {
        double meanDuration = (span - pattern.time(1)) / durations.length;
        return new Noise(shot, Math.max(0, scatter - shot * meanDuration) / 2);
    }

    /**
     * The noise of one mean ramp. Noise of the frames makes successive residuals anticorrelated. Where they clearly are
     * not, the lamp flickers, and that adds up as shot noise does.
     */
    Noise noise(double shot, double[] steps) {
        double scatter = scatter(steps);
        Noise steady = noise(shot, scatter);
        if (steady.white() == 0) {
            return steady;
        }
        double[] residuals = residuals(steps);
        double white = -Vectors.dot(Arrays.copyOfRange(residuals, 1, steps.length), residuals) / freedom();
        if (steady.white() - white < 1.5 * scatter / Math.sqrt(freedom())) {
            return steady;
        }
        double meanDuration = (span - pattern.time(1)) / durations.length;
        return noise((scatter - 2 * Math.max(0, white)) / meanDuration, scatter);
    }

    /** The variance of a curve's rate (n = 1), or of its {@link RampCurve#coefficient} n. */
    double variance(RampCurve curve, int n, Noise noise) {
        double[] gradient = new double[durations.length];
        for (int j = 0; j < gradient.length; j++) {
            double ofRate = operator[0][j] / span;
            gradient[j] = n == 1
                    ? ofRate
                    : operator[n - 1][j] / Math.pow(span * curve.rate(), n)
                            - n * curve.coefficient(n) * ofRate / curve.rate();
        }
        return variance(gradient, noise);
    }

    /** The variance of a weighted sum of the steps. */
    private double variance(double[] gradient, Noise noise) {
        double sum = 0;
        for (int j = 0; j < gradient.length; j++) {
            sum += gradient[j] * gradient[j] * (noise.shot() * durations[j] + 2 * noise.white());
            sum -= j > 0 ? (gradient[j] * gradient[j - 1] + gradient[j - 1] * gradient[j]) * noise.white() : 0;
        }
        return sum;
    }

    private double[] residuals(double[] steps) {
        double[] residuals = steps.clone();
        for (int n = 0; n < basis.length; n++) {
            Vectors.addScaled(residuals, basis[n], -Vectors.dot(operator[n], steps));
        }
        return residuals;
    }

    /** Divides by the Cholesky factor of the steps' covariance, which is tridiagonal. */
    private double[] whiten(double[] steps) {
        double[] out = new double[steps.length];
        double diagonal = 1;
        for (int j = 0; j < out.length; j++) {
            double below = j > 0 ? -weights.white() / diagonal : 0;
            diagonal = Math.sqrt(weights.shot() * durations[j] + 2 * weights.white() - below * below);
            out[j] = (steps[j] - (j > 0 ? below * out[j - 1] : 0)) / diagonal;
        }
        return out;
    }

    private double meanPower(int frame, int power) {
        double sum = 0;
        for (double read : pattern.reads(frame + 1)) {
            sum += Math.pow(read / span, power);
        }
        return sum / pattern.readCount(frame + 1);
    }
}
