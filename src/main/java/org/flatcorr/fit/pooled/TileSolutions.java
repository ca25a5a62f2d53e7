package org.flatcorr.fit.pooled;

import java.util.List;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * The parameters of each tile, with what is needed to average them. Arrays are indexed by tile. A tile's covariance is
 * its {@code covarianceScale} times one of a few matrices, plus that of an error which all tiles share.
 *
 * @param weights for the mean over tiles
 * @param covariances those few matrices, and then that of the shared error
 * @param covarianceOf the index of a tile's matrix
 * @param covarianceScale the factor on that matrix
 */
public record TileSolutions(
        double[][] parameters,
        double[] weights,
        List<double[][]> covariances,
        int[] covarianceOf,
        double[] covarianceScale) {

    /**
     * The weighted mean of some tiles.
     *
     * @param shares the factor on each covariance matrix, in the sum that is the mean's covariance
     */
    record Mean(double[] parameters, double[] shares) {}

    /** The {@link #covariances} without that of the error which all tiles share. */
    List<double[][]> ownCovariances() {
        return covariances.subList(0, covariances.size() - 1);
    }

    Mean mean(int[] tiles) {
        double total = 0;
        for (int tile : tiles) {
            total += weights[tile];
        }
        double[] mean = new double[parameters[tiles[0]].length];
        double[] shares = new double[covariances.size()];
        // The error that all tiles share does not average down.
        shares[shares.length - 1] = 1;
        for (int tile : tiles) {
            double share = weights[tile] / total;
            Vectors.addScaled(mean, parameters[tile], share);
            shares[covarianceOf[tile]] += share * share * covarianceScale[tile];
        }
        return new Mean(mean, shares);
    }

    /** One parameter's mean over some tiles. */
    public Estimate estimate(int[] tiles, int parameter) {
        Mean mean = mean(tiles);
        return new Estimate(mean.parameters()[parameter], Math.sqrt(covariance(mean, parameter, parameter)));
    }

    /** One element of a mean's covariance. */
    double covariance(Mean mean, int i, int j) {
        double sum = 0;
        for (int c = 0; c < covariances.size(); c++) {
            sum += mean.shares()[c] * covariances.get(c)[i][j];
        }
        return sum;
    }
}
