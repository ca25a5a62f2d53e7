package org.flatcorr.plugin.dialog;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.flatcorr.job.Job;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.plugin.view.OutputWindows;

/**
 * What one menu entry does, in Fiji and in plain ImageJ alike.
 *
 * @param presets the defaults in which this entry differs from its job
 * @param fields the options that its dialog shows at once; the others are behind "More options"
 * @param display shows the outcome
 */
public record Action<R>(
        String label, Job<R> job, OptionValues presets, List<Field> fields, BiConsumer<R, OutputWindows> display) {
    public static final Option<Boolean> SHOW =
            Option.of("show", Syntax.BOOLEAN, true, "Opens the result's images, plots and tables.");
    public static final Option<Boolean> EXIT_ON_ERROR = Option.flag(
            "exit-on-error", "On failure, ends the Java process with the exit status that the shell would give.");

    /**
     * An option in a dialog, under a label that gives its unit.
     *
     * @param suggestion what the dialog holds the first time, if not the default; macros never see it
     */
    public record Field(Option<?> option, String label, String suggestion) {
        public Field(Option<?> option, String label) {
            this(option, label, "");
        }
    }

    /** An entry whose outcome is the job's text in the Log. */
    public static <R> Action<R> logged(String label, Job<R> job, Field... fields) {
        return new Action<>(
                label, job, OptionValues.NONE, List.of(fields), (outcome, desk) -> desk.log(job.describe(outcome)));
    }

    /** Every option that a macro may give. */
    public List<Option<?>> options() {
        return Stream.concat(job.options().stream(), Stream.of(SHOW, EXIT_ON_ERROR))
                .toList();
    }

    /** The label without its dots. */
    public String title() {
        return label.replace("...", "");
    }

    /** The text of an option that is not given; empty where it is required or the program chooses. */
    String defaultText(Option<?> option) {
        return presets.has(option)
                ? String.join(Arguments.SEPARATOR, presets.texts(option))
                : option.fallbackText().orElse("");
    }
}
