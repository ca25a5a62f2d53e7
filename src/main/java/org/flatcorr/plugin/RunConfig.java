package org.flatcorr.plugin;

import java.util.List;
import org.flatcorr.job.command.RunJob;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.plugin.run.ResultActions;
import org.flatcorr.plugin.view.OutputWindows;
import org.flatcorr.plugin.view.ResultWindows;
import org.flatcorr.plugin.view.SavedResult;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The shell's {@code run}. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + RunConfig.LABEL, headless = true)
public final class RunConfig extends ReadingCommand {
    static final String LABEL = "Run solid-waffle Config...";

    @Parameter(required = false, persist = false)
    Object config, out;

    public RunConfig() {
        super(new Action<>(
                LABEL,
                new RunJob(),
                OptionValues.NONE,
                List.of(
                        new Field(RunJob.CONFIG, "Configuration file"),
                        new Field(RunJob.OUT, "Output folder (optional)")),
                RunConfig::show,
                (outcome, images) -> ResultActions.outputs(saved(outcome), ResultWindows.Stage.ALL, images)));
    }

    private static SavedResult saved(RunJob.RunOutcome outcome) {
        return new SavedResult(outcome.result(), outcome.folder());
    }

    private static void show(RunJob.RunOutcome outcome, OutputWindows desk) {
        outcome.tables().forEach(table -> desk.log("Wrote " + table));
        ResultActions.show(saved(outcome), ResultWindows.Stage.ALL, desk);
        outcome.visible()
                .ifPresent(visible -> ResultActions.show(
                        new SavedResult(visible.result(), visible.folder()), ResultWindows.Stage.ALL, desk));
    }
}
