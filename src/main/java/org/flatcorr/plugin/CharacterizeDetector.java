package org.flatcorr.plugin;

import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.job.command.CharacterizeJob;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.plugin.view.ResultWindows;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** The main job, with the shell's defaults. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + CharacterizeDetector.LABEL, headless = true)
public final class CharacterizeDetector extends CharacterizeCommand {
    static final String LABEL = "Characterize Detector...";

    public CharacterizeDetector() {
        super(
                LABEL,
                new CharacterizeJob().summary(),
                OptionValues.NONE,
                ResultWindows.Stage.ALL,
                FIT,
                GRID,
                new Field(AnalysisOptions.TESTS, "Add the three tests of BFE against NL-IPC"));
    }
}
