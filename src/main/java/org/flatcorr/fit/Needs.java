package org.flatcorr.fit;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.measure.Interval;
import org.flatcorr.measure.PaperStatistics;

/** The intervals whose medians, variances and neighbour correlations a fit or test reads. */
public record Needs(List<Interval> medians, List<Interval> variances, List<Interval> correlations) {
    public static final Needs NONE = new Needs(List.of(), List.of(), List.of());

    /** The median of each step from one frame to another. */
    static Needs steps(int first, int last) {
        return new Needs(
                IntStream.range(first, last)
                        .mapToObj(j -> new Interval(j, j + 1))
                        .toList(),
                List.of(),
                List.of());
    }

    public Needs plus(Needs other) {
        return new Needs(
                union(medians, other.medians),
                union(variances, other.variances),
                union(correlations, other.correlations));
    }

    /** For each tile, the median of each step from one frame to another. */
    static double[][] steps(List<PaperStatistics> tiles, int first, int last) {
        double[][] steps = new double[tiles.size()][last - first];
        for (int tile = 0; tile < steps.length; tile++) {
            for (int j = first; j < last; j++) {
                steps[tile][j - first] = tiles.get(tile).median(j, j + 1);
            }
        }
        return steps;
    }

    private static List<Interval> union(List<Interval> a, List<Interval> b) {
        return Stream.concat(a.stream(), b.stream()).distinct().toList();
    }
}
