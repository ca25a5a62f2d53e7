package org.flatcorr.fit.response;

/**
 * The functions that a response curve is made of: powers of the exposure u, and sine waves in the slope.
 *
 * <pre>
 * F(u) = Σ Fₙ·uⁿ + Σ w_k·∫₀ᵘ sin(ω_k·(v + m)) dv,    ω_k = k·π/(1 + 2m)
 * </pre>
 *
 * <p>The exposure is light times time, scaled to run from 0 at the reset to about 1 at the highest signal. The waves'
 * nodes lie the margin m = ¼ beyond either end, so that they pin down neither. A coefficient vector lists the Fₙ from n
 * = 1, then the w_k. This is the reduced-rank form of a stationary Gaussian process. See "The response curve" in
 * docs/ramp-fit.md.
 */
public record CurveBasis(int order, int waves) {
    private static final double MARGIN = 0.25;
    private static final double LOWEST_FREQUENCY = Math.PI / (1 + 2 * MARGIN);

    public int size() {
        return order + waves;
    }

    /** ω of the wave with this index, from 0. */
    static double frequency(int wave) {
        return (wave + 1) * LOWEST_FREQUENCY;
    }

    /** Each function's value at u. */
    double[] signals(double u) {
        double[] row = new double[size()];
        for (int n = 0; n < order; n++) {
            row[n] = n == 0 ? u : row[n - 1] * u;
        }
        double[] atReset = harmonics(0, Math.PI / 2);
        double[] here = harmonics(u, Math.PI / 2);
        for (int k = 0; k < waves; k++) {
            row[order + k] = (atReset[k] - here[k]) / frequency(k);
        }
        return row;
    }

    /** Each function's first derivative at u. */
    double[] slopes(double u) {
        double[] row = new double[size()];
        double power = 1;
        for (int n = 0; n < order; n++) {
            row[n] = (n + 1) * power;
            power *= u;
        }
        System.arraycopy(harmonics(u, 0), 0, row, order, waves);
        return row;
    }

    /** Each function's second derivative at the reset. */
    double[] curvaturesAtReset() {
        double[] row = new double[size()];
        row[1] = 2;
        double[] cosines = harmonics(0, Math.PI / 2);
        for (int k = 0; k < waves; k++) {
            row[order + k] = frequency(k) * cosines[k];
        }
        return row;
    }

    /** Σ c_k·sin(ω_k·(u + m)). */
    static double sumOfSines(double[] c, double u) {
        return sum(c, u, 0);
    }

    /** Σ c_k·cos(ω_k·(u + m)). */
    static double sumOfCosines(double[] c, double u) {
        return sum(c, u, Math.PI / 2);
    }

    /** Σ c_k·sin(ω_k·(u + m) + phase), by Clenshaw's recurrence. */
    private static double sum(double[] c, double u, double phase) {
        if (c.length == 0) {
            return 0;
        }
        double angle = LOWEST_FREQUENCY * (u + MARGIN);
        double twiceCosine = 2 * Math.cos(angle);
        double last = 0;
        double before = 0;
        for (int k = c.length - 1; k >= 0; k--) {
            double next = (c[k] - before) + twiceCosine * last;
            before = last;
            last = next;
        }
        return last * Math.sin(angle + phase) - before * Math.sin(phase);
    }

    /** sin(ω_k·(u + m) + phase) for every wave, by Chebyshev's recurrence. */
    private double[] harmonics(double u, double phase) {
        double[] values = new double[waves];
        if (waves > 0) {
            double angle = LOWEST_FREQUENCY * (u + MARGIN);
            double twiceCosine = 2 * Math.cos(angle);
            values[0] = Math.sin(angle + phase);
            for (int k = 1; k < waves; k++) {
                values[k] = twiceCosine * values[k - 1] - (k > 1 ? values[k - 2] : Math.sin(phase));
            }
        }
        return values;
    }
}
