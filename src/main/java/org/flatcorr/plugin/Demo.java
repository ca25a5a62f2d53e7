package org.flatcorr.plugin;

import java.util.List;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.command.DemoJob;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.run.ResultActions;
import org.flatcorr.plugin.view.OutputWindows;
import org.flatcorr.plugin.view.ResultWindows;
import org.flatcorr.plugin.view.SavedResult;
import org.flatcorr.plugin.view.Tables;
import org.flatcorr.result.quantity.Quantities;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The shell's {@code demo}, with no dialog. It always writes its report. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + Demo.LABEL, headless = true)
public final class Demo extends ResultCommand {
    static final String LABEL = "Demo";
    private static final DemoJob JOB = new DemoJob();

    @Parameter(required = false, persist = false)
    Object out, overwrite, threads;

    public Demo() {
        super(new Action<>(
                LABEL,
                new Saving(),
                OptionValues.NONE,
                List.of(),
                Demo::show,
                (outcome, images) -> ResultActions.outputs(saved(outcome), ResultWindows.Stage.ALL, images)));
    }

    private static SavedResult saved(DemoJob.DemoOutcome outcome) {
        return new SavedResult(outcome.result(), outcome.folder().orElseThrow());
    }

    private static void show(DemoJob.DemoOutcome outcome, OutputWindows desk) {
        ResultWindows.show(
                saved(outcome),
                Tables.summary(outcome.result(), Quantities.of(outcome.truth())),
                ResultWindows.Stage.ALL,
                desk);
    }

    private static final class Saving implements Job<DemoJob.DemoOutcome> {
        @Override
        public String name() {
            return JOB.name();
        }

        @Override
        public String summary() {
            return JOB.summary();
        }

        @Override
        public List<Option<?>> options() {
            return SavedResult.withOptionalOut(JOB.options());
        }

        @Override
        public DemoJob.DemoOutcome run(OptionValues values, Host host) {
            return JOB.run(values.with(SavedResult.OUT, SavedResult.folder(values)), host);
        }

        @Override
        public String describe(DemoJob.DemoOutcome outcome) {
            return JOB.describe(outcome);
        }
    }
}
