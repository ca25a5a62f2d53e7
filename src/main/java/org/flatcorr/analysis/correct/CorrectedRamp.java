package org.flatcorr.analysis.correct;

/** Where a corrected ramp goes. Several threads call it at once, each for rows of its own. */
public interface CorrectedRamp {
    /** Takes whole rows of the array from {@code y} on, one after the other, of a frame that counts from 1. */
    void rows(int frame, int y, float[] values);

    /** Takes, for the same rows, the frame from which each pixel is saturated, or 0. */
    void saturation(int y, short[] firstFrames);
}
