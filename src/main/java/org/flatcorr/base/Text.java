package org.flatcorr.base;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Numbers as text, alike in every locale. */
public final class Text {
    private Text() {}

    /** {@link String#format} with a decimal point whatever the locale. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a run-time dependency.
    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    /** The shortest text that reads back as {@code value}, without a trailing {@code .0}. */
    public static String number(double value) {
        double size = Math.abs(value);
        return size == 0 || (size >= 1e-6 && size < 1e15)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : Double.toString(value);
    }

    /** Integers joined by commas. */
    public static String list(int... values) {
        return Arrays.stream(values).mapToObj(Integer::toString).collect(Collectors.joining(","));
    }
}
