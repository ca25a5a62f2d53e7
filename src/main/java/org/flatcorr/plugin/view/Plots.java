package org.flatcorr.plugin.view;

import ij.gui.Plot;
import java.awt.Color;
import java.util.Arrays;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Chart.Series;
import org.flatcorr.result.display.Symbols;

/** The report's charts as ImageJ plots, which users can zoom, list and save. */
final class Plots {
    private Plots() {}

    /** The plot of a chart's upper panel. */
    static Plot of(Chart chart, String title) {
        Plot plot = new Plot(title, Symbols.raisePowers(chart.xLabel()), Symbols.raisePowers(chart.yLabel()));
        plot.setFrameSize(420, 220);
        plot.setFontSize(12);
        for (Series series : chart.series()) {
            Color colour = new Color(series.rgb());
            plot.setColor(colour, colour);
            double[] errors = new double[series.x().length];
            Arrays.setAll(errors, series::error);
            switch (series.style()) {
                case LINE -> plot.addPoints(series.x(), series.y(), Plot.LINE);
                case POINTS -> plot.addPoints(series.x(), series.y(), errors, Plot.CIRCLE);
                case STEPS -> addSteps(plot, chart.binEdges(series), series.y());
            }
            plot.setLabel(-1, series.label().isEmpty() ? null : series.label());
        }
        plot.setColor(Color.BLACK);
        if (chart.series().stream().anyMatch(series -> !series.label().isEmpty())) {
            plot.setLegend(null, Plot.AUTO_POSITION | Plot.LEGEND_TRANSPARENT);
        }
        plot.setAxisXLog(chart.logX());
        plot.setAxisYLog(chart.logY());
        plot.setLimits(
                chart.xSpan().low(),
                chart.xSpan().high(),
                chart.ySpan().low(),
                chart.ySpan().high());
        return plot;
    }

    /** A line through both ends of each bin. */
    private static void addSteps(Plot plot, double[] edges, double[] counts) {
        double[] x = new double[2 * counts.length];
        double[] y = new double[x.length];
        Arrays.setAll(x, i -> edges[(i + 1) / 2]);
        Arrays.setAll(y, i -> counts[i / 2]);
        plot.addPoints(x, y, Plot.LINE);
    }
}
