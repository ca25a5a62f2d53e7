package org.flatcorr.measure.paper;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.model.time.FrameInterval;

/**
 * The intervals of frames whose statistics a fit or test reads: the median signal M (Hirata &amp; Choi 2020, eq. 60),
 * the variance V of the raw gain (eq. 59), and the neighbour correlations C_H, C_V and C_D (eq. 65). A
 * {@link PaperPlan} measures what all of them want together.
 */
public record WantedIntervals(
        List<FrameInterval> medians, List<FrameInterval> variances, List<FrameInterval> correlations) {
    public static final WantedIntervals NONE = new WantedIntervals(List.of(), List.of(), List.of());

    /** Asks for the median of each step from one frame to another. */
    public static WantedIntervals steps(int first, int last) {
        return new WantedIntervals(
                IntStream.range(first, last)
                        .mapToObj(j -> new FrameInterval(j, j + 1))
                        .toList(),
                List.of(),
                List.of());
    }

    /** What either wants, without repeats. */
    public WantedIntervals plus(WantedIntervals other) {
        return new WantedIntervals(
                union(medians, other.medians),
                union(variances, other.variances),
                union(correlations, other.correlations));
    }

    /** The medians M_{j,j+1} that eq. 79 is fitted to, in DN, by tile and then by j − first. */
    public static double[][] steps(List<PaperStatistics> tiles, int first, int last) {
        double[][] steps = new double[tiles.size()][last - first];
        for (int tile = 0; tile < steps.length; tile++) {
            for (int j = first; j < last; j++) {
                steps[tile][j - first] = tiles.get(tile).median(j, j + 1);
            }
        }
        return steps;
    }

    private static List<FrameInterval> union(List<FrameInterval> a, List<FrameInterval> b) {
        return Stream.concat(a.stream(), b.stream()).distinct().toList();
    }
}
