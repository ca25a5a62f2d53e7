package org.flatcorr.measure.ramp;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.flatcorr.measure.simd.SplitCorrelator;

/** The mean of each frame of an exposure under one mask, in counts, for each tile of a panel. */
final class FrameMeans {
    /** How much the reference level of a tile changes from one frame to another. */
    interface Drift {
        double between(int tile, int from, int to);
    }

    /** By frame number, and then by tile. */
    private final long[][] sums;

    private final int[] pixels;

    FrameMeans(SplitCorrelator correlator, int frames, IntFunction<short[]> plane, short[] mask) {
        pixels = correlator.count(mask);
        sums = new long[frames + 1][];
        for (int frame = 1; frame <= frames; frame++) {
            sums[frame] = correlator.sum(plane.apply(frame), mask);
        }
    }

    int pixels(int tile) {
        return pixels[tile];
    }

    double mean(int tile, int frame) {
        return (double) sums[frame][tile] / pixels[tile];
    }

    /** The steps between the means of successive frames, less the drift of the reference level. */
    double[] steps(int tile, Drift drift) {
        IntToDoubleFunction step = j -> mean(tile, j + 2) - mean(tile, j + 1) - drift.between(tile, j + 1, j + 2);
        double[] steps = new double[sums.length - 2];
        Arrays.setAll(steps, step);
        return steps;
    }
}
