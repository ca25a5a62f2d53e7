package org.flatcorr.fit.response;

import java.util.Arrays;
import org.flatcorr.stats.Vectors;

/**
 * A response curve F(u): the mean signal in DN since the reset, against the exposure u of its {@link CurveBasis}. It
 * generalizes S = (Q − βQ²)/g (Hirata &amp; Choi 2020, eq. 7).
 */
public final class Response {
    private static final int NEWTON_STEPS = 30;

    /** Newton's method leaves an error of the order of its last step's square. */
    private static final double CONVERGED = 1e-7;

    private final CurveBasis basis;
    private final double[] coefficients;

    /** The waves' coefficients w_k in the slope, and w_k/ω_k in the signal. */
    private final double[] inSlope;

    private final double[] inSignal;
    private final double cosinesAtReset;

    public Response(CurveBasis basis, double[] coefficients) {
        this.basis = basis;
        this.coefficients = coefficients;
        inSlope = Arrays.copyOfRange(coefficients, basis.order(), basis.size());
        inSignal = new double[inSlope.length];
        Arrays.setAll(inSignal, k -> inSlope[k] / CurveBasis.frequency(k));
        cosinesAtReset = CurveBasis.sumOfCosines(inSignal, 0);
    }

    public CurveBasis basis() {
        return basis;
    }

    /** In the order of the basis. */
    public double[] coefficients() {
        return coefficients;
    }

    /** F(u), in DN. */
    public double signal(double u) {
        double powers = 0;
        for (int n = basis.order(); n >= 1; n--) {
            powers = (powers + coefficients[n - 1]) * u;
        }
        return powers + cosinesAtReset - CurveBasis.sumOfCosines(inSignal, u);
    }

    /** dF/du. */
    public double slope(double u) {
        double powers = 0;
        for (int n = basis.order(); n >= 1; n--) {
            powers = powers * u + n * coefficients[n - 1];
        }
        return powers + CurveBasis.sumOfSines(inSlope, u);
    }

    /** The u at which the curve has this signal, searched from {@code guess}; NaN if it does not rise that far. */
    public double exposure(double signal, double guess) {
        double u = guess;
        for (int i = 0; i < NEWTON_STEPS; i++) {
            double step = (signal - signal(u)) / slope(u);
            u += step;
            if (Math.abs(step) < CONVERGED) {
                return u;
            }
        }
        return Double.NaN;
    }

    public Response times(double factor) {
        return new Response(basis, Vectors.scaled(coefficients, factor));
    }

    /** This curve with {@code factor} times a change added to its coefficients. */
    public Response plus(double[] change, double factor) {
        double[] sum = coefficients.clone();
        Vectors.addScaled(sum, Arrays.copyOf(change, sum.length), factor);
        return new Response(basis, sum);
    }

    /** The same curve in a basis with at least as many waves. */
    Response in(CurveBasis wider) {
        return new Response(wider, Arrays.copyOf(coefficients, wider.size()));
    }
}
