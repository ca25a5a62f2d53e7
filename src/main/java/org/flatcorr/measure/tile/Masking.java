package org.flatcorr.measure.tile;

import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Region;

/**
 * Which pixels are used.
 *
 * @param active the light-sensitive pixels
 * @param bad those that the user wants left out
 * @param spread the largest fraction by which a pixel's response may differ from the median; 10% in Hirata
 *     &amp; Choi 2020, section 5.1
 * @param jumpSigma the ramp fit's threshold for a jump in one step, in standard deviations
 */
public record Masking(Region active, PixelMask bad, double spread, double jumpSigma) {
    /** The light-sensitive pixels but for the outermost, which IPC couples to reference pixels. */
    public Region inner() {
        return new Region(active.x() + 1, active.y() + 1, active.width() - 2, active.height() - 2);
    }
}
