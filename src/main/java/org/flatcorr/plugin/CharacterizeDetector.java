package org.flatcorr.plugin;

import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.OptionValues;
import org.flatcorr.job.CharacterizeJob;
import org.flatcorr.plugin.Action.Field;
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
                ResultWindows.Front.MAPS,
                FIT,
                GRID,
                new Field(AnalysisOptions.TESTS, "Add the three tests of BFE against NL-IPC"));
    }
}
