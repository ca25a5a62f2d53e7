package org.flatcorr.plugin;

import ij.WindowManager;
import ij.gui.Plot;
import java.awt.Color;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.flatcorr.report.Chart;
import org.flatcorr.report.Chart.Series;
import org.flatcorr.report.Chart.Style;

/** The report's charts as ImageJ plots, which users can zoom, list and save. */
final class Plots {
    private Plots() {}

    static Plot of(Chart chart) {
        Plot plot = new Plot(WindowManager.makeUniqueName(chart.title()), chart.xLabel(), chart.yLabel());
        plot.setFrameSize(270, 190);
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
        }
        plot.setColor(Color.BLACK);
        plot.setLimits(
                chart.xSpan().low(),
                chart.xSpan().high(),
                chart.ySpan().low(),
                chart.ySpan().high());
        plot.setLegend(
                chart.series().stream().map(Series::label).collect(Collectors.joining("\n")),
                Plot.AUTO_POSITION | Plot.LEGEND_TRANSPARENT);
        return plot;
    }
}
