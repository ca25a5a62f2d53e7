package org.flatcorr.plugin.view;

import java.util.Optional;
import org.flatcorr.base.Text;
import org.flatcorr.plugin.view.draw.ChartDrawing;
import org.flatcorr.plugin.view.draw.MapDrawing;
import org.flatcorr.report.ReportCharts;
import org.flatcorr.report.figure.Maps;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.stats.Spread;

/** The figures of one map: of its values, or of their errors. */
record MapView(Result result, Column column, boolean errors) {
    MapDrawing map() {
        Column shown = shown();
        double typical = Spread.ofFinite(column.errors()).median();
        return new MapDrawing(
                Wording.label(result, shown.quantity()),
                "Whole detector: " + Wording.withUnit(column) + "."
                        + (typical > 0 ? Text.format(" Typical error of a super-pixel: %.2g.", typical) : ""),
                shown.quantity().unit(),
                result.grid(),
                shown.values(),
                Maps.span(shown));
    }

    /** Empty for a map with too few values. Its caption says whether the values have structure above their noise. */
    Optional<ChartDrawing> histogram() {
        return ReportCharts.histogram(result, shown())
                .map(chart -> errors ? withoutNoise(chart) : chart)
                .map(ChartDrawing::new);
    }

    private Column shown() {
        return errors ? Images.errorsOf(result, column) : column;
    }

    /** Errors are no measurement with a noise of its own. */
    private static Chart withoutNoise(Chart chart) {
        return new Chart(
                chart.title(),
                "",
                chart.xLabel(),
                chart.yLabel(),
                chart.series().subList(0, 1));
    }
}
