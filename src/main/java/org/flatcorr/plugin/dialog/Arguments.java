package org.flatcorr.plugin.dialog;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flatcorr.base.InputException;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;

/** Checks arguments against a command's options. Nothing is skipped or guessed. */
public final class Arguments {
    /** What stands between the values of an option that takes several. */
    public static final String SEPARATOR = ";";

    private Arguments() {}

    public static OptionValues check(List<Argument> arguments, List<Option<?>> options) {
        OptionValues values = OptionValues.NONE;
        for (Argument argument : arguments) {
            Option<?> option = options.stream()
                    .filter(candidate -> candidate.key().equals(argument.key()))
                    .findFirst()
                    .orElseThrow(() -> unknown(argument.key(), options));
            if (values.has(option) && !option.repeats()) {
                throw new OptionException(option, "Option " + option.key() + " is given twice. Give it once.");
            }
            String text = argument.text().orElse(option.isFlag() ? "true" : "");
            List<String> given = option.repeats() ? split(text, option) : List.of(text);
            // An empty value is most often a macro variable that was never filled.
            boolean mayBeEmpty =
                    argument.text().isPresent() && option.fallbackText().equals(Optional.of(""));
            if ((text.isBlank() || given.isEmpty()) && !mayBeEmpty) {
                throw new OptionException(
                        option,
                        "Option " + option.key() + " has no value. Write " + option.key() + "=["
                                + option.syntax().label() + "], or leave it out.");
            }
            List<String> all = new ArrayList<>(values.texts(option));
            all.addAll(given);
            values = values.withText(option, all);
        }
        return values;
    }

    /** The arguments that {@link #check} reads back as these values. */
    public static List<Argument> of(OptionValues values, List<Option<?>> options) {
        return options.stream()
                .filter(values::has)
                .map(option -> Argument.of(option.key(), String.join(SEPARATOR, values.texts(option))))
                .toList();
    }

    /** Whether the option's values are files or folders. */
    public static boolean isPath(Option<?> option) {
        return option.syntax().target() != Syntax.Target.NOTHING;
    }

    static Optional<String> textOf(List<Argument> arguments, Option<?> option) {
        return arguments.stream()
                .filter(argument -> argument.key().equals(option.key()))
                .findFirst()
                .flatMap(Argument::text);
    }

    static boolean exists(String path) {
        return new File(path).exists();
    }

    /** Cuts a list at its separators, except at those inside the name of a file that exists. */
    private static List<String> split(String text, Option<?> option) {
        List<String> pieces = List.of(text.split("[;\n]", -1));
        List<String> values = new ArrayList<>();
        int start = 0;
        while (start < pieces.size()) {
            int end = isPath(option) ? pieces.size() : start + 1;
            while (end > start + 1
                    && !exists(
                            String.join(SEPARATOR, pieces.subList(start, end)).strip())) {
                end--;
            }
            String value = String.join(SEPARATOR, pieces.subList(start, end));
            if (!value.isBlank()) {
                values.add(isPath(option) && exists(value) ? value : value.strip());
            }
            start = end;
        }
        return values;
    }

    private static InputException unknown(String key, List<Option<?>> options) {
        return new InputException("There is no option \"" + key + "\". A value with spaces goes in brackets, as in"
                + " out=[my folder]. The options are: "
                + options.stream().map(Option::key).collect(Collectors.joining(", ")) + ".");
    }
}
