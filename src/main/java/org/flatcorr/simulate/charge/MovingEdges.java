package org.flatcorr.simulate.charge;

import org.flatcorr.base.Rows;
import org.flatcorr.base.Workers;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.stars.EdgePotential;
import org.flatcorr.ramp.RowFilter;

/**
 * Collects a {@link Scene} in pixels whose edges move with the charge, as {@link EdgePotential} describes. When an edge
 * moves, the light on it passes from one pixel to the other.
 */
public final class MovingEdges {
    private final Scene scene;
    private final Kernel potentialKernel;
    private final double sumA;
    private final float[][] shares;
    private final float[][] potential;

    /**
     * For the steps of one exposure.
     *
     * @param shares the frame times of the scene's light that each pixel turns into charge in a step
     */
    public MovingEdges(Scene scene, Detector detector, float[][] shares) {
        this.scene = scene;
        this.shares = shares;
        potentialKernel = EdgePotential.of(detector.bfe());
        sumA = detector.sumA();
        potential = new float[shares.length][shares[0].length];
    }

    /** Moves the edges to where this charge puts them. */
    void prepare(float[][] count, Workers workers) {
        Rows.inStrips(workers, count.length, (from, to, worker) -> {
            RowFilter filter = new RowFilter(potentialKernel, count[0].length);
            for (int y = from; y < to; y++) {
                filter.row(count, y, potential[y]);
            }
        });
    }

    /** Adds the scene's charge of a step to {@code means}, with what the moved edges bring. */
    void addLight(float[] count, int y, float[] means) {
        for (int x = 0; x < means.length; x++) {
            means[x] += shares[y][x] * scene.pixels[y][x];
        }
        addMoved(count, y, 1, means);
    }

    /** Adds {@code steps} times what the moved edges bring in a step. */
    void addMoved(float[] count, int y, float steps, float[] out) {
        if (y == 0 || y == potential.length - 1) {
            return;
        }
        float[] p = potential[y];
        for (int x = 1; x < p.length - 1; x++) {
            double moved = scene.edgesAlongX[y][x] * (p[x + 1] - p[x])
                    + scene.edgesAlongX[y][x - 1] * (p[x - 1] - p[x])
                    + scene.edgesAlongY[y][x] * (potential[y + 1][x] - p[x])
                    + scene.edgesAlongY[y - 1][x] * (potential[y - 1][x] - p[x]);
            out[x] += (float) (steps * shares[y][x] * (moved + scene.pixels[y][x] * sumA * count[x]));
        }
    }
}
