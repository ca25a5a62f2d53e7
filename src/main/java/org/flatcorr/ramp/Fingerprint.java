package org.flatcorr.ramp;

import java.util.HexFormat;

/** Tells one exposure from another by its noise, whatever the file's name, layout, offset or polarity. */
public final class Fingerprint {
    private static final int ROWS = 4;

    private Fingerprint() {}

    /** Sixteen hexadecimal digits from a few rows of two early frames. Results store it, so it must never change. */
    public static String of(Ramp ramp) {
        Geometry geometry = ramp.geometry();
        float[] early = new float[geometry.width()];
        float[] late = new float[geometry.width()];
        long hash = 0xcbf29ce484222325L;
        for (int i = 1; i <= ROWS; i++) {
            int y = i * geometry.height() / (ROWS + 1);
            Blocks.copy(ramp.rows(1, y, 1), early);
            Blocks.copy(ramp.rows(Math.min(3, ramp.frames()), y, 1), late);
            for (int x = 0; x < early.length; x++) {
                hash = (hash ^ Math.round(Math.abs(late[x] - early[x]))) * 0x100000001b3L;
            }
        }
        return HexFormat.of().toHexDigits(hash);
    }
}
