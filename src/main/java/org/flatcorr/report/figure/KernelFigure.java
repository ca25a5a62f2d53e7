package org.flatcorr.report.figure;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.flatcorr.model.Lag;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Span;
import org.flatcorr.stats.Estimate;

/** A kernel as a coloured table of values and errors, with its symmetry averages below. */
public final class KernelFigure {
    /** From this strength a cell is so dark that its text is white. */
    private static final double DARK = 0.85;

    private KernelFigure() {}

    public static void write(Html html, KernelView kernel) {
        html.figure(kernel.title(), "In " + kernel.unit() + ", for the whole detector.");
        html.raw("<table class=\"kernel\"><tr><th></th>");
        for (int dx = -KernelView.RADIUS; dx <= KernelView.RADIUS; dx++) {
            html.element("th", Wording.minus("dx = " + dx));
        }
        double scale = kernel.scale();
        for (int dy = -KernelView.RADIUS; dy <= KernelView.RADIUS; dy++) {
            html.raw("</tr>\n<tr>").element("th", Wording.minus("dy = " + dy));
            for (int dx = -KernelView.RADIUS; dx <= KernelView.RADIUS; dx++) {
                cell(html, kernel.at(dx, dy), scale);
            }
        }
        html.raw("</tr></table><table class=\"kernel\"><tr><th></th>");
        Map<String, Estimate> averages = kernel.averages();
        averages.keySet().forEach(name -> html.element("th", name));
        html.raw("</tr><tr>").element("th", averages.isEmpty() ? "" : "Average");
        averages.values().forEach(average -> cell(html, average, scale));
        // The table can be copied from, so the page shows that. The drawing is there for its file.
        html.raw("</tr></table><div hidden=\"\">").drawing(drawing(kernel)).raw("</div></figure>");
    }

    private static Figure drawing(KernelView kernel) {
        Svg svg = new Svg();
        AxisScale lags =
                new AxisScale(new Span(-KernelView.RADIUS - 0.5, KernelView.RADIUS + 0.5), AxisScale.Spacing.WHOLE);
        Axes axes = new Axes(44, 26, 300, 240, lags, lags, true);
        double scale = kernel.scale();
        for (Lag lag : Lag.MEASURED) {
            Estimate estimate = kernel.at(lag.dx(), lag.dy());
            double strength = strength(estimate.value(), scale);
            double x = axes.x(lag.dx());
            double y = axes.y(lag.dy());
            double left = axes.x(lag.dx() - 0.5);
            double top = axes.y(lag.dy() - 0.5);
            Axes cell = new Axes(left, top, 2 * (x - left), 2 * (y - top), lags, lags, true);
            svg.raw("<rect stroke=\"#fff\" fill=\"" + colour(strength) + "\" " + cell.box() + "/>");
            svg.raw(Math.abs(strength) > DARK ? "<g fill=\"#fff\">" : "<g>");
            List<String> parts =
                    Wording.valueAndError(Wording.printed(new Estimate(estimate.value(), estimate.error())));
            svg.name(x, y - 1, false, cell.width(), parts.get(0));
            svg.raw("<g font-size=\"10\">")
                    .label(x, y + 13, "middle", parts.get(1).strip());
            svg.raw("</g></g>");
        }
        svg.name(axes.left() + axes.width() / 2, 16, false, axes.width(), kernel.title() + " (" + kernel.unit() + ")");
        axes.drawFrame(svg, "dy (pixels)");
        axes.drawXAxis(svg, "dx (pixels)");
        return new Figure(
                Figure.name("kernel", kernel.key()),
                kernel.title(),
                "Errors are statistical.",
                ChartFigure.NARROW,
                (int) axes.bottom() + Axes.BELOW,
                svg.toString());
    }

    /** From −1 to 1. The square root keeps the neighbours visible beside the much larger centre. */
    private static double strength(double value, double scale) {
        return Double.isFinite(value) ? Math.signum(value) * Math.sqrt(Math.abs(value) / scale) : 0;
    }

    private static String colour(double strength) {
        return Palette.css(Palette.DIVERGING.rgb(0.5 + strength / 2));
    }

    private static void cell(Html html, Estimate estimate, double scale) {
        double strength = strength(estimate.value(), scale);
        html.raw("<td" + (Math.abs(strength) > DARK ? " class=\"dark\"" : "") + " style=\"background:"
                + colour(strength) + "\">");
        List<String> parts = Wording.valueAndError(Wording.printed(estimate));
        html.text(parts.get(0));
        // Each error gets a line of its own.
        Pattern.compile("(?= ±)").splitAsStream(parts.get(1)).forEach(error -> html.element("small", error));
        html.raw("</td>");
    }
}
