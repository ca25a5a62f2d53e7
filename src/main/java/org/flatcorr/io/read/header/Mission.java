package org.flatcorr.io.read.header;

/** The observatory whose conventions a file follows. */
public enum Mission {
    JWST,
    ROMAN,
    /** The infrared channel of Hubble's Wide Field Camera 3. */
    WFC3,
    NONE;

    public static Mission of(HeaderCards cards) {
        if (cards.word("TELESCOP").equals("JWST")) {
            return JWST;
        }
        if (cards.word("INSTRUME").equals("WFC3") && cards.word("DETECTOR").equals("IR")) {
            return WFC3;
        }
        // solid-waffle's conversions have no TELESCOP.
        boolean roman = cards.word("TELESCOP").equals("ROMAN")
                || cards.word("DETECTOR").matches("WFI\\d\\d")
                || RomanReads.areListed(cards)
                || cards.has(HeaderCards.RESULTANTS);
        return roman ? ROMAN : NONE;
    }
}
