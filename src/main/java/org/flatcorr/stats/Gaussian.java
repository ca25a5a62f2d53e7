package org.flatcorr.stats;

import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** What clipping and quantiles do to Gaussian data, and the significance of a χ² in standard deviations. */
public final class Gaussian {
    private Gaussian() {}

    /** The value below which a fraction {@code p} of a unit Gaussian lies. */
    public static double quantile(double p) {
        return Math.sqrt(2) * Erf.erfInv(2 * p - 1);
    }

    /**
     * f_corr of Hirata &amp; Choi 2020, eqs. 91–96: the factor by which clipping {@code epsilon} from each tail of two
     * weakly correlated variables lowers their covariance, [1 − 2ξφ(ξ)/(1 − 2ε)]². Its square root does the same for a
     * variance.
     */
    public static double clippedCovariance(double epsilon) {
        double xi = quantile(1 - epsilon);
        double variance = 1 - 2 * xi * density(xi) / (1 - 2 * epsilon);
        return variance * variance;
    }

    /**
     * The b for which a variance from the range between quantiles 1 − p and p of n values is too high by the fraction
     * b/n. It comes from the shift of the sample quantiles and from squaring their noise.
     */
    public static double quantileVarianceBias(double p) {
        double z = quantile(p);
        double phi = density(z);
        double shift = (0.5 - p) / phi + p * (1 - p) * z / (2 * phi * phi);
        return 2 * shift / z + (1 - p) * (2 * p - 1) / (2 * z * z * phi * phi);
    }

    /** The two-sided Gaussian deviation that is as unlikely as {@code chiSquared} is for its degrees of freedom. */
    public static double significance(double chiSquared, int degreesOfFreedom) {
        double half = degreesOfFreedom / 2.0;
        double probability = Gamma.regularizedGammaQ(half, chiSquared / 2);
        if (probability > 1e-14) {
            return Math.sqrt(2) * Erf.erfcInv(probability);
        }
        // Far in the tail the probability underflows, so match the logarithms of the two asymptotic forms.
        double x = chiSquared / 2;
        double logP = (half - 1) * Math.log(x) - x - Gamma.logGamma(half) - Math.log1p(-(half - 1) / x);
        return Math.sqrt(-2 * logP - Math.log(-Math.PI * logP));
    }

    private static double density(double z) {
        return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    }
}
