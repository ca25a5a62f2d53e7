package org.flatcorr.io.waffle;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The keys of a solid-waffle configuration file, and the values that follow each. */
enum WaffleKey {
    OUTPUT("stem"),
    DETECTOR("name"),
    LIGHT(""),
    DARK(""),
    FORMAT("code"),
    NBIN("nx ny"),
    TIME("a b c d"),
    TIMEREF("frame"),
    CHAR("Basic|Advanced"),
    FULLNL("True|False True|False True|False"),
    NLPOLY("order first last"),
    TIME2A("a b d1 d2"),
    TIME2B("a b d last"),
    TIME3("a b d1 d2"),
    REF("OFF"),
    SPREAD("fraction"),
    QUANTILE("percent"),
    EPSILON("fraction"),
    IPCSUB("True|False"),
    MASK("x y"),
    HOTPIX("low high stability isolation"),
    HOTREF("AUTOCORR"),
    COLOR(""),
    NARROWFIG(""),
    VISLIGHT(""),
    VISDARK(""),
    VISTIME("first last short long"),
    VISBFETIME("a b c d"),
    VISMEDCORR(""),
    COPYIRBFE("");

    private final String usage;

    WaffleKey(String usage) {
        this.usage = usage;
    }

    /** A word for each value that must follow. */
    String usage() {
        return usage;
    }

    /** Whether it is followed by a file on each line. */
    boolean startsList() {
        return this == LIGHT || this == DARK || this == VISLIGHT || this == VISDARK;
    }

    /** Whether it may be written without a colon. */
    boolean isSwitch() {
        return List.of(REF, HOTPIX, HOTREF, NARROWFIG, VISMEDCORR, COPYIRBFE).contains(this);
    }

    static Optional<WaffleKey> named(String word) {
        return Arrays.stream(values())
                .filter(key -> key.name().equalsIgnoreCase(word))
                .findFirst();
    }

    /** Whether it belongs to solid-waffle's visible-light runs. */
    boolean isVisible() {
        return name().startsWith("VIS") || this == COPYIRBFE;
    }
}
