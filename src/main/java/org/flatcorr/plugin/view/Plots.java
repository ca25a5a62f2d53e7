package org.flatcorr.plugin.view;

import ij.WindowManager;
import ij.gui.Plot;
import java.awt.Color;
import java.util.Arrays;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Chart.Series;
import org.flatcorr.result.display.Chart.Style;

/** The report's charts as ImageJ plots, which users can zoom, list and save. */
final class Plots {
    private static final int WIDTH = 300;

    private Plots() {}

    static Plot of(Chart chart) {
        Plot plot = new Plot(WindowManager.makeUniqueName(chart.title()), chart.xLabel(), chart.yLabel());
        plot.setFrameSize(WIDTH, 200);
        plot.setFontSize(12);
        double legend = 0;
        for (Series series : chart.series()) {
            Color colour = new Color(series.rgb());
            plot.setColor(colour, colour);
            if (series.style() == Style.LINE) {
                plot.addPoints(series.x(), series.y(), Plot.LINE);
            } else {
                double[] errors = new double[series.x().length];
                Arrays.setAll(errors, series::error);
                plot.addPoints(series.x(), series.y(), errors, Plot.CIRCLE);
            }
            plot.setLabel(-1, series.label());
            // ImageJ's own legend would hide points, so the names stand above the frame in their colours.
            plot.addLabel(legend / WIDTH, 0, series.label());
            legend += 14 + 7 * series.label().length();
        }
        plot.setColor(Color.BLACK);
        plot.setLimits(
                chart.xSpan().low(),
                chart.xSpan().high(),
                chart.ySpan().low(),
                chart.ySpan().high());

        return plot;
    }
}
