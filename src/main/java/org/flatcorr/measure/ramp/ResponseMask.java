package org.flatcorr.measure.ramp;

import java.util.Optional;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.stats.Spread;

/**
 * Finds the pixels of a tile that do not respond to light as the rest do. It judges the sum of all exposures so far,
 * which is independent of the latest contrast: a cut on single exposures would trim the very noise that is measured.
 */
final class ResponseMask {
    private static final double NOISE_SIGMAS = 5;

    /** A pixel this many mask widths out disturbs its neighbours too, through IPC and the BFE. */
    private static final double GROSS = 2.5;

    /** A pixel whose last step falls short by this fraction has saturated. */
    private static final double STALLED = 0.3;

    /** With more of a tile saturating at the very end of the range, masking it would select on the noise. */
    private static final double MAX_SATURATING = 0.015;

    private ResponseMask() {}

    /**
     * Sets the chain's {@code responsive} mask and its count of usable pixels, or rejects the tile. {@code cube} has
     * yet to join the chain's total, and is to be compared with {@code factor} times that.
     */
    static void update(
            Tile tile, ContrastChain chain, Cube cube, double factor, int[] sample, double spread, int[][] scratch) {
        int last = cube.planes().length - 1;

        short[] nearEnd = cube.planes()[last - Math.max(1, last / 10)];
        short[] atEnd = cube.planes()[last];
        double whole = Spread.over(sample, i -> summed(chain, cube, 0, last, i)).median();
        double step =
                Spread.over(sample, i -> summed(chain, cube, last - 1, last, i)).median();
        double width = Math.max(spread * whole, NOISE_SIGMAS * noise(chain, cube, 0, factor, sample));
        int lowest = (int) (whole - width);
        int highest = (int) (whole + width);
        int stalled =
                (int) (step - Math.max(STALLED * step, NOISE_SIGMAS * noise(chain, cube, last - 1, factor, sample)));
        short[] allowed = chain.allowed;
        short[] responsive = chain.responsive;
        System.arraycopy(allowed, 0, responsive, 0, tile.size());
        int candidates = 0;
        int defects = 0;
        int saturating = 0;
        int[] signals = scratch[0];
        int[] lastSteps = scratch[1];
        chain.total.rise(0, last, cube, tile.length(), signals);
        chain.total.rise(last - 1, last, cube, tile.length(), lastSteps);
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
        chain.usable = candidates - defects;
        if (saturating > MAX_SATURATING * candidates + 3) {
            chain.rejection = Optional.of(Rejection.SATURATED);
        }
    }

    /** A pixel's signal between two frames, in the chain and the cube together. */
    private static int summed(ContrastChain chain, Cube cube, int from, int to, int pixel) {
        return chain.total.at(to, pixel)
                - chain.total.at(from, pixel)
                + cube.planes()[to][pixel]
                - cube.planes()[from][pixel];
    }

    private static boolean isRail(short count) {
        return count == Short.MAX_VALUE || count == Short.MIN_VALUE;
    }

    /** The noise of the total's signal from one frame to the last, found from the contrast, which has no pattern. */
    private static double noise(ContrastChain chain, Cube cube, int from, double factor, int[] sample) {
        int to = cube.planes().length - 1;
        Spread contrast = Spread.over(
                sample,
                i -> (1 + factor) * (cube.planes()[to][i] - cube.planes()[from][i])
                        - factor * summed(chain, cube, from, to, i));
        return contrast.sigma() * Math.sqrt((chain.length + 1) / (1 + factor * factor * chain.length));
    }
}
