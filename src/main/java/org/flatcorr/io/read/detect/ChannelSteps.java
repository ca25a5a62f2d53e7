package org.flatcorr.io.read.detect;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;

/**
 * The test of whether profiles across an array step at the edges of some number of equal channels. Each channel is cut
 * into four blocks. The steps between its blocks show what noise and gradients do, and an F test compares with them the
 * step from one channel to the next.
 */
final class ChannelSteps {
    private static final int BLOCKS = 4;

    /** The chance of a false step at one edge. An array has some hundreds of tests. */
    private static final double FALSE_ALARM = 1e-7;

    /** A step at a channel's edge has at least this many times the power of the two beside it, or it lies elsewhere. */
    private static final double SHARP = 4;

    /** The least mean square step inside a channel, in DN², so that rounding alone makes no edge. */
    private static final double FLOOR = 0.01;

    private final int channels;
    private final int profiles;

    /** The mean square, over the profiles, of the step into each block from the one before; NaN if there is none. */
    private final double[] power;

    /** For profiles of one length, which the number of channels divides. NaN values are left out. */
    ChannelSteps(List<double[]> profiles, int channels) {
        this.channels = channels;
        this.profiles = profiles.size();
        List<double[]> levels = profiles.stream()
                .map(profile -> levels(profile, channels * BLOCKS))
                .toList();
        power = IntStream.range(0, channels * BLOCKS)
                .mapToDouble(block -> levels.stream()
                        .mapToDouble(level -> block == 0 ? Double.NaN : Math.pow(level[block] - level[block - 1], 2))
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.NaN))
                .toArray();
    }

    /** Whether the profiles step at the start of this channel, counted from 0, which is not the first. */
    boolean stepsAt(int channel) {
        double[] inside = IntStream.range(0, channels * BLOCKS)
                .filter(block -> block % BLOCKS != 0)
                .mapToDouble(block -> power[block])
                .filter(Double::isFinite)
                .toArray();
        int block = channel * BLOCKS;
        if (!(power[block] > SHARP * Math.max(power[block - 1], power[block + 1]))) {
            return false;
        }
        double ratio =
                power[block] / Math.max(FLOOR, Arrays.stream(inside).average().orElseThrow());
        // Neighbouring steps share a block, which costs them a third of their degrees of freedom.
        double freedom = profiles * inside.length * 2.0 / 3;
        return Beta.regularizedBeta(freedom / (freedom + profiles * ratio), freedom / 2, profiles / 2.0) < FALSE_ALARM;
    }

    /** The mean of the middle half of each block, which a bad line does not move. */
    private static double[] levels(double[] profile, int blocks) {
        return IntStream.range(0, blocks)
                .mapToDouble(block -> {
                    double[] values = Arrays.stream(
                                    profile, block * profile.length / blocks, (block + 1) * profile.length / blocks)
                            .filter(Double::isFinite)
                            .sorted()
                            .toArray();
                    return Arrays.stream(values, values.length / 4, values.length - values.length / 4)
                            .average()
                            .orElse(Double.NaN);
                })
                .toArray();
    }
}
