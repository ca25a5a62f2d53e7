package org.flatcorr.report.figure;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.display.Span;

/** One map of super-pixels, with axes in detector pixels and a colour bar. */
public final class MapFigure {
    private static final int LEVELS = 255;
    private static final double SIDE = 220;
    private static final int[] COLOURS = IntStream.rangeClosed(0, LEVELS)
            .map(i -> i == LEVELS ? Palette.NO_VALUE : Palette.SEQUENTIAL.rgb(i / (LEVELS - 1.0)))
            .toArray();
    private static final String BAR =
            picture(1, LEVELS, IntStream.range(0, LEVELS).asDoubleStream().toArray(), new Span(LEVELS - 1, 0));

    private MapFigure() {}

    public static void write(Html html, Grid grid, Column map, String detail) {
        double[] values = map.values();
        String title = map.quantity().description();
        Region region = grid.region();
        Span span = Maps.span(map);
        // A long thin strip is drawn wider than it is, so that it can be read.
        double aspect = Math.max(0.25, Math.min(4, (double) region.height() / region.width()));
        Axes axes = new Axes(
                52,
                20,
                SIDE / Math.max(1, aspect),
                SIDE * Math.min(1, aspect),
                new Span(region.x(), region.xEnd()),
                new Span(region.y(), region.yEnd()),
                true);
        double barHeight = Math.max(axes.height(), 90);
        html.figure(title, detail);
        Axes.begin(html, 356, (int) barHeight + 58, title);
        image(html, axes, picture(grid.columns(), grid.rows(), values, span));
        axes.draw(html, "x (pixels)", "y (pixels)");
        if (Arrays.stream(values).anyMatch(Double::isFinite)) {
            colourBar(
                    html,
                    new Axes(axes.right() + 12, axes.top(), 12, barHeight, new Span(0, 1), span, false),
                    map.quantity().unit());
        }
        html.raw("</svg></figure>");
    }

    private static void colourBar(Html html, Axes bar, String unit) {
        image(html, bar, BAR);
        html.raw("<rect class=\"frame\" " + bar.box() + "/>");
        for (BigDecimal tick : bar.ySpan().ticks(6)) {
            double y = bar.y(tick.doubleValue());
            Axes.line(html, "frame", bar.right(), y, 3, 0);
            Axes.label(html, bar.right() + 6, y + 4, "start", Span.label(tick));
        }
        Axes.label(html, bar.left(), bar.top() - 8, "start", unit);
    }

    private static void image(Html html, Axes place, String uri) {
        html.raw("<image preserveAspectRatio=\"none\" " + place.box() + " href=\"" + uri + "\"/>");
    }

    private static String picture(int width, int height, double[] values, Span span) {
        byte[] pixels = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            pixels[i] = level(values[i], span);
        }
        return Png.dataUri(width, height, pixels, COLOURS);
    }

    private static byte level(double value, Span span) {
        double fraction = Math.max(0, Math.min(1, span.fraction(value)));
        return (byte) (Double.isFinite(value) ? Math.round(fraction * (LEVELS - 1)) : LEVELS);
    }
}
