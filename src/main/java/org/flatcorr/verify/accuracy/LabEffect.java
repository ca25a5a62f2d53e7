package org.flatcorr.verify.accuracy;

import org.flatcorr.base.Text;

/** A fault of a lab or a detector, at the size that has been seen in practice, and what a run should make of it. */
enum LabEffect {
    FIRST_FLAT_TRAPS(
            "The first flat fills traps",
            "traps=%s trap-scatter=30 trap-time=0 trap-release=1e6",
            0.4,
            Aim.MENDED,
            "traps"),
    ONE_PATTERN("One flat has its own pattern", "pattern-change=%s pattern-groups=0,1,0", 0.1, Aim.MENDED, "pattern"),
    TWO_PATTERNS(
            "Two flats have another pattern", "pattern-change=%s pattern-groups=0,0,1", 0.3, Aim.MENDED, "pattern"),
    ALL_PATTERNS("Each flat has its own pattern", "pattern-change=%s", 0.3, Aim.OWNED, "pattern"),
    TRAPS("All flats fill traps", "traps=%s", 0.8, Aim.OWNED, "trapping"),
    DRIFT("The lamp drifts", "lamp-drift=%s", 0.5, Aim.OWNED_OR_UNSEEN, "lamp that drifts"),
    TRAILING("Vertical trailing grows", "trailing-growth=%s", 0.2, Aim.OWNED, "trailing"),
    FAST_TRAILING("Trailing along the fast axis", "trailing-fast=%s", 0.19, Aim.INVISIBLE, "trailing"),
    TELEGRAPH("Telegraph pixels", "telegraph-pixels=%s", 0.05, Aim.OWNED, "noise in single pixels"),
    LONG_RIPPLE("A converter's long ripple", "converter-ripple=%s,8192", 8, Aim.OWNED, "converter"),
    SHORT_RIPPLE("A converter's short ripple", "converter-ripple=%s,4096", 3, Aim.OWNED, "converter"),
    DRIFT_AT_TWO_LEVELS("The lamp drifts, at two levels", "lamp-drift=%s", 0.5, Aim.MENDED, "lamp that drifts"),
    DRIFT_AT_ONE_OF_TWO(
            "The lamp drifts at one of two levels", "lamp-drift=0,0,%s", 0.5, Aim.OWNED_OR_UNSEEN, "lamp that drifts"),
    COUNT_RATE("Count-rate non-linearity, at two levels", "count-rate=%s", 1, Aim.OWNED, "count-rate");

    /** The target. */
    enum Aim {
        /** Every value is within twice its total error of the clean run's, or a warning names the cause. */
        OWNED,
        /** That, and the right values come back. */
        MENDED,
        /** As {@link #OWNED}, with the shift that the result says it cannot see allowed too. */
        OWNED_OR_UNSEEN,
        /** None: flats cannot tell it from a sound detector. */
        INVISIBLE
    }

    final String title;
    final Aim aim;
    /** Words of a warning that names the cause. */
    final String cause;

    private final String words;
    private final double size;

    LabEffect(String title, String words, double size, Aim aim, String cause) {
        this.title = title;
        this.words = words;
        this.size = size;
        this.aim = aim;
        this.cause = cause;
    }

    /** The simulator's options for a fraction of the effect's size. */
    String words(double fraction) {
        return Text.format(words, Text.format("%.3g", size * fraction).replaceAll("\\.?0+$", ""));
    }

    /** The simulator's options that the clean run shares. */
    String lamps() {
        return this == DRIFT_AT_TWO_LEVELS || this == DRIFT_AT_ONE_OF_TWO || this == COUNT_RATE
                ? "levels=1,0.3 level-flats=2,2"
                : "flats=4";
    }
}
