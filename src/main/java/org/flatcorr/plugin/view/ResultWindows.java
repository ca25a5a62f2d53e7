package org.flatcorr.plugin.view;

import ij.ImagePlus;
import ij.gui.Plot;
import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.report.TextSummary;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;

/** Shows a result, new or saved. */
public final class ResultWindows {
    /** The part of a result that a command is about. */
    public enum Stage {
        /** Everything. The maps become the current image. */
        ALL,
        /** Gain, IPC and non-linearity. The maps become the current image. */
        BASIC,
        /** The kernels, which become the current image. */
        KERNEL,
        /** Gain, IPC and non-linearity, with the kernel's centre. The maps become the current image. */
        ADVANCED,
        /** Methods 2a, 2b and 3. The plot of Method 2a becomes the current image. */
        TESTS
    }

    /** What ends up as the current image. */
    public enum Front {
        MAPS,
        KERNEL,
        TESTS;

        Stage stage() {
            return this == MAPS ? Stage.ALL : Stage.valueOf(name());
        }
    }

    private ResultWindows() {}

    public static void show(SavedResult saved, Front front, OutputWindows desk) {
        show(saved, front.stage(), desk);
    }

    public static void show(SavedResult saved, ResultsTable summary, Front front, OutputWindows desk) {
        show(saved, summary, front.stage(), desk);
    }

    public static void show(SavedResult saved, Stage stage, OutputWindows desk) {
        show(saved, Tables.summary(saved.result(), Map.of()), stage, desk);
    }

    /**
     * Shows one stage.
     *
     * @param summary what {@code getResult} reads afterwards: all values, whatever the stage
     */
    public static void show(SavedResult saved, ResultsTable summary, Stage stage, OutputWindows desk) {
        Result result = saved.result();
        desk.log(desk.opensWindows() ? TextSummary.brief(result) : TextSummary.of(result));
        saved.report().ifPresent(report -> desk.log("Report: " + report));
        if (!desk.takesImages()) {
            desk.showAsResults(summary);
            return;
        }
        StagePart part = new StagePart(result, stage);
        ResultViews views = new ResultViews(result, stage);
        List<ImagePlus> images = new ArrayList<>();
        if (part.stage() != Stage.KERNEL && part.stage() != Stage.TESTS) {
            views.maps().ifPresent(maps -> {
                images.add(maps);
                desk.showEnlarged(maps, 384, Wording.ORIENTATION + ". Grey: no value.", saved.report());
            });
            desk.show("FlatCorr super-pixels", views::superPixels);
        }
        views.kernel().ifPresent(kernel -> {
            images.add(kernel);
            desk.showEnlarged(kernel, 384, Images.LAG_AXES, Optional.empty());
        });
        desk.showAsResults(summary);
        for (Chart chart : part.charts()) {
            Plot plot = Plots.of(chart);
            desk.show(plot);
            images.add(views.marked(plot.getImagePlus()));
        }
        images.stream().findFirst().ifPresent(desk::finish);
    }
}
