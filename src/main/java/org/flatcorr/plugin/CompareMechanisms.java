package org.flatcorr.plugin;

import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.plugin.view.ResultWindows;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** The paper's Methods 2a, 2b and 3. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + CompareMechanisms.LABEL, headless = true)
public final class CompareMechanisms extends CharacterizeCommand {
    static final String LABEL = "Test BFE vs NL-IPC...";

    public CompareMechanisms() {
        super(
                LABEL,
                "Tells the brighter-fatter effect from non-linear IPC, by how the raw gain and the neighbour correlation change along the ramp.",
                OptionValues.NONE.with(AnalysisOptions.TESTS, true),
                ResultWindows.Stage.TESTS,
                FIT,
                new Field(AnalysisOptions.TEST_2A),
                new Field(AnalysisOptions.TEST_2B),
                new Field(AnalysisOptions.TEST_3));
    }
}
