package org.flatcorr.result.display;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A plot, free of any way to draw it: the report and ImageJ show the same ones. */
public record Chart(
        String title, String caption, String xLabel, String yLabel, List<Series> series, boolean logX, boolean logY) {
    /** The colours of data, of a model, of a second model, and of what matters least. */
    public static final int INK = 0x1c2430;

    public static final int BLUE = 0x0072b2;
    public static final int ORANGE = 0xd55e00;
    public static final int GREY = 0x8a94a3;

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
        series = series.stream().filter(one -> one.x().length > 0).toList();
    }

    /** A plot with linear axes. */
    public Chart(String title, String caption, String xLabel, String yLabel, List<Series> series) {
        this(title, caption, xLabel, yLabel, series, false, false);
    }

    /** This plot with a logarithmic x axis, y axis or both. Points at zero or below are not drawn on those. */
    public Chart withLogAxes(boolean x, boolean y) {
        return new Chart(title, caption, xLabel, yLabel, series, x, y);
    }

    public Span xSpan() {
        return cover(series.stream().flatMapToDouble(one -> Arrays.stream(one.x())))
                .padded(0.05, 0.05);
    }

    public Span ySpan() {
        return cover(series.stream()
                        .flatMapToDouble(one -> IntStream.range(0, 2 * one.y().length)
                                .mapToDouble(i -> one.y()[i / 2] + (i % 2 == 0 ? -1 : 1) * one.error(i / 2))))
                .padded(0.08, 0.08);
    }

    private static Span cover(DoubleStream values) {
        DoubleSummaryStatistics all = values.summaryStatistics();
        return Span.between(all.getMin(), all.getMax());
    }
}
