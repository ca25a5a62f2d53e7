package org.flatcorr.io.read.fits;

import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Store;

/**
 * One FITS header. Cards stay as bytes until they are asked for, so an odd card that we do not need does no harm, and
 * they are read again if the heap runs short, so a file of thousands of headers needs no more memory than one.
 */
public final class FitsHeader {
    public static final int BLOCK = 2880;
    private static final int CARD = 80;
    private static final long END = key("END");
    private static final long CONTINUE = key("CONTINUE");

    private final Store store;
    private final long position;
    private final int length;
    private volatile SoftReference<ByteBuffer> kept = new SoftReference<>(null);

    private FitsHeader(Store store, long position, int length) {
        this.store = store;
        this.position = position;
        this.length = length;
    }

    static FitsHeader read(Store store, long position) {
        for (int length = 0; length < Limits.HEADER_BYTES; length += BLOCK) {
            long start = position + length;
            int size = (int) Math.max(0, store.available(start + BLOCK) - start);
            ByteBuffer block = store.bytes(start, size, "a header");
            for (int at = 0; at + CARD <= size; at += CARD) {
                // Some cameras fill the card with zero bytes, not blanks.
                if ((block.getLong(at) | 0x20_20_20_20_20L) == END) {
                    return new FitsHeader(store, position, length + at + CARD);
                }
            }
            if (size < BLOCK) {
                throw Refusal.truncated("the header at byte " + position + " has no END card");
            }
        }
        throw Refusal.damaged("the header at byte " + position + " has no END card within the limit of "
                + (Limits.HEADER_BYTES >> 20) + " MB");
    }

    public static long padded(long length) {
        return (length + BLOCK - 1) / BLOCK * BLOCK;
    }

    /** The bytes that it takes in the file. */
    long length() {
        return padded(length);
    }

    /** The value without quotes, comment and outer blanks; nothing if the keyword is absent or has no value. */
    Optional<String> text(String keyword) {
        long key = key(keyword);
        ByteBuffer cards = cards();
        for (int at = 0; at < cards.limit(); at += CARD) {
            if (cards.getLong(at) == key && cards.get(at + 8) == '=') {
                return Optional.of(continued(cards, at)).filter(value -> !value.isEmpty());
            }
        }
        return Optional.empty();
    }

    /** The value in upper case, or an empty string. */
    String word(String keyword) {
        return text(keyword).orElse("").toUpperCase(Locale.ROOT);
    }

    /** A number that the file is damaged without, if the keyword is there at all. */
    OptionalDouble real(String keyword) {
        OptionalDouble value = realIfNumber(keyword);
        if (value.isEmpty() && text(keyword).isPresent()) {
            throw Refusal.damaged(keyword + " is \"" + text(keyword).orElseThrow() + "\", not a number");
        }
        return value;
    }

    /** A number in a keyword that other software may fill with words, such as N/A. */
    OptionalDouble realIfNumber(String keyword) {
        String text = word(keyword).replace('D', 'E');
        try {
            double value = text.isEmpty() ? Double.NaN : Double.parseDouble(text);
            return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
        } catch (NumberFormatException e) {
            return OptionalDouble.empty();
        }
    }

    OptionalLong integer(String keyword) {
        OptionalDouble value = real(keyword);
        if (value.isEmpty()) {
            return OptionalLong.empty();
        }
        if (value.getAsDouble() != Math.rint(value.getAsDouble())) {
            throw Refusal.damaged(keyword + " is " + word(keyword) + ", not a whole number");
        }
        return OptionalLong.of((long) value.getAsDouble());
    }

    /** A size or count that must be there. */
    long count(String keyword) {
        long value = integer(keyword).orElseThrow(() -> Refusal.damaged("a header has no " + keyword));
        if (value < 0) {
            throw Refusal.damaged(keyword + " is " + value);
        }
        return value;
    }

    long count(String keyword, long fallback) {
        return text(keyword).isPresent() ? count(keyword) : fallback;
    }

    private ByteBuffer cards() {
        ByteBuffer cards = kept.get();
        if (cards == null) {
            cards = store.bytes(position, length, "a header");
            kept = new SoftReference<>(cards);
        }
        return cards;
    }

    /** The value of the card at {@code start}, joined with the CONTINUE cards after it (FITS 4.0, section 4.2.1.2). */
    private static String continued(ByteBuffer cards, int start) {
        StringBuilder text = new StringBuilder(value(cards, start + 9));
        for (int at = start + CARD;
                at < cards.limit()
                        && cards.getLong(at) == CONTINUE
                        && !text.isEmpty()
                        && text.charAt(text.length() - 1) == '&';
                at += CARD) {
            text.setLength(text.length() - 1);
            text.append(value(cards, at + 9));
        }
        return text.toString().strip();
    }

    /** One card's value. A string keeps its leading blanks, which count when it continues another. */
    private static String value(ByteBuffer cards, int start) {
        char[] field = new char[CARD - 9];
        for (int i = 0; i < field.length; i++) {
            byte code = cards.get(start + i);
            field[i] = code >= ' ' && code <= '~' ? (char) code : ' ';
        }
        String text = new String(field).strip();
        if (!text.startsWith("'")) {
            int comment = text.indexOf('/');
            return (comment < 0 ? text : text.substring(0, comment)).strip();
        }
        int end = text.indexOf('\'', 1);
        while (end >= 0 && text.startsWith("''", end)) {
            end = text.indexOf('\'', end + 2);
        }
        return text.substring(1, end < 0 ? text.length() : end)
                .replace("''", "'")
                .stripTrailing();
    }

    private static long key(String keyword) {
        long key = 0;
        for (int i = 0; i < 8; i++) {
            key = key << 8 | (i < keyword.length() ? keyword.charAt(i) : ' ');
        }
        return keyword.length() > 8 ? 0 : key;
    }
}
