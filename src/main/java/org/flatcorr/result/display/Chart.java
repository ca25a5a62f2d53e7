package org.flatcorr.result.display;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A plot, free of any way to draw it: the report and ImageJ show the same ones.
 *
 * @param residuals a second plot along the same x axis, which stands below this one
 */
public record Chart(
        String title,
        String caption,
        String xLabel,
        String yLabel,
        List<Series> series,
        boolean logX,
        boolean logY,
        Optional<Chart> residuals) {
    /** The colours of data, of a model, of a second model, and of what matters least. */
    public static final int INK = 0x1c2430;

    public static final int BLUE = 0x0072b2;
    public static final int ORANGE = 0xd55e00;
    public static final int GREY = 0x8a94a3;

    /** Colours for several sets of one kind, which stay apart with colour blindness (Okabe and Ito's). */
    private static final List<Integer> COLOURS = List.of(BLUE, ORANGE, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, INK);

    /** How a series is drawn. */
    public enum Style {
        POINTS,
        LINE,
        /** A histogram: each x is the middle of a bin. */
        STEPS
    }

    /**
     * One set of points, or one line.
     *
     * @param label empty for a series that the legend leaves out
     * @param rgb its colour, as 0xRRGGBB
     * @param errors of y, NaN where not known: bars on points, a band round a line
     */
    public record Series(String label, Style style, int rgb, double[] x, double[] y, double[] errors) {

        /** The series without the points that are not finite. */
        public static Series of(String label, Style style, int rgb, double[] x, double[] y, double[] errors) {
            int[] kept = IntStream.range(0, x.length)
                    .filter(i -> Double.isFinite(x[i]) && Double.isFinite(y[i]))
                    .toArray();
            return new Series(label, style, rgb, pick(x, kept), pick(y, kept), pick(errors, kept));
        }

        /** The same, for points whose errors are not known. */
        public static Series of(String label, Style style, int rgb, double[] x, double[] y) {
            return of(label, style, rgb, x, y, new double[0]);
        }

        /** The error of a point, or 0 where it is not known. */
        public double error(int index) {
            return Double.isFinite(errors[index]) ? Math.abs(errors[index]) : 0;
        }

        private static double[] pick(double[] values, int[] kept) {
            return Arrays.stream(kept)
                    .mapToDouble(i -> i < values.length ? values[i] : Double.NaN)
                    .toArray();
        }
    }

    public Chart {
        series = series.stream()
                .map(one -> logX || logY ? positive(one, logX, logY) : one)
                .filter(one -> one.x().length > 0)
                .toList();
    }

    /** A plot without residuals. */
    public Chart(
            String title,
            String caption,
            String xLabel,
            String yLabel,
            List<Series> series,
            boolean logX,
            boolean logY) {
        this(title, caption, xLabel, yLabel, series, logX, logY, Optional.empty());
    }

    /** A plot with linear axes. */
    public Chart(String title, String caption, String xLabel, String yLabel, List<Series> series) {
        this(title, caption, xLabel, yLabel, series, false, false);
    }

    /** The colour of one of several sets, counted from 0. */
    public static int colour(int index) {
        return COLOURS.get(index % COLOURS.size());
    }

    /** This plot with a logarithmic x axis, y axis or both. Points at zero or below are not drawn on those. */
    public Chart withLogAxes(boolean x, boolean y) {
        return new Chart(title, caption, xLabel, yLabel, series, x, y, residuals);
    }

    /** This plot above its residuals, which get a line at zero. */
    public Chart withResiduals(String label, List<Series> below) {
        DoubleSummaryStatistics x = xValues().summaryStatistics();
        Series zero = Series.of("", Style.LINE, GREY, new double[] {x.getMin(), x.getMax()}, new double[2]);
        Chart lower = new Chart(
                title + ": residuals",
                caption,
                xLabel,
                label,
                Stream.concat(Stream.of(zero), below.stream()).toList(),
                logX,
                false);
        return new Chart(title, caption, xLabel, yLabel, series, logX, logY, Optional.of(lower));
    }

    /** This plot and its residuals, as plots of one panel each. */
    public List<Chart> panels() {
        return Stream.concat(
                        Stream.of(new Chart(title, caption, xLabel, yLabel, series, logX, logY)), residuals.stream())
                .toList();
    }

    /** The values along x, with a margin. On a logarithmic axis they are positive. */
    public Span xSpan() {
        DoubleStream edges = series.stream()
                .filter(one -> one.style() == Style.STEPS)
                .flatMapToDouble(one -> Arrays.stream(binEdges(one)));
        return cover(DoubleStream.concat(xValues(), edges), logX, 0.05, 0.05);
    }

    /** The values along y with their errors, and a margin. Counts in a histogram stand on the axis. */
    public Span ySpan() {
        DoubleStream ends = series.stream()
                .flatMapToDouble(one -> IntStream.range(0, 2 * one.y().length)
                        .mapToDouble(i -> i % 2 == 0 ? lowerEnd(one, i / 2) : one.y()[i / 2] + one.error(i / 2)));
        boolean standing = !logY
                && series.stream().anyMatch(one -> one.style() == Style.STEPS)
                && series.stream().allMatch(one -> Arrays.stream(one.y()).allMatch(y -> y >= 0));
        if (standing) {
            return new Span(
                    0,
                    cover(DoubleStream.concat(ends, DoubleStream.of(0)), false, 0, 0.08)
                            .high());
        }
        return cover(ends, logY, 0.08, 0.08);
    }

    /**
     * The edges of a histogram's bins: one more than it has points. They lie halfway between the points, along the axis
     * as it is drawn.
     */
    public double[] binEdges(Series histogram) {
        double[] middles =
                Arrays.stream(histogram.x()).map(x -> logX ? Math.log(x) : x).toArray();
        int n = middles.length;
        double[] edges = new double[n + 1];
        for (int i = 1; i < n; i++) {
            edges[i] = (middles[i - 1] + middles[i]) / 2;
        }
        edges[0] = n > 1 ? 2 * middles[0] - edges[1] : middles[0] - 0.5;
        edges[n] = 2 * middles[n - 1] - edges[n - 1];
        return logX ? Arrays.stream(edges).map(Math::exp).toArray() : edges;
    }

    private DoubleStream xValues() {
        return series.stream().flatMapToDouble(one -> Arrays.stream(one.x()));
    }

    /** A bar that nears zero would stretch a logarithmic axis without end, so it counts for a factor of 3 at most. */
    private double lowerEnd(Series one, int index) {
        double end = one.y()[index] - one.error(index);
        return logY ? Math.max(end, one.y()[index] / 3) : end;
    }

    private static Series positive(Series all, boolean inX, boolean inY) {
        double[] x = IntStream.range(0, all.x().length)
                .mapToDouble(i -> (inX && all.x()[i] <= 0) || (inY && all.y()[i] <= 0) ? Double.NaN : all.x()[i])
                .toArray();
        return Series.of(all.label(), all.style(), all.rgb(), x, all.y(), all.errors());
    }

    private static Span cover(DoubleStream values, boolean log, double below, double above) {
        DoubleSummaryStatistics all = (log ? values.map(Math::log) : values).summaryStatistics();
        Span span = Span.between(all.getMin(), all.getMax()).padded(below, above);
        return log ? new Span(Math.exp(span.low()), Math.exp(span.high())) : span;
    }
}
