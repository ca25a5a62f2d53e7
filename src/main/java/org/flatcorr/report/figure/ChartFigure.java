package org.flatcorr.report.figure;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.StringJoiner;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Chart.Series;
import org.flatcorr.result.display.Chart.Style;

/** A {@link Chart} as inline SVG. */
public final class ChartFigure {
    private static final int HEIGHT = 290;

    private ChartFigure() {}

    /** Draws the chart for a column that is about {@code width} pixels wide. */
    public static void write(Html html, Chart chart, int width) {
        html.figure(chart.title(), chart.caption());
        Axes.begin(html, width, HEIGHT, chart.title());
        Axes axes = new Axes(68, 28, width - 90, HEIGHT - 68, chart.xSpan(), chart.ySpan(), false);
        axes.drawRules(html);
        double legend = 20;
        for (Series series : chart.series()) {
            String colour = Palette.css(series.rgb());
            html.raw("<g stroke=\"" + colour + "\" fill=\"" + colour + "\">");
            if (series.style() == Style.LINE) {
                line(html, axes, series);
                html.raw("<path stroke-width=\"2\" d=\"M" + Axes.point(legend, 14) + "h14\"/>");
            } else {
                points(html, axes, series);
                dot(html, legend + 9, 14);
            }
            html.raw("</g>");
            Axes.label(html, legend + 18, 18, "start", series.label());
            legend += 28 + 6.2 * series.label().length();
        }
        axes.draw(html, chart.xLabel(), chart.yLabel());
        html.raw("</svg></figure>");
    }

    private static void line(Html html, Axes axes, Series series) {
        StringJoiner middle = new StringJoiner(" ");
        Deque<String> band = new ArrayDeque<>();
        for (int i = 0; i < series.x().length; i++) {
            double x = axes.x(series.x()[i]);
            middle.add(Axes.point(x, axes.y(series.y()[i])));
            band.addFirst(Axes.point(x, axes.y(series.y()[i] - series.error(i))));
            band.addLast(Axes.point(x, axes.y(series.y()[i] + series.error(i))));
        }
        html.raw("<polygon stroke=\"none\" opacity=\".18\" points=\"" + String.join(" ", band) + "\"/>");
        html.raw("<polyline fill=\"none\" stroke-width=\"1.6\" points=\"" + middle + "\"/>");
    }

    private static void points(Html html, Axes axes, Series series) {
        for (int i = 0; i < series.x().length; i++) {
            double x = axes.x(series.x()[i]);
            double y = series.y()[i];
            if (series.error(i) > 0) {
                html.raw("<path d=\"M" + Axes.point(x, axes.y(y - series.error(i))) + "V"
                        + Axes.round(axes.y(y + series.error(i))) + "\"/>");
            }
            dot(html, x, axes.y(y));
        }
    }

    private static void dot(Html html, double x, double y) {
        html.raw("<circle r=\"2.2\" cx=\"" + Axes.round(x) + "\" cy=\"" + Axes.round(y) + "\"/>");
    }
}
