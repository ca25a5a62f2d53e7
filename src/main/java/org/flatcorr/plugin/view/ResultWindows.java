package org.flatcorr.plugin.view;

import ij.ImagePlus;
import ij.gui.Plot;
import ij.measure.ResultsTable;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.option.Syntax;
import org.flatcorr.report.TextSummary;
import org.flatcorr.report.figure.KernelView;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.Sections;

/** Shows a characterization, new or saved. */
public final class ResultWindows {
    /** What ends up as the current image. The maps stand in for what a result does not have. */
    public enum Front {
        MAPS,
        KERNEL,
        TESTS
    }

    private ResultWindows() {}

    public static void show(SavedResult saved, Front front, OutputWindows desk) {
        show(saved, Tables.summary(saved.result(), Map.of()), front, desk);
    }

    public static void show(SavedResult saved, ResultsTable summary, Front front, OutputWindows desk) {
        Result result = saved.result();
        desk.log(desk.opensWindows() ? TextSummary.brief(result) : TextSummary.of(result));
        saved.report().ifPresent(report -> desk.log("Report: " + report));
        if (!desk.takesImages()) {
            desk.showAsResults(summary);
            return;
        }
        Map<Front, ImagePlus> images = new EnumMap<>(Front.class);
        ImagePlus maps = Images.maps(result);
        images.put(Front.MAPS, maps);
        desk.showEnlarged(maps, 384, Wording.ORIENTATION + ". Grey: no value.", saved.report());
        List<KernelView> kernels = KernelView.of(result);
        if (!kernels.isEmpty()) {
            images.put(Front.KERNEL, Images.kernels(kernels));
            desk.showEnlarged(images.get(Front.KERNEL), 384, Images.LAG_AXES, Optional.empty());
        }
        desk.showAsResults(summary);

        for (Chart chart : Sections.charts(result)) {
            Plot plot = Plots.of(chart);
            desk.show(plot);
            if (result.section(MechanismSlopes.KIND).isPresent()) {
                images.putIfAbsent(Front.TESTS, plot.getImagePlus());
            }
        }
        desk.show("FlatCorr super-pixels", () -> Tables.superPixels(result));
        result.verdict()
                .ifPresent(verdict ->
                        images.values().forEach(image -> image.setProp("verdict", Syntax.word(verdict.kind()))));
        desk.finish(images.getOrDefault(front, maps));
    }
}
