package org.flatcorr.analysis.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * How much a {@link SmoothSurface} is expected to vary, in units of the noise of a typical block of super-pixels.
 * Each number is a power of two, given by its exponent.
 *
 * @param height the width of the prior of the longest waves
 * @param reach the number of half-waves along a side beyond which that width falls off
 * @param step the width of the prior of a channel's offset; {@link #NO_STEPS} for none
 */
record SurfacePrior(int height, int reach, int step) {
    static final int NO_STEPS = Integer.MIN_VALUE;

    /** From far below the error of the whole map's mean to a map that is all but free of noise. */
    private static final int LOWEST = -10;

    private static final int HIGHEST = 16;
    private static final int SHORTEST_REACH = -1;
    private static final int LONGEST_REACH = 4;

    /** The width for a wave, which falls as the cube of its wavenumber: the spectrum of a Matérn process with ν = 2. */
    double widthOfWave(int halfWavesX, int halfWavesY) {
        double squared = Math.scalb((double) halfWavesX * halfWavesX + (double) halfWavesY * halfWavesY, -2 * reach);
        return Math.scalb(1.0, height) / ((1 + squared) * Math.sqrt(1 + squared));
    }

    double widthOfStep() {
        return step == NO_STEPS ? 0 : Math.scalb(1.0, step);
    }

    /** Walks downhill in {@code cost} from this prior, until no neighbour is better. */
    SurfacePrior improved(ToDoubleFunction<SurfacePrior> cost) {
        SurfacePrior best = this;
        for (int stride = 4; stride > 0; stride /= 2) {
            SurfacePrior from;
            do {
                from = best;
                for (SurfacePrior other : from.neighbours(stride)) {
                    best = cost.applyAsDouble(other) < cost.applyAsDouble(best) ? other : best;
                }
            } while (!best.equals(from));
        }
        return best;
    }

    private List<SurfacePrior> neighbours(int stride) {
        List<SurfacePrior> near = new ArrayList<>();
        for (int sign : new int[] {-1, 1}) {
            near.add(new SurfacePrior(height + sign * stride, reach, step));
            // A longer reach with a lower height keeps the short waves as they are.
            near.add(new SurfacePrior(height - sign * stride, reach + sign, step));
            if (step != NO_STEPS) {
                near.add(new SurfacePrior(height, reach, step + sign * stride));
            }
        }
        near.removeIf(prior -> !prior.isInRange());
        return near;
    }

    private boolean isInRange() {
        return height >= LOWEST
                && height <= HIGHEST
                && reach >= SHORTEST_REACH
                && reach <= LONGEST_REACH
                && (step == NO_STEPS || (step >= LOWEST && step <= HIGHEST));
    }
}
