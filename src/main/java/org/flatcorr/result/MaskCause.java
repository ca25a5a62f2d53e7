package org.flatcorr.result;

/** Why a pixel was left out. Its code is its value in the mask image, in which a pixel that was used is 0. */
public enum MaskCause {
    OUTSIDE(1, "outside", "reference pixels, their neighbours, or outside the region"),
    GIVEN(2, "given", "given as bad, by the user or the files"),
    NOISY(3, "noisy", "noisy in a dark: telegraph, hot or hit"),
    RAIL(4, "rail", "undefined, or at a limit of the converter"),
    RESPONSE(5, "response", "dead, hot or saturating in the flats"),
    JUMP(6, "jump", "a jump in a flat"),
    HALO(7, "halo", "a broad event in a flat, such as a snowball"),
    REJECTED(8, "rejected", "in a part that could not be measured");

    private final byte code;
    private final String key;
    private final String words;

    MaskCause(int code, String key, String words) {
        this.code = (byte) code;
        this.key = key;
        this.words = words;
    }

    public byte code() {
        return code;
    }

    /** Its name in {@code summary.json}. */
    public String key() {
        return key;
    }

    public String words() {
        return words;
    }
}
