package org.flatcorr.simulate.random;

/**
 * Draws the charge that one row collects in one step. Below {@link #DENSE} electrons it is a Poisson count. From there
 * on it is the continuous λ + σz + (z² − 1)/6 with Gaussian z and σ² = λ − 1/18, which has the Poisson distribution's
 * mean and variance exactly, and its third cumulant to 1/54. An instance is for one thread.
 */
public final class ShotNoise {
    private static final float DENSE = 32;
    private static final double NEARBY = 0.01;

    private final float denseFrom;
    private final float[] gaussian;
    private final float[] spread;

    public ShotNoise(int width) {
        this(width, DENSE);
    }

    /** With draws that are continuous from the mean {@code denseFrom} on, in place of {@link #DENSE}. */
    public ShotNoise(int width, float denseFrom) {
        this.denseFrom = denseFrom;
        gaussian = new float[Deviates.padded(width)];
        spread = new float[width];
    }

    /** Fills {@code out} with a draw for each of {@code means}, most of which are near {@code typical}. */
    public void draw(Deviates random, float[] means, double typical, float[] out) {
        int count = spread.length;
        if (typical < denseFrom / 2) {
            drawSparse(random, means, typical, out);
            return;
        }
        random.gaussians(gaussian);
        spread(means, spread, count);
        dense(means, spread, gaussian, out, count);
        for (int x = 0; x < count; x++) {
            if (means[x] < denseFrom) {
                out[x] = single(random, x, means[x]);
            }
        }
    }

    private void drawSparse(Deviates random, float[] means, double typical, float[] out) {
        double typicalZero = StrictMath.exp(-typical);
        for (int x = 0; x < spread.length; x++) {
            double mean = means[x];
            double d = typical - mean;
            out[x] = Math.abs(d) < NEARBY
                    ? invert(random.uniform(x), mean, typicalZero * (1 + d * (1 + d * (0.5 + d * (1.0 / 6)))))
                    : single(random, x, mean);
        }
    }

    private float single(Deviates random, int x, double mean) {
        Deviates own = random.branch(Deviates.Purpose.SPARSE_CHARGE);
        if (mean < denseFrom) {
            return mean > 0 ? invert(own.uniform(x), mean, StrictMath.exp(-mean)) : 0;
        }
        double z = own.gaussian(x);
        return (float) (mean + Math.sqrt(mean - 1.0 / 18) * z + (z * z - 1) / 6);
    }

    /** The Poisson count at which the cumulative probability passes {@code u}; {@code zero} is exp(−mean). */
    private static int invert(double u, double mean, double zero) {
        // The first three counts are told apart by sign bits, since a branch here would be mispredicted half the time.
        double one = zero * mean;
        double term = 0.5 * one * mean;
        double rest = u - (zero + one + term);
        if (rest < 0) {
            return (int) ((Double.doubleToRawLongBits(zero - u) >>> 63)
                    + (Double.doubleToRawLongBits(zero + one - u) >>> 63));
        }
        int count = 2;
        while (rest >= 0 && (term > 1e-12 || count < mean)) {
            count++;
            term *= mean / count;
            rest -= term;
        }
        return count;
    }

    private static void spread(float[] means, float[] out, int count) {
        for (int x = 0; x < count; x++) {
            out[x] = (float) Math.sqrt(Math.abs(means[x] - 1f / 18));
        }
    }

    private static void dense(float[] means, float[] spread, float[] z, float[] out, int count) {
        for (int x = 0; x < count; x++) {
            out[x] = means[x] + (z[x] * (spread[x] + z[x] * (1f / 6)) - 1f / 6);
        }
    }
}
