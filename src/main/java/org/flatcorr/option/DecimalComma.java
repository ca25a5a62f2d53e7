package org.flatcorr.option;

import java.util.List;
import java.util.regex.Pattern;

/** Numbers as spreadsheets write them in much of the world: {@code 0,25} for a quarter. */
public final class DecimalComma {
    /** A whole text whose only comma lies within a number, and that has no decimal point. */
    private static final Pattern ONE_NUMBER = Pattern.compile("[^,.]*\\d,\\d[^,.]*");

    private static final Pattern THOUSANDS = Pattern.compile("(.*\\D)?[1-9]\\d{0,2},\\d{3}\\s*");

    private DecimalComma() {}

    /**
     * Whether the commas in a file's cells are decimal marks. A cell such as {@code 20,000} may be either that or twenty
     * thousand, so another cell must settle it, or else the separator: semicolons go with decimal commas.
     */
    public static boolean isUsed(List<String> cells, char separator) {
        List<String> marked = cells.stream()
                .filter(cell -> cell.contains(",") || cell.contains("."))
                .toList();
        return !marked.isEmpty()
                && marked.stream().allMatch(ONE_NUMBER.asMatchPredicate())
                && (separator == ';' || !marked.stream().allMatch(THOUSANDS.asMatchPredicate()));
    }

    /**
     * An option's text from a file, with a decimal point in place of a decimal comma. A text that makes sense as it is
     * stays as it is, since commas also part the numbers of a list.
     */
    public static String read(Option<?> option, String text, char separator) {
        String pointed = text.replace(',', '.');
        return isUsed(List.of(text), separator) && !option.accepts(text) && option.accepts(pointed) ? pointed : text;
    }
}
