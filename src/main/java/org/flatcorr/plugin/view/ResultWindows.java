package org.flatcorr.plugin.view;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Plot;
import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.report.TextSummary;
import org.flatcorr.result.Result;
import org.flatcorr.result.display.Chart;

/**
 * Shows a result, new or saved, in a window with tabs. A macro or a script also gets the Results table and the stage's
 * images, which keep their plain titles because code selects them by those.
 */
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

    private ResultWindows() {}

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
        StagePart part = new StagePart(result, stage);
        if (desk.byHand()) {
            ResultFrame.open(saved, part, Tables.truth(summary), true);
            return;
        }
        desk.log(desk.opensWindows() ? TextSummary.brief(result) : TextSummary.of(result));
        saved.report().ifPresent(report -> desk.log("Report: " + report));
        Optional<ResultFrame> frame = desk.opensWindows()
                ? Optional.of(ResultFrame.open(saved, part, Tables.truth(summary), false))
                : Optional.empty();
        desk.showAsResults(summary);
        if (desk.takesImages()) {
            List<ImagePlus> images = forMacros(saved, part, frame, desk);
            frame.ifPresent(window -> {
                window.closeWith(images);
                window.toFront();
            });
            images.stream().findFirst().ifPresent(desk::finish);
        }
    }

    /** Opens the stage's images and tables under the titles that macros know, and gives the images, the chief first. */
    private static List<ImagePlus> forMacros(
            SavedResult saved, StagePart part, Optional<ResultFrame> frame, OutputWindows desk) {
        ResultViews views = new ResultViews(part.result(), part.stage());
        List<ImagePlus> images = new ArrayList<>();
        String name = "Result: " + saved.name() + "\n";
        if (part.stage() == Stage.TESTS) {
            for (Chart chart : part.charts()) {
                Plot plot = Plots.of(chart, WindowManager.makeUniqueName(chart.title()));
                desk.show(plot);
                images.add(ResultViews.marked(part.result(), plot.getImagePlus()));
            }
        } else if (part.stage() != Stage.KERNEL) {
            if (desk.opensWindows()) {
                desk.show(Tables.SUPER_PIXELS, views.superPixels());
            }
            views.maps().ifPresent(maps -> {
                images.add(maps);
                desk.showEnlarged(maps, Opener.SIDE, name + Images.MAP_NOTE, saved.report());
                frame.ifPresent(window -> MapWindow.onClick(maps, window::showSuperPixel));
            });
        }
        views.kernel().ifPresent(kernel -> {
            images.add(kernel);
            desk.showEnlarged(kernel, Opener.SIDE, name + Images.LAG_AXES, Optional.empty());
        });
        views.pixelImages().ifPresent(pixels -> {
            images.add(pixels);
            desk.show(pixels);
        });
        return images;
    }
}
