package org.flatcorr.result.section;

import java.util.List;
import org.flatcorr.stats.Estimate;

/**
 * The hot pixels of the darks, and their IPC against signal. The detector's values and maps are among the result's
 * columns.
 *
 * @param frames the frames that were sampled, from 1; each pixel has a reading for each
 * @param trend a point for each of those frames; none if there are too few pixels
 */
public record HotPixels(List<Integer> frames, List<HotPixel> pixels, List<Point> trend) {
    /**
     * The hot pixels together at one frame.
     *
     * @param signal their median signal, in DN
     * @param alpha their IPC, in %
     */
    public record Point(int frame, double signal, Estimate alpha) {}
}
