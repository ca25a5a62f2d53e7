package org.flatcorr.fit.noise;

import org.apache.commons.math3.special.Gamma;
import org.flatcorr.stats.Estimate;

/** Turns measured variances into standard deviations. */
public final class Variances {
    /** An error is a third of the interval of this many σ. */
    private static final double SIGMAS = 3;

    private Variances() {}

    /**
     * The root of a variance; 0 for a negative one. Near 0 the root is far from linear, so its error is a third of the
     * larger side of the 3σ interval. It thus lies 3 errors above 0 just when the variance does.
     */
    public static Estimate root(Estimate variance) {
        double value = Math.max(0, variance.value());
        return new Estimate(
                Math.sqrt(value), rootError(value, variance.error()), rootError(value, variance.systematic()));
    }

    private static double rootError(double variance, double error) {
        double reach = SIGMAS * error;
        return (variance > reach ? Math.sqrt(variance) - Math.sqrt(variance - reach) : Math.sqrt(reach)) / SIGMAS;
    }

    /** c₄: the mean root of a variance with so many degrees of freedom, over the true standard deviation. */
    public static double meanRoot(double degrees) {
        return Math.sqrt(2 / degrees) * Math.exp(Gamma.logGamma((degrees + 1) / 2) - Gamma.logGamma(degrees / 2));
    }
}
