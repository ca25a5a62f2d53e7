package org.flatcorr.report;

import org.flatcorr.report.figure.Maps;
import org.flatcorr.stats.Vectors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.base.Text;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Span;
import org.flatcorr.result.section.MapSharing;
import org.flatcorr.stats.Spread;

/**
 * How much of a map is noise, and its histogram. See "Maps" in docs/report.md.
 *
 * <p>Two things bound the noise from above. The map's errors do, since they may hold a part that all super-pixels share.
 * So do the differences between neighbours along an output channel, which hold any structure of a single super-pixel's
 * size. A map has structure if it scatters more than its errors allow, or if the means of blocks, rows or columns of it
 * scatter more than those differences do.
 */
final class MapNoise {
    /** The chance, 4σ, below which a test counts. With a dozen maps and a dozen tests, one report in 200 errs. */
    private static final double UNLIKELY = 3e-5;

    /** Variances are known to a few per cent. Over thousands of super-pixels that alone would look significant. */
    private static final double ALLOWANCE = 1.1;

    /** Fewer values say nothing of their distribution. */
    private static final int FEWEST = 8;

    private static final int MOST_BINS = 40;

    /** Where groups of super-pixels share a parameter, their variance is worth at least this share of its freedom. */
    private static final double SHARED_FREEDOM = 1.0 / 3;

    private final Result result;
    private final Column map;
    private final Grid grid;
    private final int[] good;
    private final double[] values;
    private final double mean;
    private final double variance;

    /** The mean square of the errors; NaN without any. */
    private final double stated;

    /** Half the mean square of the differences between neighbours; NaN if there are too few, or they share noise. */
    private final double ofNeighbours;

    private final int pairs;

    /** Whether groups of super-pixels, smaller than the detector, inherit one error from a parameter that they share. */
    private final boolean sharesInGroups;

    private MapNoise(Result result, Column map, int[] good) {
        this.result = result;
        this.map = map;
        this.good = good;
        grid = result.grid();
        values = Arrays.stream(good).mapToDouble(i -> map.values()[i]).toArray();
        mean = StatUtils.mean(values);
        variance = StatUtils.variance(values, mean);
        stated = map.hasErrors()
                ? Arrays.stream(good)
                        .mapToDouble(i -> map.errors()[i] * map.errors()[i])
                        .filter(square -> square > 0)
                        .average()
                        .orElse(Double.NaN)
                : Double.NaN;
        sharesInGroups = result.section(MapSharing.KIND)
                .filter(sharing -> sharing.sharesInGroups(map.quantity()))
                .isPresent();
        double[] differences = differences();
        pairs = differences.length;
        ofNeighbours = pairs < FEWEST || sharesInGroups ? Double.NaN : StatUtils.sumSq(differences) / (2 * pairs);
    }

    /** Empty for a map with too few values, or with one value everywhere. */
    static Optional<MapNoise> of(Result result, Column map) {
        int[] good = IntStream.range(0, map.values().length)
                .filter(i -> Double.isFinite(map.values()[i]))
                .toArray();
        return good.length < FEWEST
                ? Optional.empty()
                : Optional.of(new MapNoise(result, map, good))
                        .filter(noise -> noise.variance > 1e-24 * noise.mean * noise.mean);
    }

    /** The median of a map's errors; NaN without any. */
    static double typicalError(Column map) {
        return Spread.ofFinite(map.errors()).median();
    }

    /** The rms of the noise: the lower of its two bounds. NaN if there is neither. */
    double noise() {
        return Math.sqrt(Double.isNaN(stated) || ofNeighbours < stated ? ofNeighbours : stated);
    }

    boolean hasStructure() {
        return exceedsErrors() || (ofNeighbours >= 0 && groupings().stream().anyMatch(this::differ));
    }

    /** The scatter, and whether it is more than noise. */
    String finding() {
        if (map.quantity().equals(Maps.USABLE)) {
            // These are counts, which have no noise.
            return "The lowest is " + Text.format("%.1f%%.", StatUtils.min(values));
        }
        String scatter = "Scatter " + figures(Math.sqrt(variance));
        if (Double.isNaN(noise())) {
            return scatter + ".";
        }
        if (!hasStructure()) {
            return scatter + ": no structure above the noise.";
        }
        double noise = noise();
        return variance > ALLOWANCE * noise * noise
                ? scatter + ": structure of " + figures(Math.sqrt(variance - noise * noise)) + " rms, beside noise of "
                        + figures(noise) + "."
                : scatter + ": mostly noise, with faint structure on larger scales.";
    }

    /** The histogram over the map's colour range and a margin, with the Gaussian that noise alone would give. */
    Chart histogram() {
        Span core = Span.robust(values);
        double margin = 0.25 * (core.high() - core.low());
        Span span = Span.between(
                Math.max(core.low() - margin, StatUtils.min(values)),
                Math.min(core.high() + margin, StatUtils.max(values)));
        int bins = (int) Math.min(MOST_BINS, Math.ceil(Math.sqrt(values.length)) + 2);
        double width = (span.high() - span.low()) / bins;
        double[] counts = new double[bins];
        int outside = 0;
        for (double value : values) {
            if (value < span.low() || value > span.high()) {
                outside++;
            } else {
                counts[Math.min(bins - 1, (int) (bins * span.fraction(value)))]++;
            }
        }
        List<Chart.Series> series =
                new ArrayList<>(List.of(Chart.Series.of("Map", Chart.Style.STEPS, Chart.BLUE, middles(span, bins), counts)));
        double noise = noise();
        // A curve that is narrower than a bin would dwarf the counts.
        if (noise > width / 2 && !map.quantity().equals(Maps.USABLE)) {
            double[] x = middles(span, 2 * MOST_BINS);
            double peak = values.length * width / (noise * Math.sqrt(2 * Math.PI));
            double[] y = Arrays.stream(x)
                    .map(at -> peak * Math.exp(-Math.pow((at - mean) / noise, 2) / 2))
                    .toArray();
            series.add(Chart.Series.of("Noise alone", Chart.Style.LINE, Chart.ORANGE, x, y));
        }
        return new Chart(
                "Histogram of " + map.quantity().key(),
                finding() + (outside > 0 ? " " + outside + " of " + values.length + " lie outside the plot." : ""),
                Wording.heading(map.quantity()),
                "Super-pixels",
                series);
    }

    static String figures(double size) {
        return Wording.minus(Text.format(size >= 100 && size < 1e6 ? "%.0f" : "%.2g", size));
    }

    private boolean exceedsErrors() {
        if (Double.isNaN(stated)) {
            return false;
        }
        // A value without an error of its own has the map's.
        double[] weights = Arrays.stream(good)
                .mapToDouble(i -> 1 / (map.errors()[i] > 0 ? map.errors()[i] * map.errors()[i] : stated))
                .toArray();
        double centre = Vectors.dot(weights, values) / StatUtils.sum(weights);
        double reduced = IntStream.range(0, values.length)
                        .mapToDouble(k -> weights[k] * Math.pow(values[k] - centre, 2))
                        .sum()
                / (values.length - 1);
        double freedom = (values.length - 1) * (sharesInGroups ? SHARED_FREEDOM : 1);
        return Gamma.regularizedGammaQ(freedom / 2, freedom * reduced / ALLOWANCE / 2) < UNLIKELY;
    }

    /** The sizes of the groups to compare, in columns and rows: whole columns, whole rows, and squares. */
    private List<int[]> groupings() {
        List<int[]> sizes = new ArrayList<>(List.of(new int[] {1, grid.rows()}, new int[] {grid.columns(), 1}));
        for (int side = 2; side < Math.max(grid.columns(), grid.rows()); side *= 2) {
            sizes.add(new int[] {side, side});
        }
        return sizes;
    }

    /** Whether the means of groups of one size differ, by Fisher's F against the differences between neighbours. */
    private boolean differ(int[] size) {
        int across = (grid.columns() + size[0] - 1) / size[0];
        double[] sums = new double[across * ((grid.rows() + size[1] - 1) / size[1])];
        int[] counts = new int[sums.length];
        for (int i : good) {
            int group = grid.row(i) / size[1] * across + grid.column(i) / size[0];
            sums[group] += map.values()[i] - mean;
            counts[group]++;
        }
        double between = 0;
        int upper = -1;
        for (int group = 0; group < sums.length; group++) {
            if (counts[group] > 0) {
                between += sums[group] * sums[group] / counts[group];
                upper++;
            }
        }
        // Successive differences share a value, which leaves them two thirds of their number (von Neumann 1941).
        double lower = 2.0 * pairs / 3;
        double share = lower / (lower + between / (ALLOWANCE * ofNeighbours));
        return upper > 0 && Beta.regularizedBeta(share, lower / 2, upper / 2.0) < UNLIKELY;
    }

    /** Those between neighbours in one output channel, or across the channels if the grid has only one line. */
    private double[] differences() {
        boolean down = result.provenance().geometry().fastAxis() == Geometry.Axis.X
                ? grid.rows() > 1
                : grid.columns() == 1;
        return Arrays.stream(good)
                .filter(i -> down ? grid.row(i) > 0 : grid.column(i) > 0)
                .mapToDouble(i -> map.values()[i] - map.values()[i - (down ? grid.columns() : 1)])
                .filter(Double::isFinite)
                .toArray();
    }

    private static double[] middles(Span span, int bins) {
        return IntStream.range(0, bins)
                .mapToDouble(bin -> span.low() + (bin + 0.5) * (span.high() - span.low()) / bins)
                .toArray();
    }
}
