package org.flatcorr.measure.ramp;

import org.flatcorr.measure.survey.Saturation;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.stats.Spread;

/**
 * Finds the pixels of a tile that do not respond to light as the rest do. It judges the sum of all exposures so far,
 * which is independent of the latest contrast: a cut on single exposures would trim the very noise that is measured.
 * See "Contrasts" in docs/ramp-fit.md.
 */
final class ResponseMask {
    /**
     * The mask is at least this many standard deviations wide, so that it does not cut into the noise of faint flats.
     */
    private static final double NOISE_SIGMAS = 5;

    /** A pixel this many mask widths out disturbs its neighbours too, through IPC and the BFE. */
    private static final double GROSS = 2.5;

    /** With more of a tile saturating at the very end of the range, masking it would select on the noise. */
    private static final double MAX_SATURATING = 0.015;

    /**
     * What the mask found.
     *
     * @param usable the pixels that are neither defective nor saturated
     * @param saturates whether so many fill up at the end of the range that the tile cannot be used
     */
    record Tally(int usable, boolean saturates) {}

    private final Tile tile;
    private final ContrastChain chain;
    private final Cube cube;
    private final double factor;
    private final int[] sample;
    private final int last;

    /** {@code cube} has yet to join the chain, and is to be compared with {@code factor} times that. */
    ResponseMask(Tile tile, ContrastChain chain, Cube cube, double factor, int[] sample) {
        this.tile = tile;
        this.chain = chain;
        this.cube = cube;
        this.factor = factor;
        this.sample = sample;
        last = cube.frames();
    }

    /**
     * Sets the chain's {@code responsive} mask to the pixels within the fraction {@code spread} of the median signal.
     */
    Tally update(double spread, ContrastWorkspace work) {

        short[] nearEnd = cube.plane(last - Math.max(1, (last - 1) / 10));
        short[] atEnd = cube.plane(last);
        double whole = Spread.over(sample, i -> summed(1, last, i)).median();
        double step = Spread.over(sample, i -> summed(last - 1, last, i)).median();
        double width = Math.max(spread * whole, NOISE_SIGMAS * noise(1));
        int lowest = (int) (whole - width);
        int highest = (int) (whole + width);
        int stalled = (int) Saturation.limit(step, noise(last - 1));
        short[] allowed = chain.allowed;
        short[] responsive = chain.responsive;
        System.arraycopy(allowed, 0, responsive, 0, tile.size());
        int candidates = 0;
        int defects = 0;
        int saturating = 0;
        int[] signals = work.signals;
        int[] lastSteps = work.lastSteps;
        chain.total.rise(1, cube.plane(1), last, atEnd, tile.length(), signals);
        chain.total.rise(last - 1, cube.plane(last - 1), last, atEnd, tile.length(), lastSteps);
        for (int i = 0, n = tile.length(); i < n; i++) {
            if (allowed[i] == 0) {
                continue;
            }
            candidates++;
            int signal = signals[i];
            boolean normal = signal >= lowest && signal <= highest;
            boolean railed = isRail(atEnd[i]);
            boolean full = railed || lastSteps[i] < stalled;
            if (normal && !full) {
                continue;
            }
            defects++;
            saturating += (railed ? !isRail(nearEnd[i]) : normal) ? 1 : 0;
            responsive[i] = 0;
            if (railed || normal || Math.abs(signal - whole) > GROSS * width) {
                tile.maskAround(i, responsive);
            }
        }
        return new Tally(candidates - defects, saturating > MAX_SATURATING * candidates + 3);
    }

    /** A pixel's signal between two frames, in the chain and the cube together. */
    private int summed(int from, int to, int pixel) {
        return chain.total.at(to, pixel)
                - chain.total.at(from, pixel)
                + cube.plane(to)[pixel]
                - cube.plane(from)[pixel];
    }

    private static boolean isRail(short count) {
        return count == Short.MAX_VALUE || count == Short.MIN_VALUE;
    }

    /** The noise of the total's signal from one frame to the last, found from the contrast, which has no pattern. */
    private double noise(int from) {
        int to = last;
        Spread contrast = Spread.over(
                sample, i -> (1 + factor) * (cube.plane(to)[i] - cube.plane(from)[i]) - factor * summed(from, to, i));
        return contrast.sigma() * Math.sqrt((chain.length() + 1) / (1 + factor * factor * chain.length()));
    }
}
