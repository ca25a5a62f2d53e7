package org.flatcorr.measure.paper;

/**
 * The covariances of neighbouring pixels in one difference image, in DN²: the C_H, C_V and C_D of Hirata &amp; Choi
 * 2020, eqs. 64–65. Horizontal is along the fast-read axis.
 *
 * @param diagonal the mean of the two diagonals
 * @param meanLoss how much subtracting the tile's own mean has lowered each of the three: the sum of the covariance
 *     over all lags, divided by the number of pixels. The paper neglects it, and the all-order fit adds it back.
 */
public record Neighbours(double horizontal, double vertical, double diagonal, double meanLoss) {
    public static final Neighbours ZERO = new Neighbours(0, 0, 0, 0);

    public Neighbours plus(Neighbours other) {
        return new Neighbours(
                horizontal + other.horizontal,
                vertical + other.vertical,
                diagonal + other.diagonal,
                meanLoss + other.meanLoss);
    }

    public Neighbours times(double factor) {
        return new Neighbours(factor * horizontal, factor * vertical, factor * diagonal, factor * meanLoss);
    }

    Neighbours dividedBy(double divisor) {
        return new Neighbours(horizontal / divisor, vertical / divisor, diagonal / divisor, meanLoss / divisor);
    }
}
