package org.flatcorr.option;

/** The ways to analyse flats. An {@link Option} lists those that read it. A run uses one fit, and perhaps the tests. */
public enum Method {
    RAMP_FIT("the ramp fit"),
    BASIC_FIT("the basic fit"),
    LEADING_ADVANCED_FIT("the advanced fit at leading order"),
    ALL_ORDER_ADVANCED_FIT("the advanced fit to all orders"),
    THREE_TESTS("the three tests");

    private final String words;

    Method(String words) {
        this.words = words;
    }

    /** Its name in a sentence. */
    String words() {
        return words;
    }
}
