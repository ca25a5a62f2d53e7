package org.flatcorr.report.figure;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.flatcorr.result.Wording;
import org.flatcorr.stats.Estimate;

/** A kernel as a coloured table of values and errors, with its symmetry averages below. */
public final class KernelFigure {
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
        html.raw("</tr></table></figure>");
    }

    private static void cell(Html html, Estimate estimate, double scale) {
        double value = estimate.value();
        // The square root keeps the neighbours visible beside the much larger centre.
        double strength = Double.isFinite(value) ? Math.signum(value) * Math.sqrt(Math.abs(value) / scale) : 0;
        html.raw("<td" + (Math.abs(strength) > 0.85 ? " class=\"dark\"" : "") + " style=\"background:"
                + Palette.css(Palette.DIVERGING.rgb(0.5 + strength / 2)) + "\">");
        List<String> parts = Wording.valueAndError(estimate);
        html.text(parts.get(0));
        // Each error gets a line of its own.
        Pattern.compile("(?= ±)").splitAsStream(parts.get(1)).forEach(error -> html.element("small", error));
        html.raw("</td>");
    }
}
