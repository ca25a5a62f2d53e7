package org.flatcorr.analysis.correct;

import java.util.Arrays;
import org.flatcorr.base.Rows;
import org.flatcorr.model.Kernel;
import org.flatcorr.ramp.RowFilter;

/**
 * Finds the signal that the brighter-fatter effect moved between pixels, one step of a ramp at a time. It works on one
 * band of rows, for one thread.
 *
 * <p>In a step a pixel gains its light r, and across each edge the light on that edge times the distance that the edge
 * has moved: ΔS = r + Σ light·(P′ − P). The {@link EdgePotential} P comes from the measured signal at the middle of the
 * step. The light is found by iterating from r = ΔS. What one pixel gains its neighbour loses, so the flux is kept.
 */
final class EdgeFlow {
    /** The effect is a few percent of a step, so the third round would change the correction by under 0.3%. */
    private static final int ROUNDS = 2;

    /** The rows beyond the potential's radius that have a say in a pixel's correction. */
    static final int REACH = 2 * ROUNDS;

    private final RowFilter filter;
    private final EdgeLight edges;
    private final float[][] potential;
    private final float[][] light;
    private final float[][] gained;
    private final float[][] beside;
    private final float[] flow;

    /** For a potential in pixels per DN. */
    EdgeFlow(Kernel potentialKernel, EdgeLight.EdgeRule rule, int width, int rows) {
        filter = new RowFilter(potentialKernel, width);
        edges = new EdgeLight(rule, width);
        potential = new float[rows][width];
        light = new float[rows][width];
        gained = new float[rows][width];
        beside = new float[3][width];
        flow = new float[width];
    }

    /**
     * Adds to {@code moved} what each pixel gained from its neighbours in one step.
     *
     * @param step the signal that the step added
     * @param middle the signal at its middle
     * @param first with {@code end}, the rows that are wanted
     */
    void add(float[][] step, float[][] middle, int first, int end, float[][] moved) {
        int from = Math.max(0, first - REACH);
        int to = Math.min(step.length, end + REACH);
        for (int y = from; y < to; y++) {
            filter.row(middle, y, potential[y]);
            Arrays.fill(gained[y], 0);
        }
        for (int round = 0; round < ROUNDS; round++) {
            for (int y = from; y < to; y++) {
                Rows.combine(flow, 1, step[y], -1, gained[y], flow.length);
                edges.prepare(flow, light[y]);
                Arrays.fill(gained[y], 0);
            }
            for (int y = from; y < to; y++) {
                flowAlongX(y);
                if (y + 1 < to) {
                    edges.between(
                            light[Math.max(from, y - 1)], light[y], light[y + 1], light[Math.min(to - 1, y + 2)], flow);
                    timesDistance(potential[y], potential[y + 1]);
                    Rows.add(gained[y], 1, flow, flow.length);
                    Rows.add(gained[y + 1], -1, flow, flow.length);
                }
            }
        }
        for (int y = first; y < end; y++) {
            Rows.add(moved[y], 1, gained[y], flow.length);
        }
    }

    /** Nothing crosses the ends of a row: the last pixel's potential repeats beyond it. */
    private void flowAlongX(int y) {
        RowFilter.shift(light[y], -1, beside[0]);
        RowFilter.shift(light[y], 1, beside[1]);
        RowFilter.shift(light[y], 2, beside[2]);
        edges.between(beside[0], light[y], beside[1], beside[2], flow);
        RowFilter.shift(potential[y], 1, beside[0]);
        timesDistance(potential[y], beside[0]);
        Rows.add(gained[y], 1, flow, flow.length);
        RowFilter.shift(flow, -1, beside[0]);
        beside[0][0] = 0;
        Rows.add(gained[y], -1, beside[0], flow.length);
    }

    private void timesDistance(float[] own, float[] next) {
        float[] out = flow;
        for (int x = 0; x < out.length; x++) {
            out[x] *= next[x] - own[x];
        }
    }
}
