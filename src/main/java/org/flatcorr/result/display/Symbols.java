package org.flatcorr.result.display;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the subscripts and powers in plain text, such as those of {@code α_H}, {@code C_abcd} and {@code DN^2}. Keys
 * and file names, such as {@code alpha_h} and {@code C_H.fits}, have none.
 */
public final class Symbols {
    /** A stretch of text, on the line or below it. */
    public record TextRun(String text, boolean subscript) {}

    private static final Pattern SUBSCRIPT =
            Pattern.compile("(?<=\\p{IsGreek}|\\p{IsGreek}′|(?<![\\w./-])[A-Zgt])_([A-Za-z]{1,4})(?![\\w-]|\\.\\w)");
    private static final Pattern POWER = Pattern.compile("(?<=[A-Za-z)])\\^(-?\\d+)(?!\\.?\\d)");
    private static final String PLAIN = "-0123456789";
    private static final String RAISED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹";

    private Symbols() {}

    /** The text in stretches, with its powers raised. */
    public static List<TextRun> runs(String text) {
        if (text.indexOf('_') < 0) {
            return List.of(new TextRun(raisePowers(text), false));
        }
        List<TextRun> runs = new ArrayList<>();
        int from = 0;
        for (Matcher found = SUBSCRIPT.matcher(text); found.find(); from = found.end()) {
            runs.add(new TextRun(raisePowers(text.substring(from, found.start())), false));
            runs.add(new TextRun(found.group(1), true));
        }
        runs.add(new TextRun(raisePowers(text.substring(from)), false));
        return runs;
    }

    /** The text with {@code DN^-2} as {@code DN⁻²}. */
    public static String raisePowers(String text) {
        return text.indexOf('^') < 0 ? text : POWER.matcher(text).replaceAll(power -> raised(power.group(1)));
    }

    /** A whole number in raised digits. */
    public static String raised(String number) {
        StringBuilder raised = new StringBuilder();
        number.chars().forEach(digit -> raised.append(RAISED.charAt(PLAIN.indexOf(digit))));
        return raised.toString();
    }
}
