package org.flatcorr.measure.correlate;

import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.Frames;
import org.flatcorr.ramp.Region;

/**
 * Which C_abcd (Hirata &amp; Choi 2020, eq. 12) to measure.
 *
 * @param shifts the number of translations in time, by 0, 1, … frames, that are averaged (eq. 14)
 * @param radius the largest lag along x and y, in pixels
 * @param region light-sensitive pixels only
 * @param range the frames that decide the mask and the exposures' brightness; it holds all that are correlated
 * @param spread the largest fraction by which a pixel's response may differ from its surroundings'
 * @param jumpSigma the threshold for a jump in one step, in standard deviations
 */
public record CorrelationPlan(
        Frames frames, int shifts, int radius, Region region, FrameRange range, double spread, double jumpSigma) {
    /** The last frame that is correlated. */
    public int lastFrame() {
        return frames.last() + shifts - 1;
    }
}
