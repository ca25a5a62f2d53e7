package org.flatcorr.plugin.dialog;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.job.Job;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.plugin.view.OutputWindows;
import org.flatcorr.result.Fit;

/**
 * What one menu entry does, in Fiji and in plain ImageJ alike.
 *
 * @param presets the defaults in which this entry differs from its job
 * @param fields the options that its dialog shows at once; the others are behind "More options"
 * @param display shows the outcome
 * @param outputs the outcome as the command's SciJava outputs, by name; it is also given the images that the job read
 */
public record Action<R>(
        String label,
        Job<R> job,
        OptionValues presets,
        List<Field> fields,
        BiConsumer<R, OutputWindows> display,
        BiFunction<R, ForeignOpener, Map<String, Object>> outputs) {
    /** What a selection on an input image stands for. */
    public enum SelectionUse {
        INSIDE,
        OUTSIDE,
        IGNORE
    }

    public static final Option<Boolean> SHOW =
            Option.of("show", Syntax.BOOLEAN, true, "Opens the result's images, plots and tables.");
    public static final Option<Boolean> EXIT_ON_ERROR = Option.flag(
            "exit-on-error", "On failure, ends the Java process with the exit status that the shell would give.");
    public static final Option<SelectionUse> SELECTION = Option.of(
            "selection",
            Syntax.choice(SelectionUse.class),
            "Which pixels to analyse where an input image has a selection. Default: those inside a rectangle;"
                    + " a dialog asks about any other shape.");

    /**
     * An option in a dialog, under a label that gives its unit.
     *
     * @param suggestion what the dialog holds the first time, if not the default; macros never see it
     */
    public record Field(Option<?> option, String label, String suggestion) {
        public Field(Option<?> option, String label) {
            this(option, label, "");
        }

        /** An option under its usual label. */
        public Field(Option<?> option) {
            this(option, OptionWords.of(option).label());
        }
    }

    /** An entry whose outcome is the job's text in the Log. */
    public static <R> Action<R> logged(
            String label, Job<R> job, Function<R, Map<String, Object>> outputs, Field... fields) {
        return new Action<>(
                label,
                job,
                OptionValues.NONE,
                List.of(fields),
                (outcome, desk) -> desk.logWrapped(job.describe(outcome)),
                (outcome, images) -> outputs.apply(outcome));
    }

    /** Every option that a macro may give. */
    public List<Option<?>> options() {
        return Stream.concat(settings().stream(), Stream.of(SHOW, EXIT_ON_ERROR))
                .toList();
    }

    /** The options that a dialog offers. */
    public List<Option<?>> settings() {
        return analysesImages()
                ? Stream.concat(job.options().stream(), Stream.of(SELECTION)).toList()
                : job.options();
    }

    /** Whether open images may be the job's ramps, and selections on them its region or mask. */
    public boolean analysesImages() {
        return job.options().contains(ReadOptions.MASK)
                && job.options().stream().anyMatch(Option::takesRamps);
    }

    /** The label without its dots. */
    public String title() {
        return label.replace("...", "");
    }

    /** Whether an option has any effect with the fit, the model and the tests that these values choose. */
    boolean reads(Option<?> option, OptionValues values) {
        if (!job.options().contains(AnalysisOptions.FIT)) {
            return true;
        }
        // The basic fit is always of leading order, and so are the tests that follow it.
        boolean fixed = option.equals(AnalysisOptions.MODEL) && values.get(AnalysisOptions.FIT) == Fit.BASIC;
        return !fixed && !Collections.disjoint(option.readers(), AnalysisOptions.methods(values));
    }

    /** What the dialog calls an option. */
    String labelOf(Option<?> option) {
        return fields.stream()
                .filter(field -> field.option().equals(option))
                .findFirst()
                .orElseGet(() -> new Field(option))
                .label();
    }

    /** The options that are not among the {@link #fields}, under their headings. A preset is what the entry is for. */
    Map<String, List<Option<?>>> moreOptions() {
        return OptionWords.grouped(settings().stream()
                .filter(option -> !presets.has(option))
                .filter(option ->
                        fields.stream().noneMatch(field -> field.option().equals(option)))
                .toList());
    }
}
