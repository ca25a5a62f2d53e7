package org.flatcorr.plugin.view;

import java.util.List;
import java.util.Optional;
import org.flatcorr.base.Text;
import org.flatcorr.plugin.view.draw.ChartDrawing;
import org.flatcorr.plugin.view.draw.KernelDrawing;
import org.flatcorr.ramp.Region;
import org.flatcorr.report.figure.Html;
import org.flatcorr.report.figure.KernelView;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Chart.Series;
import org.flatcorr.result.display.Chart.Style;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.stats.Estimate;

/**
 * What a result holds on one super-pixel.
 *
 * @param index in the grid's order
 */
record SuperPixelView(Result result, int index) {
    String name() {
        return "super-pixel (" + result.grid().column(index) + ","
                + result.grid().row(index) + ")";
    }

    /** Where it lies, what became of it, and its value in a map. */
    Html status(Column map) {
        SuperPixel found = result.superPixels().get(index);
        Region cell = result.grid().cell(index);
        Estimate value = new Estimate(map.values()[index], map.hasErrors() ? map.errors()[index] : Double.NaN);
        return new Html()
                .raw(found.isGood() ? "<p>" : "<p class=\"warning\">")
                .element("b", "S" + name().substring(1) + ": " + (found.isGood() ? "" : "rejected, ") + found.status())
                .typeset(Text.format(
                        ". %s = %s. Columns %d–%d and rows %d–%d, with %d good pixels.",
                        map.quantity().key(),
                        Wording.minus(Wording.value(value)) + (found.isGood() ? unit(map) : ""),
                        cell.x(),
                        cell.xEnd() - 1,
                        cell.y(),
                        cell.yEnd() - 1,
                        found.goodPixels()))
                .raw("</p>");
    }

    private static String unit(Column map) {
        return (" " + map.quantity().unit()).stripTrailing();
    }

    /** Its flats' signal beside the detector's, if the result has a ramp for each super-pixel. */
    Optional<ChartDrawing> ramp() {
        return result.section(MeanRamp.KIND)
                .filter(ramp -> ramp.superPixels().length > 0)
                .map(ramp -> new ChartDrawing(new Chart(
                        "Ramp of " + name(),
                        "The flats' signal above frame " + ramp.firstFrame() + ".",
                        "Time from the reset (frame times)",
                        "Signal (DN)",
                        List.of(
                                Series.of("Detector", Style.LINE, Chart.BLUE, ramp.times(), ramp.signal()),
                                Series.of(
                                        "This super-pixel",
                                        Style.POINTS,
                                        Chart.INK,
                                        ramp.times(),
                                        ramp.superPixels()[index])))));
    }

    /** Its own values of the first kernel that has maps. */
    Optional<KernelDrawing> kernel() {
        return KernelView.defaultFirst(result).stream()
                .filter(kernel -> result.column(kernel.quantities().at(0, 0)).hasMap())
                .findFirst()
                .map(kernel -> KernelDrawing.of(kernel, index, name()));
    }
}
