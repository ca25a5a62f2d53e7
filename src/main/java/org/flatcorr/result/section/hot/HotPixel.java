package org.flatcorr.result.section.hot;

import java.util.List;
import org.flatcorr.model.Detector;

/**
 * One isolated hot pixel of the darks.
 *
 * @param readings one for each frame that was sampled
 */
public record HotPixel(int x, int y, List<Reading> readings) {
    /**
     * The pixel and its surroundings at one frame, in linearized DN since the reset: medians over the darks.
     *
     * @param nearest the mean of the four nearest neighbours
     * @param diagonal the mean of the four diagonal ones
     * @param asymmetry half of what the horizontal neighbours hold more than the vertical ones
     * @param background the mean of the 16 pixels round those nine, but for any beside another bright pixel
     */
    public record Reading(float centre, float nearest, float diagonal, float asymmetry, float background) {
        /** The pixel's own signal above the background, in DN. */
        public double signal() {
            return (double) centre - background;
        }

        /** The signal of all nine pixels: what the hot pixel would show without IPC. */
        public double total() {
            return centre + 4.0 * nearest + 4.0 * diagonal - 9.0 * background;
        }

        /** The share of the total in each nearest neighbour, in %. */
        public double alpha() {
            return (nearest - background) / total() / Detector.PERCENT;
        }

        /** The share of the total in each diagonal neighbour, in %. */
        public double alphaD() {
            return (diagonal - background) / total() / Detector.PERCENT;
        }
    }

    /** The reading at the last frame, by which the pixel was selected. */
    public Reading last() {
        return readings.get(readings.size() - 1);
    }
}
