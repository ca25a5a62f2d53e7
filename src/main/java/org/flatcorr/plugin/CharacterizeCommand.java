package org.flatcorr.plugin;

import java.util.ArrayList;
import java.util.List;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.plugin.dialog.EarlierResult;
import org.flatcorr.plugin.run.ResultActions;
import org.flatcorr.plugin.run.StageJob;
import org.flatcorr.plugin.view.ResultWindows;
import org.flatcorr.plugin.view.SavedResult;
import org.scijava.plugin.Parameter;

/** What the menu entries over the shell's {@code characterize} share. They differ in defaults and in their dialogs. */
public abstract class CharacterizeCommand extends ReadingCommand {
    static final Field FLATS = new Field(ReadOptions.FLATS);
    static final Field DARKS = new Field(ReadOptions.DARKS);
    static final Field FIT = new Field(AnalysisOptions.FIT);
    static final Field MODEL = new Field(AnalysisOptions.MODEL);
    static final Field FRAMES = new Field(AnalysisOptions.FRAMES);
    static final Field GRID = new Field(AnalysisOptions.GRID);

    @Parameter(required = false, persist = false)
    Object result,
            selection,
            flats,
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
            String label, String summary, OptionValues presets, ResultWindows.Stage stage, Field... settings) {
        super(ResultActions.writing(label, new StageJob(summary), presets, stage, fields(stage, settings)));
    }

    private static List<Field> fields(ResultWindows.Stage stage, Field... settings) {
        List<Field> fields = new ArrayList<>(List.of(
                FLATS, DARKS, new Field(SavedResult.OUT, "Result folder (optional)"), new Field(AnalysisOptions.NAME)));
        if (stage != ResultWindows.Stage.ALL && stage != ResultWindows.Stage.BASIC) {
            fields.add(0, new Field(EarlierResult.OPTION));
        }
        fields.addAll(List.of(settings));
        fields.add(new Field(OutputOptions.OVERWRITE));
        return fields;
    }
}
