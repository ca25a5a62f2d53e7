package org.flatcorr.plugin;

import java.util.ArrayList;
import java.util.List;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.job.command.CharacterizeJob;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.plugin.view.ResultWindows;
import org.flatcorr.plugin.view.SavedResult;
import org.scijava.plugin.Parameter;

/** What the menu entries over the shell's {@code characterize} share. They differ in defaults and in their dialogs. */
public abstract class CharacterizeCommand extends ReadingCommand {
    static final Field FLATS = new Field(ReadOptions.FLATS, "Flats");
    static final Field DARKS = new Field(ReadOptions.DARKS, "Darks");
    static final Field FIT = new Field(AnalysisOptions.FIT, "Fit");
    static final Field MODEL = new Field(AnalysisOptions.MODEL, "Model");
    static final Field FRAMES = new Field(AnalysisOptions.FRAMES, "Frames (from 1)");
    static final Field GRID = new Field(AnalysisOptions.GRID, "Super-pixels");

    @Parameter(required = false, persist = false)
    Object flats,
            darks,
            out,
            overwrite,
            name,
            fit,
            model,
            ipnl,
            frames,
            range,
            fix,
            keep_flats,
            grid,
            roi,
            drop,
            reset_frame,
            tests,
            test_2a,
            test_2b,
            test_3,
            mu_prime,
            mu,
            cycles,
            epsilon,
            quantile,
            spread,
            min_usable,
            jump_sigma,
            no_reference,
            no_baseline,
            ipcsub,
            nlpoly,
            curve,
            hot_pixels,
            hot_frames;

    /**
     * @param summary the sentence at the head of the dialog
     * @param settings what the dialog shows below the folders
     */
    CharacterizeCommand(
            String label, String summary, OptionValues presets, ResultWindows.Front front, Field... settings) {
        super(new Action<>(
                label,
                new Stage(summary),
                presets,
                fields(settings),
                (saved, desk) -> ResultWindows.show(saved, front, desk)));
    }

    private static List<Field> fields(Field... settings) {
        List<Field> fields = new ArrayList<>(List.of(
                FLATS,
                DARKS,
                new Field(SavedResult.OUT, "Result folder (optional)"),
                new Field(AnalysisOptions.NAME, "Detector name")));
        fields.addAll(List.of(settings));
        fields.add(new Field(OutputOptions.OVERWRITE, "Overwrite an earlier result"));
        return fields;
    }

    /** The shell's job, for which two folders are enough. */
    private record Stage(String summary) implements Job<SavedResult> {
        private static final CharacterizeJob JOB = new CharacterizeJob();

        @Override
        public String name() {
            return JOB.name();
        }

        @Override
        public List<Option<?>> options() {
            return SavedResult.withOptionalOut(JOB.options());
        }

        @Override
        public SavedResult run(OptionValues values, Host host) {
            return SavedResult.of(values, withOut -> JOB.run(withOut, host));
        }

        @Override
        public String describe(SavedResult saved) {
            return JOB.describe(saved.result());
        }
    }
}
