package org.flatcorr.io.write;

import java.text.Normalizer;
import java.util.stream.IntStream;

/** The cards of a FITS header. Any text is safe: it is reduced to printable ASCII, quoted, and continued if long. */
public final class FitsCards {
    private static final int CARD = 80;

    private static final int MAX_STRING = 68;
    private static final int COMMENT_WIDTH = 72;
    private static final int VALUE_WIDTH = 20;
    private static final String CONTINUE = "CONTINUE  ";
    private static final String COMMENT_MARK = " / ";

    private final StringBuilder cards = new StringBuilder();

    /** A string that is too long for one card goes on in CONTINUE cards (FITS 4.0, section 4.2.1.2). */
    public FitsCards text(String key, String value, String comment) {
        String rest = ascii(value).stripTrailing().replace("'", "''");
        if (rest.length() <= MAX_STRING) {
            return card(key, padded("'" + padded(rest, 8) + "'", VALUE_WIDTH), comment);
        }
        String start = valueStart(key);
        // A last piece that ends in & would promise another, so it gets one that is empty. So does a long comment.
        int commentLength = comment.isEmpty() ? 0 : (COMMENT_MARK + ascii(comment)).length();
        while (!rest.isEmpty() && (rest.length() + commentLength > MAX_STRING || rest.endsWith("&"))) {
            int end = pieceLength(rest);
            line(start + "'" + rest.substring(0, end) + "&'", "");
            rest = rest.substring(end);
            start = CONTINUE;
        }
        return line(CONTINUE + "'" + rest + "'", comment);
    }

    /** As much of a quoted string as fits before an &, without parting the two halves of a doubled quote. */
    private static int pieceLength(String quoted) {
        int end = Math.min(quoted.length(), MAX_STRING - 1);
        long quotes = quoted.chars().limit(end).filter(c -> c == '\'').count();
        return quotes % 2 == 0 ? end : end - 1;
    }

    public FitsCards integer(String key, long value, String comment) {
        return rightAligned(key, Long.toString(value), comment);
    }

    /** Adds nothing for NaN or an infinity, which a header cannot hold. */
    public FitsCards real(String key, double value, String comment) {
        return Double.isFinite(value) ? rightAligned(key, Double.toString(value), comment) : this;
    }

    public FitsCards logical(String key, boolean value, String comment) {
        return rightAligned(key, value ? "T" : "F", comment);
    }

    /** Adds as many COMMENT cards as the text needs. */
    public FitsCards comment(String text) {
        return wrapped("COMMENT ", text);
    }

    /** Adds as many HISTORY cards as the text needs. */
    public FitsCards history(String text) {
        return wrapped("HISTORY ", text);
    }

    /** Adds the cards of {@code others}. */
    public FitsCards add(FitsCards others) {
        cards.append(others.cards);
        return this;
    }

    /** The cards, 80 characters each, without END. Checkers expect LONGSTRN in a header that continues a string. */
    String image() {
        return hasCard(CONTINUE) && !hasCard(valueStart("LONGSTRN"))
                ? new FitsCards()
                        .text("LONGSTRN", "OGIP 1.0", "long strings go on in CONTINUE cards")
                        .add(this)
                        .image()
                : cards.toString();
    }

    private FitsCards wrapped(String key, String text) {
        for (String rest = ascii(text).strip(); !rest.isEmpty(); ) {
            int space = rest.lastIndexOf(' ', COMMENT_WIDTH);
            int end = rest.length() <= COMMENT_WIDTH ? rest.length() : space > 0 ? space : COMMENT_WIDTH;
            cards.append(padded(key + rest.substring(0, end), CARD));
            rest = rest.substring(end).strip();
        }
        return this;
    }

    private FitsCards rightAligned(String key, String value, String comment) {
        return card(key, " ".repeat(Math.max(0, VALUE_WIDTH - value.length())) + value, comment);
    }

    private FitsCards card(String key, String value, String comment) {
        return line(valueStart(key) + value, comment);
    }

    private static String valueStart(String key) {
        if (key.length() > 8) {
            throw new IllegalArgumentException("the FITS keyword " + key + " is too long");
        }
        return padded(key, 8) + "= ";
    }

    /** Adds one card, with as much of the comment as fits. */
    private FitsCards line(String start, String comment) {
        cards.append(padded(start + (comment.isEmpty() ? "" : COMMENT_MARK + ascii(comment)), CARD), 0, CARD);
        return this;
    }

    private boolean hasCard(String start) {
        return IntStream.range(0, cards.length() / CARD)
                .anyMatch(card -> start.contentEquals(cards.subSequence(card * CARD, card * CARD + start.length())));
    }

    private static String padded(String text, int width) {
        return text + " ".repeat(Math.max(0, width - text.length()));
    }

    private static String ascii(String text) {
        StringBuilder plain = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            plain.append(c < ' ' ? " " : c <= '~' ? String.valueOf(c) : spelled(c));
        }
        return plain.toString();
    }

    private static String spelled(char c) {
        return switch (c) {
            case 'α' -> "alpha";
            case 'β' -> "beta";
            case 'Σ' -> "sum ";
            case 'Δ' -> "d";
            case '′' -> "'";
            case '″' -> "''";
            case '²' -> "^2";
            case '·' -> "*";
            case '×' -> "x";
            case '−', '–' -> "-";
            default -> {
                char base = Normalizer.normalize(String.valueOf(c), Normalizer.Form.NFKD)
                        .charAt(0);
                yield base >= ' ' && base <= '~' ? String.valueOf(base) : "?";
            }
        };
    }

    /** Adds a card of another header as it is, but for characters that FITS does not allow. */
    public FitsCards verbatim(String card) {
        return line(card.replaceAll("[^ -~]", " "), "");
    }
}
