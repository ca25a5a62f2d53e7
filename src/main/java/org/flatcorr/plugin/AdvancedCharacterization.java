package org.flatcorr.plugin;

import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.plugin.view.ResultWindows;
import org.flatcorr.result.Fit;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** The paper's advanced characterization. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + AdvancedCharacterization.LABEL, headless = true)
public final class AdvancedCharacterization extends CharacterizeCommand {
    static final String LABEL = "Advanced Characterization...";

    public AdvancedCharacterization() {
        super(
                LABEL,
                "Measures gain, IPC and non-linearity together with the kernel, and corrects them for it.",
                OptionValues.NONE.with(AnalysisOptions.FIT, Fit.ADVANCED),
                ResultWindows.Stage.ADVANCED,
                FRAMES,
                new Field(AnalysisOptions.IPNL),
                MODEL,
                GRID);
    }
}
