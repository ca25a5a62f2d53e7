package org.flatcorr.io.write;

import java.text.Normalizer;

/** The cards of a FITS header. Any text is safe: it is reduced to printable ASCII, quoted, and cut to fit its card. */
public final class FitsCards {
    static final int CARD = 80;

    private static final int MAX_STRING = 68;
    private static final int COMMENT_WIDTH = 72;
    private static final int VALUE_WIDTH = 20;

    private final StringBuilder cards = new StringBuilder();

    public FitsCards text(String key, String value, String comment) {
        String plain = ascii(value);
        if (plain.replace("'", "''").length() > MAX_STRING) {
            plain = plain.substring(0, Math.min(plain.length(), MAX_STRING));
            while (plain.replace("'", "''").length() > MAX_STRING - 3) {
                plain = plain.substring(0, plain.length() - 1);
            }
            plain += "...";
        }
        return card(key, padded("'" + padded(plain.replace("'", "''"), 8) + "'", VALUE_WIDTH), comment);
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

    /** The cards, 80 characters each, without END. */
    String image() {
        return cards.toString();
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
        if (key.length() > 8) {
            throw new IllegalArgumentException("the FITS keyword " + key + " is too long");
        }
        String card = padded(key, 8) + "= " + value + (comment.isEmpty() ? "" : " / " + ascii(comment));
        cards.append(padded(card, CARD), 0, CARD);
        return this;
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
}
