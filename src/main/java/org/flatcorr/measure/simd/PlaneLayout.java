package org.flatcorr.measure.simd;

import org.flatcorr.model.Kernel;

/**
 * How the pixels of a tile lie in a flat array, which is called a plane. Lines follow each other, with unused cells
 * between them. Those cells hold zero in a masked image, so a sum of products at any lag in use is one long loop, and
 * never pairs pixels across the end of a line.
 *
 * @param stride the cells from one line to the next
 */
public record PlaneLayout(int stride, int lines) {
    /**
     * The unused cells in front of each run of pixels, and so the longest lag along a line: the end of the baseline in
     * Hirata &amp; Choi 2020, eq. 74.
     */
    public static final int GAP = 10;

    /** Room for the baseline of the last pixel, and for loops that take two cells at a time. */
    private static final int SLACK = 64;

    /** The cells up to the last pixel. */
    public int length() {
        return lines * stride;
    }

    /** The cells that an array needs, with room for the longest lag. */
    public int size() {
        return (lines + Kernel.MEASURED_RADIUS) * stride + SLACK;
    }
}
