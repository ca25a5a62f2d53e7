package org.flatcorr.report.figure;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.StringJoiner;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Chart.Series;
import org.flatcorr.result.display.Chart.Style;

/** A {@link Chart} as SVG, with its legend above and its residuals below. */
public final class ChartFigure {
    /** The widths of a plot when two or three stand side by side. A phone shows either legibly. */
    public static final int WIDE = 440;

    public static final int NARROW = 356;

    private static final int HEIGHT = 200;
    private static final int RESIDUALS = 84;
    private static final int BETWEEN = 10;
    private static final int RIGHT = 16;

    /** More points than this are drawn smaller. */
    private static final int CROWD = 100;

    private ChartFigure() {}

    public static Figure of(Chart chart, int width) {
        return of(Figure.name("plot", chart.title()), chart, width, HEIGHT);
    }

    /** The histogram of the map that has {@code key}, as a strip to stand below it. */
    public static Figure histogram(String key, Chart chart) {
        return of(Figure.name("histogram", key), chart, NARROW, RESIDUALS);
    }

    private static Figure of(String name, Chart chart, int width, int height) {
        Svg svg = new Svg();
        AxisScale x = AxisScale.of(chart.xSpan(), chart.logX());
        double left = Math.max(
                Axes.margin(yScale(chart), height),
                chart.residuals()
                        .map(lower -> Axes.margin(yScale(lower), RESIDUALS))
                        .orElse(0.0));
        int top = 8 + new FigureLegend(entries(chart), 12, width).draw(svg, 2);
        Axes axes = new Axes(left, top, width - left - RIGHT, height, x, yScale(chart), false);
        panel(svg, axes, chart);
        if (chart.residuals().isPresent()) {
            Chart lower = chart.residuals().get();
            axes.drawXTicks(svg);
            axes = new Axes(left, axes.bottom() + BETWEEN, axes.width(), RESIDUALS, x, yScale(lower), false);
            panel(svg, axes, lower);
        }
        axes.drawXAxis(svg, chart.xLabel());
        return new Figure(
                name, chart.title(), chart.caption(), width, (int) axes.bottom() + Axes.BELOW, svg.toString());
    }

    private static AxisScale yScale(Chart chart) {
        return AxisScale.of(chart.ySpan(), chart.logY());
    }

    private static List<FigureLegend.LegendEntry> entries(Chart chart) {
        return chart.series().stream()
                .filter(series -> !series.label().isEmpty())
                .map(series -> new FigureLegend.LegendEntry(
                        series.label(),
                        series.style() == Style.POINTS ? FigureLegend.LegendMark.DOT : FigureLegend.LegendMark.STROKE,
                        series.rgb()))
                .distinct()
                .toList();
    }

    private static void panel(Svg svg, Axes axes, Chart chart) {
        axes.drawRules(svg);
        for (Series series : chart.series()) {
            String colour = Palette.css(series.rgb());
            svg.raw("\n<g stroke=\"" + colour + "\" fill=\"" + colour + "\">");
            switch (series.style()) {
                case LINE -> line(svg, axes, series);
                case POINTS -> points(svg, axes, series);
                case STEPS -> steps(svg, axes, series, chart.binEdges(series));
            }
            svg.raw("</g>");
        }
        axes.drawFrame(svg, chart.yLabel());
    }

    private static void line(Svg svg, Axes axes, Series series) {
        StringJoiner middle = new StringJoiner(" ");
        Deque<String> band = new ArrayDeque<>();
        boolean hasErrors = false;
        for (int i = 0; i < series.x().length; i++) {
            double x = axes.x(series.x()[i]);
            middle.add(Svg.point(x, axes.y(series.y()[i])));
            band.addFirst(Svg.point(x, axes.y(series.y()[i] - series.error(i))));
            band.addLast(Svg.point(x, axes.y(series.y()[i] + series.error(i))));
            hasErrors |= series.error(i) > 0;
        }
        if (hasErrors) {
            svg.raw("<polygon stroke=\"none\" opacity=\".18\" points=\"" + String.join(" ", band) + "\"/>");
        }
        svg.raw("<polyline fill=\"none\" stroke-width=\"1.4\" stroke-linejoin=\"round\" points=\"" + middle + "\"/>");
    }

    private static void points(Svg svg, Axes axes, Series series) {
        String radius = series.x().length > CROWD ? "1" : "2";
        for (int i = 0; i < series.x().length; i++) {
            bar(svg, axes, series, i);
            svg.raw("<circle r=\"" + radius + "\" cx=\"" + Svg.round(axes.x(series.x()[i])) + "\" cy=\""
                    + Svg.round(axes.y(series.y()[i])) + "\"/>");
        }
    }

    /** An outline that starts and ends at zero, or at the foot of a logarithmic axis. */
    private static void steps(Svg svg, Axes axes, Series series, double[] edges) {
        StringBuilder path = new StringBuilder("M" + Svg.point(axes.x(edges[0]), axes.y(0)));
        for (int i = 0; i < series.x().length; i++) {
            path.append('V').append(Svg.round(axes.y(series.y()[i])));
            path.append('H').append(Svg.round(axes.x(edges[i + 1])));
            bar(svg, axes, series, i);
        }
        svg.raw("<path fill-opacity=\".15\" d=\"" + path + "V" + Svg.round(axes.y(0)) + "\"/>");
    }

    private static void bar(Svg svg, Axes axes, Series series, int index) {
        double y = series.y()[index];
        double error = series.error(index);
        if (error > 0) {
            svg.raw("<path d=\"M" + Svg.point(axes.x(series.x()[index]), axes.y(y - error)) + "V"
                    + Svg.round(axes.y(y + error)) + "\"/>");
        }
    }
}
