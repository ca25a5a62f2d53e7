package org.flatcorr.plugin.dialog;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flatcorr.base.InputException;

/**
 * The options string of a macro's {@code run}: {@code key=word}, {@code key=[any text]}, {@code key='any text'} or a
 * bare flag. ImageJ's own parser searches it for each key, so it misses typing errors and finds keys inside paths.
 */
public final class MacroOptions {
    private static final Pattern KEY = Pattern.compile("\\s*([^\\s=]+|(?==))(=?)");
    private static final Pattern WORD = Pattern.compile("\\S*");
    private static final Pattern QUOTED = Pattern.compile("'((?:[^']++|''|'(?=\\S))*+)'");
    private static final Pattern BEFORE_NEXT_KEY = Pattern.compile("](?=\\s*$|\\s+\\w+(=|\\s|$))");
    private static final Pattern UTF8_AS_LATIN1 =
            Pattern.compile("[\\xC2-\\xDF][\\x80-\\xBF]|[\\xE0-\\xEF][\\x80-\\xBF]{2}|[\\xF0-\\xF4][\\x80-\\xBF]{3}");

    private MacroOptions() {}

    /**
     * Splits an options string into its arguments.
     *
     * @param variables gives the macro variable that {@code key=&name} stands for
     */
    public static List<Argument> parse(String options, Function<String, Optional<String>> variables) {
        List<Argument> arguments = new ArrayList<>();
        int at = 0;
        while (!options.substring(at).isBlank()) {
            Matcher key = KEY.matcher(options).region(at, options.length());
            if (!key.lookingAt()) {
                throw new IllegalStateException("no key at " + at + " of " + options);
            }
            at = key.end();
            if (key.group(2).isEmpty()) {
                arguments.add(new Argument(key.group(1), Optional.empty()));
                continue;
            }
            String value;
            if (options.startsWith("[", at)) {
                int close = closingBracket(options, at).orElseThrow(() -> unclosed(key.group(1), "bracket"));
                value = options.substring(at + 1, close);
                at = close + 1;
            } else {
                boolean quoted = options.startsWith("'", at);
                Matcher text = (quoted ? QUOTED : WORD).matcher(options).region(at, options.length());
                if (!text.lookingAt()) {
                    throw unclosed(key.group(1), "quote");
                }
                value = quoted ? text.group(1).replace("''", "'") : resolve(text.group(), variables);
                at = text.end();
            }
            arguments.add(Argument.of(key.group(1), repairAccents(value)));
        }
        return arguments;
    }

    /** The string that {@link #parse} reads back as these arguments. */
    public static String print(List<Argument> arguments) {
        return arguments.stream()
                .map(argument -> argument.key()
                        + argument.text().map(text -> "=" + wrap(text)).orElse(""))
                .collect(Collectors.joining(" "));
    }

    private static String wrap(String text) {
        if (text.matches("[\\w.,+-]+")) {
            return text;
        }
        int depth = 0;
        for (int i = 0; i < text.length() && depth >= 0; i++) {
            depth += nesting(text.charAt(i));
        }
        return depth == 0 ? "[" + text + "]" : "'" + text.replace("'", "''") + "'";
    }

    /** The bracket that balances the one at {@code open}; where a name holds an odd one, the last before a key. */
    private static OptionalInt closingBracket(String options, int open) {
        int depth = 0;
        for (int i = open; i < options.length(); i++) {
            depth += nesting(options.charAt(i));
            boolean endsWord = i + 1 == options.length() || Character.isWhitespace(options.charAt(i + 1));
            if (depth <= 0 && options.charAt(i) == ']' && endsWord) {
                return OptionalInt.of(i);
            }
        }
        Matcher close = BEFORE_NEXT_KEY.matcher(options);
        // A forgotten bracket must not swallow the next option.
        return close.find(open) && !Pattern.matches("(?s).*\\s\\w+=\\[.*", options.substring(open, close.start()))
                ? OptionalInt.of(close.start())
                : OptionalInt.empty();
    }

    private static int nesting(char c) {
        return c == '[' ? 1 : c == ']' ? -1 : 0;
    }

    private static String resolve(String word, Function<String, Optional<String>> variables) {
        return word.startsWith("&")
                ? variables
                        .apply(word.substring(1))
                        .orElseThrow(() -> new InputException("The macro has no variable " + word.substring(1) + "."))
                : word;
    }

    /** ImageJ reads a macro file as Latin-1, which turns each accent of a UTF-8 file into two or more characters. */
    private static String repairAccents(String value) {
        Matcher garbled = UTF8_AS_LATIN1.matcher(value);
        return !garbled.find() || Arguments.exists(value)
                ? value
                : garbled.replaceAll(match ->
                        new String(match.group().getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8));
    }

    private static InputException unclosed(String key, String mark) {
        return new InputException("The value of option " + key + " has no closing " + mark + ".");
    }
}
