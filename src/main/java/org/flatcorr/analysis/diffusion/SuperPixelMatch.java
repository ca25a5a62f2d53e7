package org.flatcorr.analysis.diffusion;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.flatcorr.fit.diffusion.NoiseState;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Result;
import org.flatcorr.stats.Vectors;

/**
 * A super-pixel of the visible flats, and those of the infrared result that lie on it.
 *
 * @param shares each of those, with its part of the area that they cover together
 * @param span the signal over which the two are compared
 * @param infrared the mean of those super-pixels' readings
 */
record SuperPixelMatch(
        int index,
        Map<Integer, Double> shares,
        FlatNoise.SignalSpan span,
        FlatNoise.SpanNoise visible,
        FlatNoise.SpanNoise infrared) {
    /** A super-pixel needs infrared values on this much of its light-sensitive area. */
    private static final double COVERED = 0.5;

    /** Every good super-pixel of the visible flats that has infrared values. */
    static List<SuperPixelMatch> all(FlatNoise visible, FlatNoise infrared) {
        return IntStream.range(0, visible.result().grid().count())
                .filter(index -> visible.result().superPixels().get(index).isGood())
                .mapToObj(index -> of(index, visible, infrared))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The weighted mean of some readings. */
    static <T> FlatNoise.SpanNoise mean(
            Collection<T> items, ToDoubleFunction<T> share, Function<T, FlatNoise.SpanNoise> reading) {
        double gain = 0;
        double electrons = 0;
        double[] state = new double[NoiseState.SIZE];
        for (T item : items) {
            FlatNoise.SpanNoise one = reading.apply(item);
            double weight = share.applyAsDouble(item);
            gain += weight * one.meanGain();
            electrons += weight * one.electrons();
            Vectors.addScaled(state, one.state().vector(), weight);
        }
        return new FlatNoise.SpanNoise(gain, electrons, NoiseState.of(state));
    }

    /** The mean of something over the infrared super-pixels. */
    double overInfrared(IntToDoubleFunction value) {
        return mean(shares, value);
    }

    private static double mean(Map<Integer, Double> shares, IntToDoubleFunction value) {
        return shares.entrySet().stream()
                .mapToDouble(share -> share.getValue() * value.applyAsDouble(share.getKey()))
                .sum();
    }

    private static Optional<SuperPixelMatch> of(int index, FlatNoise visible, FlatNoise infrared) {
        Region cell = visible.result()
                .grid()
                .cell(index)
                .intersect(visible.result().provenance().geometry().active());
        Map<Integer, Double> shares = areas(cell, infrared.result());
        double covered = mean(shares, other -> 1);
        if (covered < COVERED * cell.area()) {
            return Optional.empty();
        }
        shares.replaceAll((other, area) -> area / covered);
        // Where both were measured. If that is little or nothing, it is the upper half of the fainter flats' signal.
        FlatNoise.SignalSpan own = visible.span(index);
        double high =
                Math.min(own.high(), mean(shares, other -> infrared.span(other).high()));
        double low =
                Math.max(own.low(), mean(shares, other -> infrared.span(other).low()));
        FlatNoise.SignalSpan span = new FlatNoise.SignalSpan(Math.min(low, high / 2), high);
        return Optional.of(new SuperPixelMatch(
                        index,
                        shares,
                        span,
                        visible.read(index, span),
                        mean(shares.keySet(), shares::get, other -> infrared.read(other, span))))
                .filter(match -> Vectors.allFinite(match.visible.state().vector())
                        && Vectors.allFinite(match.infrared.state().vector()));
    }

    /** The pixels that a region has in each good super-pixel of a result. */
    private static Map<Integer, Double> areas(Region region, Result result) {
        Grid grid = result.grid();
        Region inside = region.intersect(grid.region());
        Map<Integer, Double> areas = new TreeMap<>();
        if (inside.area() > 0) {
            int first = grid.indexAt(inside.x(), inside.y());
            int last = grid.indexAt(inside.xEnd() - 1, inside.yEnd() - 1);
            for (int row = grid.row(first); row <= grid.row(last); row++) {
                for (int column = grid.column(first); column <= grid.column(last); column++) {
                    int index = row * grid.columns() + column;
                    if (result.superPixels().get(index).isGood()) {
                        areas.put(index, (double)
                                grid.cell(index).intersect(inside).area());
                    }
                }
            }
        }
        return areas;
    }
}
