package org.flatcorr.model.theory;

import java.util.List;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.special.Erf;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;

/**
 * The pairs of electrons that visible light makes, after Givans et al. 2022 (PASP 134, 014001). A photon frees a second
 * electron with the chance ω. Each then diffuses with a Gaussian of covariance C, in pixels², and the two land Δ apart
 * with the chance p₂(Δ). The pair kernel is Φ = ω/(1 + ω)·p₂, and the shot noise of one electron has the covariance
 * δ + 2Φ in place of δ.
 */
public final class PairKernel {
    /** The lags at which flats measure it. It is the same at opposite lags. */
    public static final List<Lag> MEASURED =
            List.of(new Lag(0, 0), new Lag(1, 0), new Lag(0, 1), new Lag(1, 1), new Lag(-1, 1));

    /** The Gaussian is integrated over this many standard deviations either way, with this many points in a pixel. */
    private static final double REACH = 7;

    private static final int POINTS = 24;

    private PairKernel() {}

    /**
     * p₂ at 5×5 lags: a Gaussian of covariance 2C, convolved with a unit triangle along each axis. The integral over y
     * at a given x is analytic, and that over x is Gauss–Legendre's between the triangles' corners.
     *
     * @throws IllegalArgumentException unless C is positive definite
     */
    public static Kernel separations(double xx, double yy, double xy) {
        if (!(xx > 0 && xx * yy > xy * xy)) {
            throw new IllegalArgumentException(
                    "the covariance " + xx + ", " + yy + ", " + xy + " is not positive definite");
        }
        int radius = Kernel.MEASURED_RADIUS;
        double alongX = Math.sqrt(2 * xx);
        double givenX = Math.sqrt(2 * (yy - xy * xy / xx));
        GaussIntegrator rule = new GaussIntegratorFactory().legendre(POINTS, 0, 1);
        double[][] rows = new double[2 * radius + 1][2 * radius + 1];
        for (int left = -radius - 1; left <= radius; left++) {
            double from = Math.max(left, -REACH * alongX);
            double width = Math.min(left + 1, REACH * alongX) - from;
            for (int i = 0; width > 0 && i < POINTS; i++) {
                double x = from + width * rule.getPoint(i);
                double weight = width * rule.getWeight(i) * density(x / alongX) / alongX;
                for (int dy = -radius; dy <= radius; dy++) {
                    double inRow = weight * meanTriangle(x * xy / xx - dy, givenX);
                    for (int dx = Math.max(left, -radius); dx <= Math.min(left + 1, radius); dx++) {
                        rows[dy + radius][dx + radius] += inRow * (1 - Math.abs(x - dx));
                    }
                }
            }
        }
        return Kernel.ofRows(rows);
    }

    /** δ + 2Φ: the covariance of the charge that arrives, per electron. */
    public static Kernel shotNoise(Kernel pairs) {
        return Kernel.point(1).plus(pairs.times(2));
    }

    /** The kernel that is {@code size} at ±(1,1), minus that at ±(−1,1), and zero elsewhere. */
    public static Kernel tilt(double size) {
        return Kernel.of(1, (dx, dy) -> size * dx * dy);
    }

    /** The even 3×3 kernel that has these values at the {@link #MEASURED} lags. */
    public static Kernel of(double[] values) {
        return Kernel.of(1, (dx, dy) -> values[placeOf(new Lag(dx, dy))]);
    }

    /** The place of a lag, or of its opposite, among the {@link #MEASURED}; −1 beyond the 3×3. */
    public static int placeOf(Lag lag) {
        return Math.max(MEASURED.indexOf(lag), MEASURED.indexOf(new Lag(-lag.dx(), -lag.dy())));
    }

    /** The mean of max(0, 1 − |Y|) for a Gaussian Y. That triangle is the second difference of max(0, Y). */
    private static double meanTriangle(double mean, double sigma) {
        return meanRamp(mean + 1, sigma) - 2 * meanRamp(mean, sigma) + meanRamp(mean - 1, sigma);
    }

    private static double meanRamp(double mean, double sigma) {
        return mean * Erf.erfc(-mean / sigma / Math.sqrt(2)) / 2 + sigma * density(mean / sigma);
    }

    private static double density(double z) {
        return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    }
}
