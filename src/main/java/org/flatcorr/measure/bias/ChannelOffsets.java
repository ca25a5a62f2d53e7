package org.flatcorr.measure.bias;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flatcorr.stats.Vectors;

/**
 * How the bias of each output channel, and of its odd columns, moves in one exposure. It is the mean of the top and
 * bottom reference rows, in counts, or zero if they show only noise. Tables are by channel, and then by frame from the first of the end lines'.
 *
 * @param channels each channel's level less the mean of all
 * @param odd its odd columns less its even ones
 */
record ChannelOffsets(EndLines seen, double[][] channels, double[][] odd) {
    /** For each exposure. They are judged together, since the electronics are the same. */
    static List<ChannelOffsets> of(List<EndLines> exposures, int channels) {
        List<double[][]> levels = agreed(exposures, EndLines::channelExcess, channels, 1 - 1.0 / channels);
        List<double[][]> odd = agreed(exposures, EndLines::oddExcess, channels, 1);
        return IntStream.range(0, exposures.size())
                .mapToObj(e -> new ChannelOffsets(exposures.get(e), levels.get(e), odd.get(e)))
                .toList();
    }

    /** How the offset at a place along the line changes between two frames. */
    double change(int channel, int position, int from, int to) {
        return channelChange(channel, from, to) + (position % 2 - 0.5) * oddChange(channel, from, to);
    }

    double channelChange(int channel, int from, int to) {
        return change(channels[channel], from, to);
    }

    double oddChange(int channel, int from, int to) {
        return change(odd[channel], from, to);
    }

    private double change(double[] series, int from, int to) {
        return series[to - seen.frames().first()] - series[from - seen.frames().first()];
    }

    private static List<double[][]> agreed(
            List<EndLines> exposures,
            BiFunction<EndLines, Integer, double[][]> part,
            int channels,
            double independent) {
        IntFunction<List<double[]>> ofGroup = group -> exposures.stream()
                .flatMap(lines -> Arrays.stream(part.apply(lines, group)))
                .toList();
        List<double[]> top = ofGroup.apply(0);
        List<double[]> bottom = ofGroup.apply(1);
        // All of it is used or none. Smoothed noise would pass for bends of the response curve.
        double weight = Agreement.exists(top, bottom, independent) ? 0.5 : 0;
        List<double[]> series = IntStream.range(0, top.size())
                .mapToObj(i -> {
                    double[] mean = Vectors.scaled(top.get(i), weight);
                    Vectors.addScaled(mean, bottom.get(i), weight);
                    return mean;
                })
                .toList();
        return IntStream.range(0, exposures.size())
                .mapToObj(e -> series.subList(e * channels, (e + 1) * channels).toArray(double[][]::new))
                .toList();
    }
}
