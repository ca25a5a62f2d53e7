package org.flatcorr.plugin;

import ij.IJ;
import ij.ImagePlus;
import java.util.List;
import org.flatcorr.analysis.Result;
import org.flatcorr.base.Syntax;
import org.flatcorr.report.Charts;
import org.flatcorr.report.KernelView;
import org.flatcorr.report.TextSummary;
import org.flatcorr.report.Wording;

/** Shows a characterization, new or saved. The maps end up as the current image. */
final class ResultWindows {
    private ResultWindows() {}

    static void show(Result result, Desk desk) {
        desk.log(desk.opensWindows() ? TextSummary.brief(result) : TextSummary.of(result));
        if (!desk.takesImages()) {
            desk.showAsResults(Tables.summary(result));
            return;
        }
        ImagePlus maps = Images.maps(result);
        Wording.verdict(result).ifPresent(verdict -> maps.setProp("verdict", Syntax.word(verdict.kind())));
        desk.showEnlarged(maps, 384, Wording.ORIENTATION + ".");
        List<KernelView> kernels = KernelView.of(result);
        if (!kernels.isEmpty()) {
            desk.showEnlarged(Images.kernels(kernels), 340, "dx rises to the right and dy downwards.");
        }
        desk.showAsResults(Tables.summary(result));
        desk.showLog();
        desk.show("FlatCorr super-pixels", () -> Tables.superPixels(result));
        Charts.of(result).forEach(chart -> desk.show(Plots.of(chart)));
        IJ.selectWindow(maps.getID());
    }
}
