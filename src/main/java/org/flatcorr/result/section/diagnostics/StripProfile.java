package org.flatcorr.result.section.diagnostics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Column;

/**
 * A map averaged over each strip: a line of super-pixels that runs along the output channels.
 *
 * <p>A strip's error follows from the map's own errors if the map bears those out. They may hold a part that all
 * super-pixels share, or be absent, or the detector may be patchy. Then it follows from the residuals of a two-way
 * analysis of variance: what is left of each value when the means of its strip and of its place along the strip are gone.
 *
 * @param means NaN for a strip without values
 * @param errors NaN where not known
 * @param freedom the degrees of freedom behind the errors; infinite for the map's own
 */
record StripProfile(double[] means, double[] errors, int[] counts, double freedom) {
    /** Scatter that is less likely than this, either way, contradicts the errors that were assumed. */
    private static final double UNLIKELY = 0.005;

    static StripProfile of(Column map, Grid grid, Geometry.Axis fastAxis) {
        double[][] values = byStrip(map.values(), grid, fastAxis);
        int strips = values.length;
        double[] means = Arrays.stream(values).mapToDouble(StripProfile::mean).toArray();
        int[] counts = Arrays.stream(values).mapToInt(StripProfile::count).toArray();
        double[] along = IntStream.range(0, values[0].length)
                .mapToDouble(i -> mean(IntStream.range(0, strips)
                        .mapToDouble(s -> values[s][i] - means[s])
                        .toArray()))
                .toArray();
        long filled = Arrays.stream(counts).filter(count -> count > 0).count();
        int cells = Arrays.stream(counts).sum();
        double freedom = cells - filled - count(along) + 1.0;
        double[] squares = new double[strips];
        double[] levels = new double[strips];
        for (int s = 0; s < strips; s++) {
            double[] own = values[s];
            // A gradient along the strips must not move one that lacks an end.
            double[] levelled = IntStream.range(0, own.length)
                    .mapToDouble(i -> own[i] - along[i])
                    .toArray();
            levels[s] = mean(levelled);
            for (double value : levelled) {
                squares[s] += Double.isFinite(value) ? Math.pow(value - levels[s], 2) : 0;
            }
        }
        double scatter = freedom > 0 ? Arrays.stream(squares).sum() / freedom : Double.NaN;
        double[] stated = statedVariances(map, grid, fastAxis);
        boolean borneOut = mean(stated) > 0
                && !(freedom > 0 && Math.abs(chance(scatter / mean(stated), freedom) - 0.5) > 0.5 - UNLIKELY);
        double[] errors = new double[strips];
        for (int s = 0; s < strips; s++) {
            double variance = borneOut ? stated[s] : scatter;
            double own = freedom * (counts[s] - 1) / (cells - filled);
            boolean rougher = own > 0 && variance > 0 && chance(squares[s] / own / variance, own) < UNLIKELY;
            errors[s] = Math.sqrt((rougher ? squares[s] / own : variance) / counts[s]);
        }
        return new StripProfile(levels, errors, counts, borneOut ? Double.POSITIVE_INFINITY : freedom);
    }

    /** The chance that a variance comes out this many times too high, or more. */
    static double chance(double ratio, double freedom) {
        return Gamma.regularizedGammaQ(freedom / 2, ratio * freedom / 2);
    }

    private static double[] statedVariances(Column map, Grid grid, Geometry.Axis fastAxis) {
        return map.hasErrors()
                ? Arrays.stream(byStrip(map.errors(), grid, fastAxis))
                        .mapToDouble(errors ->
                                mean(Arrays.stream(errors).map(e -> e * e).toArray()))
                        .toArray()
                : new double[0];
    }

    private static double[][] byStrip(double[] map, Grid grid, Geometry.Axis fastAxis) {
        boolean columns = fastAxis == Geometry.Axis.X;
        double[][] strips = columns ? new double[grid.columns()][grid.rows()] : new double[grid.rows()][grid.columns()];
        for (int i = 0; i < map.length; i++) {
            strips[columns ? grid.column(i) : grid.row(i)][columns ? grid.row(i) : grid.column(i)] = map[i];
        }
        return strips;
    }

    private static double mean(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += Double.isFinite(value) ? value : 0;
        }
        return sum / count(values);
    }

    private static int count(double[] values) {
        int count = 0;
        for (double value : values) {
            count += Double.isFinite(value) ? 1 : 0;
        }
        return count;
    }
}
