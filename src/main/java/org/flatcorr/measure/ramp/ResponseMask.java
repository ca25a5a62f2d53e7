package org.flatcorr.measure.ramp;

import org.flatcorr.measure.simd.PlaneParts;
import org.flatcorr.measure.survey.Saturation;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Panel;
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

    private final Panel panel;
    private final ContrastChain chain;
    private final Cube cube;
    private final double factor;
    private final int last;
    private final int[] signals;
    private final int[] lastSteps;

    /**
     * Starts the chain's {@code responsive} mask afresh. {@code cube} has yet to join the chain, and is to be compared
     * with {@code factor} times that.
     */
    ResponseMask(Panel panel, ContrastChain chain, Cube cube, double factor, ContrastWorkspace work) {
        this.panel = panel;
        this.chain = chain;
        this.cube = cube;
        this.factor = factor;
        last = cube.frames();
        signals = work.signals;
        lastSteps = work.lastSteps;
        Tile area = panel.area();
        System.arraycopy(chain.allowed, 0, chain.responsive, 0, area.size());
        chain.total.rise(1, cube.plane(1), last, cube.plane(last), area.length(), signals);
        chain.total.rise(last - 1, cube.plane(last - 1), last, cube.plane(last), area.length(), lastSteps);
    }

    /** Narrows that mask, in one tile, to the pixels within the fraction {@code spread} of its sample's median signal. */
    Tally update(int tile, int[] sample, double spread) {
        short[] nearEnd = cube.plane(last - Math.max(1, (last - 1) / 10));
        short[] atEnd = cube.plane(last);
        double whole = Spread.over(sample, i -> signals[i]).median();
        double step = Spread.over(sample, i -> lastSteps[i]).median();
        double width = Math.max(spread * whole, NOISE_SIGMAS * noise(sample, 1, signals));
        int lowest = (int) (whole - width);
        int highest = (int) (whole + width);
        int stalled = (int) Saturation.limit(step, noise(sample, last - 1, lastSteps));
        short[] allowed = chain.allowed;
        short[] responsive = chain.responsive;
        int candidates = 0;
        int defects = 0;
        int saturating = 0;
        PlaneParts parts = panel.parts();
        int cells = parts.endCell(tile) - parts.firstCell(tile);
        for (int line = parts.firstLine(tile); line < parts.endLine(tile); line++) {
            int start = line * parts.layout().stride() + parts.firstCell(tile);
            for (int i = start; i < start + cells; i++) {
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
                    panel.area().maskAround(i, responsive);
                }
            }
        }
        return new Tally(candidates - defects, saturating > MAX_SATURATING * candidates + 3);
    }

    private static boolean isRail(short count) {
        return count == Short.MAX_VALUE || count == Short.MIN_VALUE;
    }

    /**
     * The noise of {@code summed}, the signal of the chain and the cube together from one frame to the last. It is found
     * from the contrast, which has no pattern.
     */
    private double noise(int[] sample, int from, int[] summed) {
        Spread contrast = Spread.over(
                sample, i -> (1 + factor) * (cube.plane(last)[i] - cube.plane(from)[i]) - factor * summed[i]);
        return contrast.sigma() * Math.sqrt((chain.length() + 1) / (1 + factor * factor * chain.length()));
    }
}
