package org.flatcorr.measure.bias;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Ramp;

/**
 * What the top and bottom reference rows of one exposure show, in counts since the first of some frames. The rows are
 * taken in two groups, top and bottom, so that their noise can be told from what they share.
 *
 * @param levels by group, by channel, by even or odd column, and then by frame; NaN where undefined
 */
record EndLines(FrameRange frames, double[][][][] levels) {
    /** Where lines are columns, each place along them costs a row of the file. Then about this many are read. */
    private static final int MOST_ROWS = 512;

    private static final int LEAST_PLACES = 16;

    /** There must be at least two end lines. */
    static EndLines read(Ramp ramp, FrameRange frames, ReferencePixels references, Digitizer digitizer) {
        int[] edges = references.channelEdges();
        double[][][][] levels = new double[2][edges.length - 1][2][frames.count()];
        short[][][][] origin = pixels(ramp, frames.first(), references, digitizer);
        for (int k = 0; k < frames.count(); k++) {
            short[][][][] now = k == 0 ? origin : pixels(ramp, frames.first() + k, references, digitizer);
            for (int group = 0; group < 2; group++) {
                for (int channel = 0; channel + 1 < edges.length; channel++) {
                    for (int odd = 0; odd < 2; odd++) {
                        levels[group][channel][odd][k] = MeanChange.of(
                                        now[group][channel][odd], origin[group][channel][odd])
                                .mean();
                    }
                }
            }
        }
        return new EndLines(frames, levels);
    }

    /** The mean of all channels in a frame; NaN if none is defined. */
    double common(int frame) {
        return Arrays.stream(levels)
                .flatMap(Arrays::stream)
                .flatMap(Arrays::stream)
                .mapToDouble(series -> series[frame - frames.first()])
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    /** In one group, each channel's level less the mean of all, by frame. It is 0 where undefined. */
    double[][] channelExcess(int group) {
        double[][][] ofGroup = levels[group];
        double[][] excess = new double[ofGroup.length][frames.count()];
        double[] own = new double[ofGroup.length];
        for (int k = 0; k < frames.count(); k++) {
            for (int channel = 0; channel < own.length; channel++) {
                own[channel] = (ofGroup[channel][0][k] + ofGroup[channel][1][k]) / 2;
            }
            double mean = Arrays.stream(own).filter(Double::isFinite).average().orElse(0);
            for (int channel = 0; channel < own.length; channel++) {
                excess[channel][k] = Double.isFinite(own[channel]) ? own[channel] - mean : 0;
            }
        }
        return excess;
    }

    /** Likewise each channel's odd columns less its even ones. */
    double[][] oddExcess(int group) {
        return Arrays.stream(levels[group])
                .map(channel -> IntStream.range(0, frames.count())
                        .mapToDouble(k -> channel[1][k] - channel[0][k])
                        .map(excess -> Double.isFinite(excess) ? excess : 0)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** One frame's pixels, indexed as the levels are. */
    private static short[][][][] pixels(Ramp ramp, int frame, ReferencePixels references, Digitizer digitizer) {
        int[] lines = references.endLines();
        int[] edges = references.channelEdges();
        int width = ramp.geometry().width();
        boolean rows = references.linesAreRows();
        short[][] whole = new short[rows ? lines.length : 0][];
        Arrays.setAll(whole, line -> digitizer.rows(ramp, frame, lines[line], 1));
        short[][][][] pixels = new short[2][edges.length - 1][2][];
        for (int channel = 0; channel + 1 < edges.length; channel++) {
            int length = edges[channel + 1] - edges[channel];
            int places = rows ? length : Math.min(length, Math.max(LEAST_PLACES, MOST_ROWS / (edges.length - 1)));
            int start = edges[channel] + (length - places) / 2;
            short[] block = rows ? new short[0] : digitizer.rows(ramp, frame, start, places);
            for (int group = 0; group < 2; group++) {
                int first = group * lines.length / 2;
                int end = (group + 1) * lines.length / 2;
                for (int odd = 0; odd < 2; odd++) {
                    short[] some = new short[(end - first) * places];
                    int count = 0;
                    for (int line = first; line < end; line++) {
                        for (int i = (start + odd) % 2; i < places; i += 2) {
                            some[count++] = rows ? whole[line][start + i] : block[i * width + lines[line]];
                        }
                    }
                    pixels[group][channel][odd] = Arrays.copyOf(some, count);
                }
            }
        }
        return pixels;
    }
}
