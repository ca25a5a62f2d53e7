package org.flatcorr.fit.pooled;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.stats.Cholesky;
import org.flatcorr.stats.Vectors;

/**
 * What a Gaussian estimate θ with covariance C becomes once some combinations A·θ are known to be b:
 *
 * <pre>
 * θ + G·(b − A·θ),  with G = C·Aᵀ·(A·C·Aᵀ)⁻¹ and the covariance C − G·A·C
 * </pre>
 *
 * <p>In a linear model that is the same as fitting again with those combinations held. See "Maps" in docs/ramp-fit.md.
 */
final class Conditioning {
    /** The rows of A. */
    private final double[][] rows;

    /** The rows of G. */
    private final double[][] regression;

    private final double[][] covariance;

    /** Takes C and the rows of A, which must be independent. With no rows nothing changes. */
    Conditioning(double[][] free, List<double[]> known) {
        rows = known.toArray(double[][]::new);
        double[][] shared = new double[free.length][];
        Arrays.setAll(shared, i -> Vectors.times(rows, free[i]));
        Cholesky ofKnown = new Cholesky(known.stream()
                .map(row -> Vectors.times(rows, Vectors.times(free, row)))
                .toArray(double[][]::new));
        regression = Arrays.stream(shared).map(ofKnown::solve).toArray(double[][]::new);
        covariance = new double[free.length][];
        for (int i = 0; i < free.length; i++) {
            covariance[i] = free[i].clone();
            Vectors.addScaled(covariance[i], Vectors.times(shared, regression[i]), -1);
        }
    }

    /** The estimate, given b. */
    double[] given(double[] estimate, double[] values) {
        double[] missing = values.clone();
        Vectors.addScaled(missing, Vectors.times(rows, estimate), -1);
        double[] out = estimate.clone();
        Vectors.addScaled(out, Vectors.times(regression, missing), 1);
        return out;
    }

    double[][] covariance() {
        return covariance;
    }

    /** G·Cov[b]·Gᵀ: what the estimate's covariance gains if b itself has this covariance. */
    double[][] inherited(double[][] ofValues) {
        return Arrays.stream(regression)
                .map(row -> Vectors.times(regression, Vectors.times(ofValues, row)))
                .toArray(double[][]::new);
    }
}
