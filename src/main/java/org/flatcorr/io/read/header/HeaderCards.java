package org.flatcorr.io.read.header;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.flatcorr.io.read.store.Limits;

/**
 * A file's metadata, looked up by FITS keyword. These keywords are not reserved, so a value of the wrong kind means
 * something else, and counts as absent.
 */
@FunctionalInterface
public interface HeaderCards {
    /** No FITS keyword: the number of planes in the {@code data} of a Roman Level 1 file, where that is known. */
    String RESULTANTS = "Level 1 resultants";

    /** The value without quotes; nothing if the keyword is absent or has no value. */
    Optional<String> text(String keyword);

    /** These cards, and {@code others} for the keywords that they lack. */
    default HeaderCards or(HeaderCards others) {
        return keyword -> text(keyword).or(() -> others.text(keyword));
    }

    default boolean has(String keyword) {
        return text(keyword).isPresent();
    }

    /** The value in upper case, or an empty string. */
    default String word(String keyword) {
        return text(keyword).orElse("").toUpperCase(Locale.ROOT);
    }

    default OptionalDouble real(String keyword) {
        try {
            double value = has(keyword) ? Double.parseDouble(word(keyword).replace('D', 'E')) : Double.NaN;
            return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
        } catch (NumberFormatException e) {
            return OptionalDouble.empty();
        }
    }

    default OptionalLong integer(String keyword) {
        double value = real(keyword).orElse(0.5);
        return value == Math.rint(value) ? OptionalLong.of((long) value) : OptionalLong.empty();
    }

    /** A number of frames, reads or ramps; 0 if the value cannot be one. */
    default int count(String keyword) {
        long value = integer(keyword).orElse(0);
        return value > 0 && value <= Limits.PLANES ? (int) value : 0;
    }

    /** The card as a message shows it. */
    default String quoted(String keyword) {
        return keyword + " = " + text(keyword).orElse("");
    }
}
