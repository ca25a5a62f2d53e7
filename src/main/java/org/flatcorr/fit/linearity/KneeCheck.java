package org.flatcorr.fit.linearity;

import java.util.Arrays;
import org.flatcorr.result.section.linearity.SharedCurve;

/**
 * Tests the top of each pixel's range against its own steps. Where a pixel rounds off into saturation much earlier or later
 * than the others, three terms cannot follow it, and its range must end below that. This keeps the sums of the last fitted
 * steps of the ramps that saturate, from which their misfit follows once the terms are known.
 */
final class KneeCheck {
    /** The last steps that are tested, each by itself. */
    private static final int STEPS = 3;

    private static final double SIGMAS = 4;

    /** A misfit counts if it adds this share of the signal to the error. */
    private static final double MATTERS = 1e-3;

    /** The places of the weighted sums for one step: the weight, its u at the start, its rise, y − 1, and each y·g − ḡ. */
    private static final int START = 1;

    private static final int RISE = 2;
    private static final int MISS = 3;
    private static final int SHAPES = 4;
    private static final int SUMS = SHAPES + SharedCurve.TERMS;

    private float[] sums = new float[0];

    void start(int pixels) {
        sums = sums.length < STEPS * SUMS * pixels ? new float[STEPS * SUMS * pixels] : sums;
        Arrays.fill(sums, 0);
    }

    /** Adds a ramp that saturates, whose shapes have the means ḡ. */
    void add(int pixel, PixelSteps steps, double mean1, double mean2, double mean3) {
        int at = STEPS * SUMS * pixel;
        int end = at + STEPS * SUMS;
        for (int j = steps.fitted - 1; j >= 0 && at < end; j--) {
            if (steps.spans[j] > 0) {
                double w = steps.weightPerTime * steps.spans[j];
                double wy = steps.weightPerTime * steps.rises[j] / steps.rate;
                sums[at] += (float) w;
                sums[at + START] += (float) (w * steps.position[j]);
                sums[at + RISE] += (float) (w * steps.rises[j]);
                sums[at + MISS] += (float) (wy - w);
                sums[at + SHAPES] += (float) (wy * steps.shapes[0][j] - w * mean1);
                sums[at + SHAPES + 1] += (float) (wy * steps.shapes[1][j] - w * mean2);
                sums[at + SHAPES + 2] += (float) (wy * steps.shapes[2][j] - w * mean3);
                at += SUMS;
            }
        }
    }

    /** The u at which the lowest of those steps starts that a pixel's curve misses; +∞ if it misses none. */
    double firstMiss(int pixel, double[] terms) {
        for (int step = STEPS - 1; step >= 0; step--) {
            int at = SUMS * (STEPS * pixel + step);
            double weight = sums[at];
            double miss = sums[at + MISS];
            for (int k = 0; k < terms.length; k++) {
                miss += terms[k] * sums[at + SHAPES + k];
            }
            if (miss * miss > SIGMAS * SIGMAS * weight
                    && Math.abs(miss) * sums[at + RISE] > MATTERS * weight * sums[at + START]) {
                return sums[at + START] / weight;
            }
        }
        return Double.POSITIVE_INFINITY;
    }
}
