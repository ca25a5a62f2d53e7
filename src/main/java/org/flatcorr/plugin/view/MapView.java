package org.flatcorr.plugin.view;

import java.util.List;
import org.flatcorr.plugin.view.draw.ChartDrawing;
import org.flatcorr.plugin.view.draw.MapDrawing;
import org.flatcorr.report.figure.Maps;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Span;

/** The figures of one map: of its values, or of their errors. */
record MapView(Result result, Column column, boolean errors) {
    MapDrawing map() {
        return new MapDrawing(
                (errors ? "Error of: " : "") + Wording.label(result, column.quantity()),
                "Detector: " + Wording.value(column.detector(), column.quantity()) + ".",
                column.quantity().unit(),
                result.grid(),
                errors ? column.errors() : column.values(),
                errors ? Span.robust(column.errors()) : Maps.span(column));
    }

    ChartDrawing histogram() {
        return new ChartDrawing(new Chart("", "", "", "", List.of()));
    }
}
