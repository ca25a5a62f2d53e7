package org.flatcorr.ramp;

/** The pixels that a user wants left out. Safe to ask from any thread. */
@FunctionalInterface
public interface PixelMask {
    PixelMask NONE = (x, y) -> false;

    boolean isBad(int x, int y);
}
