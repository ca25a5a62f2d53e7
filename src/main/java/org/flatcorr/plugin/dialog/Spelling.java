package org.flatcorr.plugin.dialog;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.job.Failure;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;

/**
 * A job's messages name options as the shell does: {@code --reset-frame 2} or {@code option reset-frame}. This puts
 * them as a macro or a dialog has them, and leaves the user's own text as it is.
 */
public final class Spelling {
    private static final String QUOTED = "\"[^\"\\n]*\"";
    private static final String MENTION =
            "(?<![^\\s(])(?:(?<word>[Oo]ption )|(?=--))(?<dashes>--)?(?<name>[a-z][a-z0-9_-]*+)(?=[.,;:)]*(\\s|$))";

    /** The next word, without the punctuation after it. */
    private static final Pattern WORD = Pattern.compile(" (\\S+?)(?=[.,;:)]*(\\s|$))");

    /**
     * One option in a message.
     *
     * @param values those that follow it, as in {@code --fit ramp}
     */
    private record Mention(Option<?> option, int start, int end, List<String> values) {}

    private final Action<?> action;
    private final List<Argument> arguments;
    private final Pattern pattern;

    /** The spelling for one run, with the arguments that it was given. */
    public Spelling(Action<?> action, List<Argument> arguments) {
        this.action = action;
        this.arguments = arguments;
        Pattern mention = Pattern.compile(MENTION);
        Stream<String> lookAlikes = arguments.stream()
                .flatMap(Spelling::texts)
                .filter(text -> mention.matcher(text).find())
                .map(Pattern::quote);
        pattern = Pattern.compile(
                Stream.concat(lookAlikes, Stream.of(QUOTED, MENTION)).collect(Collectors.joining("|")));
    }

    /** The message with each option as a macro or a script gives it: {@code reset_frame=2}. */
    public String withKeys(String message) {
        return respelt(message, mention -> {
            String key = mention.option.key();
            if (!mention.values.isEmpty()) {
                return MacroOptions.print(List.of(Argument.of(key, String.join(Arguments.SEPARATOR, mention.values))));
            }
            boolean startsSentence = message.substring(0, mention.start).matches("(?s)(.*\\.\\s+)?");
            return (startsSentence || message.startsWith("Option", mention.start) ? "Option " : "option ") + key;
        });
    }

    /** The message with each option under its label in the dialog. */
    public String withLabels(String message) {
        return respelt(message, mention -> {
            String values = mention.values.stream()
                    .map(OptionWords.of(mention.option)::choice)
                    .collect(Collectors.joining(Arguments.SEPARATOR));
            return quotedLabel(mention.option) + (values.isEmpty() ? "" : " = " + values);
        });
    }

    /** What a dialog says of a failure. It names the field at fault, even where the message does not. */
    public Complaint complaint(Throwable thrown) {
        String message = Failure.of(thrown).message();
        Optional<Option<?>> field = atFault(thrown, message);
        String text = withLabels(message);
        return new Complaint(
                field.map(this::quotedLabel)
                        .filter(label -> !text.contains(label))
                        .map(label -> label + ": " + text)
                        .orElse(text),
                field);
    }

    /**
     * The option that the failure carries or starts with; else one that it names and the user set; else the one whose
     * file it names; else its remedy.
     */
    private Optional<Option<?>> atFault(Throwable thrown, String message) {
        List<Mention> mentions = mentions(message);
        Stream<Option<?>> carried =
                thrown instanceof OptionException e ? named(e.option().name()).stream() : Stream.empty();
        Stream<Option<?>> byFile = action.settings().stream()
                .filter(option -> Arguments.isPath(option) && longestIn(message, option) > 0)
                .sorted(Comparator.comparingInt(option -> -longestIn(message, option)));
        Stream<Option<?>> subject =
                mentions.stream().filter(mention -> mention.start == 0).map(Mention::option);
        Stream<Option<?>> set = mentions.stream()
                .<Option<?>>map(Mention::option)
                .filter(option -> Arguments.textOf(arguments, option).isPresent());
        Stream<Option<?>> remedies = mentions.stream().map(Mention::option);
        return Stream.of(carried, subject, set, byFile, remedies)
                .flatMap(options -> options)
                .filter(action.settings()::contains)
                .findFirst();
    }

    /** The length of the longest of an option's values that the message shows. */
    private int longestIn(String message, Option<?> option) {
        return arguments.stream()
                .filter(argument -> argument.key().equals(option.key()))
                .flatMap(Spelling::texts)
                .map(text -> text.replaceFirst("[/\\\\]+$", ""))
                .filter(text -> Pattern.compile("(?<!\\w)" + Pattern.quote(text) + "(?!\\w)")
                        .matcher(message)
                        .find())
                .mapToInt(String::length)
                .max()
                .orElse(0);
    }

    private static Stream<String> texts(Argument argument) {
        return argument.text().stream()
                .flatMap(text -> Stream.of(text.split(Arguments.SEPARATOR, -1)))
                .map(String::strip);
    }

    /** The label without its unit or other remark. */
    private String quotedLabel(Option<?> option) {
        return "“" + action.labelOf(option).replaceFirst(" \\([^(]*\\)$", "") + "”";
    }

    private String respelt(String message, Function<Mention, String> spelling) {
        StringBuilder text = new StringBuilder();
        int at = 0;
        for (Mention mention : mentions(message)) {
            text.append(message, at, mention.start).append(spelling.apply(mention));
            at = mention.end;
        }
        return text.append(message, at, message.length()).toString();
    }

    private List<Mention> mentions(String message) {
        List<Mention> mentions = new ArrayList<>();
        Matcher found = pattern.matcher(message);
        while (found.find()) {
            Optional<Option<?>> option =
                    Optional.ofNullable(found.group("name")).flatMap(this::named);
            if (option.isPresent()) {
                List<String> values =
                        found.group("word") == null ? valuesAt(message, found.end(), option.get()) : List.of();
                int end = found.end()
                        + values.stream().mapToInt(value -> 1 + value.length()).sum();
                mentions.add(new Mention(option.get(), found.start(), end, values));
            }
        }
        return mentions;
    }

    /** A message may also advise an option of another command. */
    private Optional<Option<?>> named(String name) {
        return Stream.concat(action.options().stream(), OptionWords.listed().stream())
                .filter(option -> option.name().equals(name) || option.key().equals(name))
                .findFirst();
    }

    /** The words that follow an option and are values of it. Where any word would do, only capitals stand for one. */
    private static List<String> valuesAt(String message, int from, Option<?> option) {
        List<String> values = new ArrayList<>();
        boolean anyWord = option.accepts("anything");
        Matcher word = WORD.matcher(message).region(from, message.length());
        while ((values.isEmpty() || option.repeats())
                && word.lookingAt()
                && (anyWord ? word.group(1).matches("[A-Z]{2,}") : option.accepts(word.group(1)))) {
            values.add(word.group(1));
            word.region(word.end(), message.length());
        }
        return values;
    }
}
