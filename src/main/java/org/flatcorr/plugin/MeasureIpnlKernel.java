package org.flatcorr.plugin;

import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.view.ResultWindows;
import org.flatcorr.result.Fit;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** The paper's Method 1, with the gain and IPC of the advanced fit. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + MeasureIpnlKernel.LABEL, headless = true)
public final class MeasureIpnlKernel extends CharacterizeCommand {
    static final String LABEL = "Measure IPNL Kernel...";

    public MeasureIpnlKernel() {
        super(
                LABEL,
                "Measures the 5x5 kernel of inter-pixel non-linearity from the correlation of two intervals that do not overlap (the paper's Method 1).",
                OptionValues.NONE.with(AnalysisOptions.FIT, Fit.ADVANCED),
                ResultWindows.Stage.KERNEL,
                FRAMES,
                MODEL,
                GRID);
    }
}
