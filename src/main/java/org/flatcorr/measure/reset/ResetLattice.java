package org.flatcorr.measure.reset;

import org.flatcorr.model.time.FrameRange;

/**
 * The grid of reset pixels in one exposure, as a sample of it shows. The pixels of the grid are called sites.
 *
 * @param frames the last frame before the reset, and the first after it
 * @param periodX the usual distance between the sites of a row
 * @param offsetX with {@code offsetY}, the commonest place of a site within the periods. Parts of the array may have
 *     others.
 * @param step the typical change of a site, in DN and rising with charge
 * @param noise that of one pixel's change, in DN
 * @param ceiling a value at which many sites end, as at a converter's limit; NaN if there is none
 */
public record ResetLattice(
        FrameRange frames,
        int periodX,
        int periodY,
        int offsetX,
        int offsetY,
        double step,
        double noise,
        double ceiling) {
    /** With a shorter period, some lines have no pixel that is free of the sites' signal. */
    public static final int SHORTEST_PERIOD = 4;

    /** Sites are taken from half the step on. With this many times the noise, fewer than 1 in 5000 fall short. */
    public static final double FAINTEST = 8;

    /** How far from a site its signal is measured: 2 pixels if that leaves a free one between the sites, else 1. */
    public int reach() {
        return Math.min(periodX, periodY) >= 6 ? 2 : 1;
    }

    /** The same grid for the opposite polarity. */
    public ResetLattice inverted() {
        return new ResetLattice(frames, periodX, periodY, offsetX, offsetY, -step, noise, -ceiling);
    }

    boolean isInPhase(int x, int y) {
        return x % periodX == offsetX && y % periodY == offsetY;
    }
}
