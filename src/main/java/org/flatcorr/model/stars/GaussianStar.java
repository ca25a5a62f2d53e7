package org.flatcorr.model.stars;

import org.apache.commons.math3.special.Erf;

/**
 * The light of a round Gaussian star of unit flux. Pixel (i, j) spans i ± ½ and j ± ½.
 *
 * @param sigma in pixels, before the light is binned
 */
public record GaussianStar(double x, double y, double sigma) {
    /** The lag beyond which a star has under 10⁻⁸ of its light. */
    public int reach() {
        return (int) Math.ceil(6 * sigma + 1);
    }

    /** The share of the light in a pixel. */
    public double inPixel(int i, int j) {
        return binned(i - x) * binned(j - y);
    }

    /** The light on the edge between (i, j) and (i + 1, j): the share that the pixel gains if that moves out by 1. */
    public double onEdgeAlongX(int i, int j) {
        return density(i + 0.5 - x) * binned(j - y);
    }

    /** The same between (i, j) and (i, j + 1). */
    public double onEdgeAlongY(int i, int j) {
        return binned(i - x) * density(j + 0.5 - y);
    }

    private double binned(double offset) {
        double scale = sigma * Math.sqrt(2);
        return Erf.erf((offset - 0.5) / scale, (offset + 0.5) / scale) / 2;
    }

    private double density(double offset) {
        return StrictMath.exp(-offset * offset / (2 * sigma * sigma)) / (sigma * Math.sqrt(2 * Math.PI));
    }
}
