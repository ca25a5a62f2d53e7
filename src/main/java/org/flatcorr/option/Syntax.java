package org.flatcorr.option;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.flatcorr.base.Text;

/**
 * How one kind of option value is written. Parsers are strict, and throw {@link IllegalArgumentException} saying what
 * they expected.
 *
 * @param label what stands for the value in help, such as {@code N} or {@code a,b,c,d}
 * @param choices every allowed word, or none for free text
 * @param target what the value names on disk, so that a dialog can offer to browse for it
 */
public record Syntax<T>(
        String label, List<String> choices, Function<String, T> parser, Function<T, String> printer, Target target) {
    /** What a value names on disk. */
    public enum Target {
        NOTHING,
        FILE,
        FOLDER
    }

    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

    public static final Syntax<Boolean> BOOLEAN =
            new Syntax<>("true|false", List.of("true", "false"), Syntax::parseBoolean, String::valueOf, Target.NOTHING);

    private static final Syntax<String> FILE_PATTERN =
            new Syntax<>("FILE", List.of(), text -> text, text -> text, Target.FILE);

    public static <T> Syntax<T> of(String label, Function<String, T> parser, Function<T, String> printer) {
        return new Syntax<>(label, List.of(), parser, printer, Target.NOTHING);
    }

    public static Syntax<String> text(String label) {
        return of(label, text -> text, text -> text);
    }

    public static Syntax<Path> file(String label) {
        return new Syntax<>(label, List.of(), Path::of, Path::toString, Target.FILE);
    }

    public static Syntax<Path> folder(String label) {
        return new Syntax<>(label, List.of(), Path::of, Path::toString, Target.FOLDER);
    }

    /** A file, a folder or a glob pattern. It stays text, since a pattern need not be a valid path. */
    public static Syntax<String> filePattern() {
        return FILE_PATTERN;
    }

    public static Syntax<Integer> integer(int min, int max) {
        return of("N", text -> parseInteger(text, min, max), String::valueOf);
    }

    public static Syntax<Double> real(double min, double max) {
        return of("X", text -> parseReal(text, min, max), Text::number);
    }

    /** The constants of an enum, written as {@link #word} gives them. */
    public static <E extends Enum<E>> Syntax<E> choice(Class<E> type) {
        List<E> constants = List.of(type.getEnumConstants());
        List<String> words = constants.stream().map(Syntax::word).toList();
        Function<String, E> parser = text -> {
            int index = words.indexOf(text.strip().toLowerCase(Locale.ROOT));
            if (index < 0) {
                throw new IllegalArgumentException("expected one of " + String.join(", ", words));
            }
            return constants.get(index);
        };
        return new Syntax<>(String.join("|", words), words, parser, Syntax::word, Target.NOTHING);
    }

    /** Whole numbers between commas, as many as {@code label} shows. */
    public static <T> Syntax<T> integers(String label, Function<int[], T> maker, Function<T, int[]> parts) {
        int count = label.split(",", -1).length;
        Function<String, T> parser = text -> {
            int[] values = parseIntegers(text);
            if (values.length != count) {
                throw new IllegalArgumentException("expected " + count + " whole numbers, as " + label);
            }
            return maker.apply(values);
        };
        return of(label, parser, value -> Text.list(parts.apply(value)));
    }

    /** An enum constant as users write it: {@code ALL_ORDER} is {@code all-order}. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static int[] parseIntegers(String text) {
        return Arrays.stream(text.split(",", -1))
                .mapToInt(part -> parseInteger(part, 0, 1_000_000))
                .toArray();
    }

    public static int parseInteger(String text, int min, int max) {
        String expected = "expected a whole number from " + min + " to " + max;
        int value;
        try {
            value = Integer.parseInt(text.strip());
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(expected, e);
        }
        if (value < min || value > max) {
            throw new IllegalArgumentException(expected);
        }
        return value;
    }

    public static double parseReal(String text, double min, double max) {
        double value = DECIMAL.matcher(text.strip()).matches() ? Double.parseDouble(text) : Double.NaN;
        if (!(value >= min && value <= max)) {
            throw new IllegalArgumentException("expected a number from " + Text.number(min) + " to " + Text.number(max)
                    + ", with a decimal point");
        }
        return value;
    }

    private static Boolean parseBoolean(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> throw new IllegalArgumentException("expected true or false");
        };
    }
}
