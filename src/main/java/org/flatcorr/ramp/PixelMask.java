package org.flatcorr.ramp;

/** The pixels that a user wants left out. Safe to ask from any thread. */
@FunctionalInterface
public interface PixelMask {
    PixelMask NONE = (x, y) -> false;

    boolean isBad(int x, int y);

    /** The first bad pixel of a row from {@code x} on, or {@code end} if there is none before that. */
    default int nextBad(int x, int y, int end) {
        int at = equals(NONE) ? end : x;
        while (at < end && !isBad(at, y)) {
            at++;
        }
        return at;
    }
}
