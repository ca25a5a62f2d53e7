package org.flatcorr.fit.response;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Vectors;

/**
 * The noise of one flat's mean ramp, in DN². Its steps have the variance walk·Δt + 2·white, and successive ones the
 * covariance −white. See "The response curve" in docs/ramp-fit.md.
 *
 * @param walk the variance that it gains per frame time: shot noise, and any flicker of the lamp
 * @param white the variance of each frame by itself, which comes mostly from the reference level
 */
record StepNoise(double walk, double white) {
    /** Flicker is assumed only if successive residuals are less anticorrelated than without it by this many σ. */
    private static final double FLICKER_SIGMAS = 1.5;

    StepNoise times(double factor) {
        return new StepNoise(walk * factor, white * factor);
    }

    /** The variance of a typical step. */
    double variance(ReadPattern pattern) {
        return walk * meanDuration(pattern) + 2 * white;
    }

    /** The noise, at least this one, that leaves these residuals of steps with so many degrees of freedom. */
    StepNoise raisedTo(List<double[]> residuals, double freedom, ReadPattern pattern) {
        double variance = 0;
        double anticorrelation = 0;
        for (double[] residual : residuals) {
            variance += Vectors.dot(residual, residual) / freedom;
            anticorrelation -= Vectors.dot(Arrays.copyOfRange(residual, 1, residual.length), residual) / freedom;
        }
        double allWhite = (variance - walk * meanDuration(pattern)) / 2;
        if (!(allWhite > white)) {
            return this;
        }
        if (allWhite - anticorrelation < FLICKER_SIGMAS * variance / Math.sqrt(freedom)) {
            return new StepNoise(walk, allWhite);
        }
        double part = Math.max(white, anticorrelation);
        return new StepNoise((variance - 2 * part) / meanDuration(pattern), part);
    }

    /** Divides steps, in place, by the Cholesky factor of their covariance, which is tridiagonal. */
    static final class Whitener {
        private final double[] diagonal;
        private final double[] below;

        Whitener(StepNoise noise, ReadPattern pattern) {
            diagonal = new double[pattern.frames() - 1];
            below = new double[diagonal.length];
            for (int j = 0; j < diagonal.length; j++) {
                below[j] = j > 0 ? -noise.white / diagonal[j - 1] : 0;
                diagonal[j] =
                        Math.sqrt(noise.walk * pattern.duration(j + 1, j + 2) + 2 * noise.white - below[j] * below[j]);
            }
        }

        void whiten(double[] steps, int offset) {
            double before = 0;
            for (int j = 0; j < diagonal.length; j++) {
                before = (steps[offset + j] - below[j] * before) / diagonal[j];
                steps[offset + j] = before;
            }
        }
    }

    private static double meanDuration(ReadPattern pattern) {
        return pattern.duration(1, pattern.frames()) / (pattern.frames() - 1);
    }
}
