package org.flatcorr.plugin;

import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.view.ResultWindows;
import org.flatcorr.result.Fit;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** The paper's basic characterization. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + BasicCharacterization.LABEL, headless = true)
public final class BasicCharacterization extends CharacterizeCommand {
    static final String LABEL = "Basic Characterization...";

    public BasicCharacterization() {
        super(
                LABEL,
                "Measures gain, IPC and non-linearity from four frames, with no correction for the brighter-fatter effect.",
                OptionValues.NONE.with(AnalysisOptions.FIT, Fit.BASIC),
                ResultWindows.Stage.BASIC,
                FRAMES,
                GRID);
    }
}
