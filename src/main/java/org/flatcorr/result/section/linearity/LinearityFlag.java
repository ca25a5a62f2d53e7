package org.flatcorr.result.section.linearity;

/** What there is to know of a pixel's correction. A pixel may have several flags, each a bit of the plane FLAGS. */
public enum LinearityFlag {
    UNSATURATED(1, "No flat filled it, so it has no saturation level."),
    NOT_FITTED(2, "It has the shared curve, no terms of its own and no range."),
    DEAD(4, "It does not respond to light."),
    HOT(8, "In the darks it gains over a tenth of what the brightest flats do."),
    UNUSUAL(16, "Its curve is far from those of the others, and its terms were shrunk less."),
    POOR_FIT(32, "Many of its steps lie off the curve, or its terms were cut to keep it rising."),
    LEFT_OUT(64, "It is a reference pixel, is masked, or lies outside the region."),
    UNDEFINED(128, "It has no bias, since its values are undefined.");

    private final int bit;
    private final String meaning;

    LinearityFlag(int bit, String meaning) {
        this.bit = bit;
        this.meaning = meaning;
    }

    public int bit() {
        return bit;
    }

    public String meaning() {
        return meaning;
    }

    public boolean isIn(int flags) {
        return (flags & bit) != 0;
    }
}
