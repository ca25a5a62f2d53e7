package org.flatcorr.model.stars;

import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;

/**
 * How the edges of the pixels move, for a kernel of area changes.
 *
 * <p>Flats give each pixel's change of area, Σ a′(Δ)·Q(x + Δ), and not how its four edges share it. The assumption here
 * is that of Coulton et al. 2018 (AJ 155, 258): the edges move along the gradient of a potential
 * P(x) = Σ φ(Δ)·Q(x + Δ). The edge between x and its neighbour x′ then moves towards x′ by P(x′) − P(x) pixels. The
 * four edges add up to the Laplacian of P, so φ solves ∇²φ = a′.
 */
public final class EdgePotential {
    /**
     * How far φ is followed, at least. A kernel that differs along x and y gives it a tail that falls as 1/r². A star of
     * σ = 2 pixels gets under 2% of its ellipticity from beyond this.
     */
    private static final int RADIUS = 8;

    /** The equation is solved on a periodic grid of this side. */
    private static final int GRID = 64;

    /** A sum of the measured kernel counts as its tails' as far as it exceeds so many of its errors. */
    private static final double SIGNIFICANT = 2;

    private EdgePotential() {}

    /** φ in pixels per electron, for a kernel a′ in 1/e that sums to zero. Its Laplacian is a′ at every lag of a′. */
    public static Kernel of(Kernel area) {
        double[][][] grid = new double[2][GRID][GRID];
        for (Lag lag : Lag.within(area.radius())) {
            grid[0][Math.floorMod(lag.dy(), GRID)][Math.floorMod(lag.dx(), GRID)] = area.at(lag);
        }
        transform(grid, TransformType.FORWARD);
        for (int v = 0; v < GRID; v++) {
            for (int u = 0; u < GRID; u++) {
                double laplacian =
                        2 * StrictMath.cos(2 * Math.PI * u / GRID) + 2 * StrictMath.cos(2 * Math.PI * v / GRID) - 4;
                for (double[][] part : grid) {
                    part[v][u] = u == 0 && v == 0 ? 0 : part[v][u] / laplacian;
                }
            }
        }
        transform(grid, TransformType.INVERSE);
        // A constant does not move any edge. Without the far value, φ can be cut off with no step.
        double far = grid[0][GRID / 2][GRID / 2];
        return Kernel.of(
                Math.max(RADIUS, area.radius() + 1),
                (dx, dy) -> grid[0][Math.floorMod(dy, GRID)][Math.floorMod(dx, GRID)] - far);
    }

    /**
     * A measured kernel, made to sum to zero as one that conserves charge must.
     *
     * <p>A negative sum belongs to the tails beyond the measured lags, which are taken to fall as 1/r⁴. That holds only
     * for the part of the sum that stands out of its noise, by the positive-part James–Stein rule. The rest is noise,
     * and is taken evenly from all measured lags.
     *
     * @param sumError the standard error of the sum of the measured values; 0 if they are exact
     */
    public static Kernel closed(Kernel measured, double sumError) {
        double sum = measured.sum();
        double tails = sum < 0 ? -sum * Math.max(0, 1 - Math.pow(SIGNIFICANT * sumError / sum, 2)) : 0;
        int radius = measured.radius();
        Kernel shape = Kernel.of(
                Math.max(RADIUS - 1, radius + 1),
                (dx, dy) -> Math.max(Math.abs(dx), Math.abs(dy)) > radius ? Math.pow(dx * dx + dy * dy, -2) : 0);
        double noise = (sum + tails) / Lag.within(radius).size();
        return Kernel.of(radius, (dx, dy) -> measured.at(dx, dy) - noise).plus(shape.times(tails / shape.sum()));
    }

    /** Transforms the real and the imaginary part of a square in place: its rows, and then its columns. */
    private static void transform(double[][][] grid, TransformType direction) {
        for (int pass = 0; pass < 2; pass++) {
            for (int row = 0; row < GRID; row++) {
                FastFourierTransformer.transformInPlace(
                        new double[][] {grid[0][row], grid[1][row]}, DftNormalization.STANDARD, direction);
            }
            for (int part = 0; part < 2; part++) {
                grid[part] =
                        MatrixUtils.createRealMatrix(grid[part]).transpose().getData();
            }
        }
    }
}
