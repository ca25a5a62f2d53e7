package org.flatcorr.simulate.charge;

import java.util.stream.IntStream;
import org.flatcorr.model.Kernel;
import org.flatcorr.ramp.RowFilter;
import org.flatcorr.simulate.settings.VisibleLight;

/**
 * Gives the shot noise of a step the correlations of {@link VisibleLight}.
 *
 * <p>Pairs of electrons multiply the noise's power spectrum by 1 + 2ω/(1+ω)·p̃₂(k), where p₂(Δ) is the chance that the
 * two land Δ apart (Givans et al. 2022). The noise is therefore filtered with the square root of that. This gives means
 * and covariances, but not the pairs' third cumulant.
 */
public final class ElectronPairs {
    /** The side of the grid on which the root is taken. The filter has died away well within half of it. */
    private static final int GRID = 32;

    /** The integral over the electrons' separation has so many points on each side of 0, out to {@link #SIGMAS}. */
    private static final int POINTS = 300;

    private static final double SIGMAS = 6;

    /** The filter is cut where all its values are below this. */
    private static final double NEGLIGIBLE = 1e-6;

    /** The filter, less 1 at its centre. */
    private final Kernel filter;

    /** For steps in which light gives the share {@code lit} of the charge, and dark current the rest. */
    public ElectronPairs(VisibleLight light, double lit) {
        double excess = lit * 2 * light.quantumYield() / (1 + light.quantumYield());
        Kernel spectrum = cosineTransform(separations(light), GRID / 2);
        // The grid is periodic, so its last row and column repeat the first.
        Kernel root = Kernel.of(
                GRID / 2, (u, v) -> u == GRID / 2 || v == GRID / 2 ? 0 : Math.sqrt(1 + excess * spectrum.at(u, v)) - 1);
        Kernel whole = cosineTransform(root, GRID / 4).times(1.0 / (GRID * GRID));
        int radius = whole.radius();
        while (radius > 0 && whole.plus(whole.resized(radius - 1).times(-1)).largestMagnitude() < NEGLIGIBLE) {
            radius--;
        }
        filter = whole.resized(radius);
    }

    /**
     * Adds to one row of {@code counts} what the pairs add to the {@code noise} of all rows. A pixel whose rate is 0 is
     * dead, and gets nothing.
     */
    void add(float[][] noise, int y, float[] rates, float[] counts) {
        int width = counts.length;
        float[] sum = new float[width];
        new RowFilter(filter, width).row(noise, y, sum);
        for (int x = 0; x < width; x++) {
            counts[x] += rates[x] > 0 ? sum[x] : 0;
        }
    }

    /**
     * p₂. The two electrons end up a Gaussian step of covariance 2C apart. As the first may be anywhere in its pixel, a
     * step shares itself among the four nearest lags by linear interpolation.
     */
    private static Kernel separations(VisibleLight light) {
        double a = Math.sqrt(2 * light.xx());
        double b = a == 0 ? 0 : 2 * light.xy() / a;
        double c = Math.sqrt(Math.max(0, 2 * light.yy() - b * b));
        int radius = GRID / 2;
        double[][] chances = new double[2 * radius + 1][2 * radius + 1];
        for (int i = -POINTS; i <= POINTS; i++) {
            for (int j = -POINTS; j <= POINTS; j++) {
                double u = SIGMAS * i / POINTS;
                double v = SIGMAS * j / POINTS;
                double weight = StrictMath.exp(-(u * u + v * v) / 2);
                double x = radius + a * u;
                double y = radius + b * u + c * v;
                double right = x - (int) x;
                double up = y - (int) y;
                chances[(int) y][(int) x] += weight * (1 - right) * (1 - up);
                chances[(int) y][(int) x + 1] += weight * right * (1 - up);
                chances[(int) y + 1][(int) x] += weight * (1 - right) * up;
                chances[(int) y + 1][(int) x + 1] += weight * right * up;
            }
        }
        Kernel kernel = Kernel.ofRows(chances);
        return kernel.times(1 / kernel.sum());
    }

    /** The Fourier transform on the grid, of a kernel that is the same at opposite lags. */
    private static Kernel cosineTransform(Kernel even, int radius) {
        double[] cosines = IntStream.range(0, GRID)
                .mapToDouble(i -> StrictMath.cos(2 * Math.PI * i / GRID))
                .toArray();
        return Kernel.of(
                radius,
                (u, v) -> Kernel.of(
                                even.radius(),
                                (dx, dy) -> even.at(dx, dy) * cosines[Math.floorMod(u * dx + v * dy, GRID)])
                        .sum());
    }
}
