package org.flatcorr.plugin;

import java.nio.file.Path;
import java.util.List;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.command.ExportJob;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.plugin.run.ResultActions;
import org.flatcorr.plugin.view.ResultWindows;
import org.flatcorr.plugin.view.SavedResult;
import org.flatcorr.report.TextSummary;
import org.flatcorr.result.Result;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Shows a saved result as a new one is shown. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + OpenResults.LABEL, headless = true)
public final class OpenResults extends ResultCommand {
    static final String LABEL = "Open Results...";

    @Parameter(required = false, persist = false)
    Object result;

    public OpenResults() {
        super(ResultActions.showing(
                LABEL,
                new OpenResultsJob(),
                OptionValues.NONE,
                ResultWindows.Stage.ALL,
                List.of(new Field(ExportJob.RESULT, "Result folder"))));
    }

    private static final class OpenResultsJob implements Job<SavedResult> {
        @Override
        public String name() {
            return "open-results";
        }

        @Override
        public String summary() {
            return "Shows the maps, kernels, tables and plots of a saved result.";
        }

        @Override
        public List<Option<?>> options() {
            return List.of(ExportJob.RESULT);
        }

        @Override
        public SavedResult run(OptionValues values, Host host) {
            Path folder = values.get(ExportJob.RESULT);
            Result result = ResultFolder.read(folder);
            result.warnings().forEach(host::warn);
            return new SavedResult(result, folder);
        }

        @Override
        public String describe(SavedResult saved) {
            return TextSummary.of(saved.result());
        }
    }
}
