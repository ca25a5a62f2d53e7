package org.flatcorr.plugin.run;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.flatcorr.api.Handover;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.job.lab.StudyJob;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.plugin.dialog.EarlierResult;
import org.flatcorr.plugin.image.ImageJHost;
import org.flatcorr.plugin.view.OutputWindows;
import org.flatcorr.plugin.view.ResultViews;
import org.flatcorr.plugin.view.ResultWindows;
import org.flatcorr.plugin.view.ResultWindows.Stage;
import org.flatcorr.plugin.view.SavedResult;
import org.flatcorr.report.Report;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Study;

/** What the commands that end in a result folder share: their windows, and their outputs for a script. */
public final class ResultActions {
    private ResultActions() {}

    /** The menu entry of a job that writes its result to option {@code out}, which becomes optional. */
    public static Action<SavedResult> writing(
            String label, Job<Result> job, OptionValues presets, Stage stage, List<Field> fields) {
        return showing(label, new AnyFolderJob(job), presets, stage, fields);
    }

    /** The menu entry of a job that knows its result's folder. */
    public static Action<SavedResult> showing(
            String label, Job<SavedResult> job, OptionValues presets, Stage stage, List<Field> fields) {
        return new Action<>(
                label,
                job,
                presets,
                fields,
                (saved, desk) -> show(saved, stage, desk),
                (saved, images) -> outputs(saved, stage, images));
    }

    /** Opens a stage's windows, and lets dialogs offer the result to the next stage. */
    public static void show(SavedResult saved, Stage stage, OutputWindows desk) {
        if (saved.result().provenance().study() == Study.CHARACTERIZE) {
            EarlierResult.remember(saved.folder());
        }
        ResultWindows.show(saved, stage, desk);
    }

    /** The outputs of a {@code ResultCommand}, by name. */
    public static Map<String, Object> outputs(SavedResult saved, Stage stage, ForeignOpener images) {
        ResultViews views = new ResultViews(saved.result(), stage);
        Path folder = saved.folder().toAbsolutePath();
        Map<String, Object> outputs = new HashMap<>();
        outputs.put("results", new Handover(saved.result(), Optional.of(folder), images).results());
        outputs.put("folder", folder.toFile());
        outputs.put("table", views.summary());
        outputs.put("superpixels", views.superPixels());
        views.maps().ifPresent(maps -> outputs.put("maps", maps));
        views.kernel().ifPresent(kernel -> outputs.put("kernel", kernel));
        return outputs;
    }

    /** Measures, and writes the result to option {@code out} with the warnings that only ImageJ could give. */
    static Result write(OptionValues values, Host host, Supplier<Result> measurement) {
        Path out = values.get(OutputOptions.OUT);
        boolean overwrite = values.get(OutputOptions.OVERWRITE);
        ResultFolder.checkWritable(out, overwrite);
        Result measured = measurement.get();
        Result result = host instanceof ImageJHost imageJ ? imageJ.withAllWarnings(measured) : measured;
        ResultFolder.write(result, out, overwrite, Report.html(result), host);
        return result;
    }

    private record AnyFolderJob(Job<Result> job) implements Job<SavedResult> {
        @Override
        public String name() {
            return job.name();
        }

        @Override
        public String summary() {
            return job.summary();
        }

        @Override
        public List<Option<?>> options() {
            return SavedResult.withOptionalOut(job.options());
        }

        @Override
        public SavedResult run(OptionValues values, Host host) {
            return SavedResult.of(
                    values,
                    withOut -> job instanceof StudyJob study
                            ? write(withOut, host, () -> study.analyse(withOut, host))
                            : job.run(withOut, host));
        }

        @Override
        public String describe(SavedResult saved) {
            return job.describe(saved.result());
        }
    }
}
