package org.flatcorr.plugin.lab;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.job.lab.StudyJob;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.ReadingCommand;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.plugin.run.ResultActions;
import org.flatcorr.plugin.view.ResultWindows;
import org.flatcorr.plugin.view.SavedResult;
import org.scijava.plugin.Parameter;

/**
 * A menu entry over a {@link StudyJob}. A subclass lists the keys of the job's inputs and choices as its {@code
 * Parameter} fields, and has a line in {@code plugins.config}. All else comes from the job's options.
 */
public abstract class StudyCommand extends ReadingCommand {
    @Parameter(required = false, persist = false)
    Object out, overwrite, selection;

    /**
     * A command whose dialog shows the job's inputs, the result folder and the detector's name.
     *
     * @param settings what it shows below those, or in place of an input's usual label
     */
    protected StudyCommand(String label, StudyJob job, Field... settings) {
        super(ResultActions.writing(
                label, job, OptionValues.NONE, ResultWindows.Stage.ALL, fields(job, List.of(settings))));
    }

    private static List<Field> fields(StudyJob job, List<Field> settings) {
        Map<Option<?>, Field> fields = new LinkedHashMap<>();
        job.inputs().forEach(input -> fields.put(input, new Field(input)));
        fields.put(SavedResult.OUT, new Field(SavedResult.OUT, "Result folder (optional)"));
        if (job.choices().contains(AnalysisOptions.NAME)) {
            fields.put(AnalysisOptions.NAME, new Field(AnalysisOptions.NAME));
        }
        settings.forEach(field -> fields.put(field.option(), field));
        fields.put(OutputOptions.OVERWRITE, new Field(OutputOptions.OVERWRITE));
        return List.copyOf(fields.values());
    }
}
