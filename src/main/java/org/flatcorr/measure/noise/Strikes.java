package org.flatcorr.measure.noise;

import java.util.Arrays;
import org.flatcorr.ramp.Geometry;

/**
 * Where cosmic rays struck in one dark, and when. IPC gives a struck pixel's neighbours jumps that are too small to find
 * one by one, yet large enough to raise the total noise. Threads may mark different pixels.
 */
final class Strikes {
    /** Given for a pixel that no strike touches. */
    static final int NONE = -1;

    /** A pixel that leaps again and again is hot or switching, and not struck. */
    private static final char OFTEN = Character.MAX_VALUE;

    private final int width;
    private final int height;

    /** For each pixel, 1 more than the step of its leap; 0 for none. */
    private final char[] steps;

    private final char[] blank;

    Strikes(Geometry geometry) {
        width = geometry.width();
        height = geometry.height();
        blank = new char[width];
        steps = new char[width * height];
    }

    void clear() {
        Arrays.fill(steps, (char) 0);
    }

    /** Notes a leap, in the order of the steps. One that falls within a mean of reads takes two steps. */
    void mark(int pixel, int step) {
        if (steps[pixel] == 0) {
            steps[pixel] = (char) (step + 1);
        } else if (steps[pixel] != step) {
            steps[pixel] = OFTEN;
        }
    }

    /** The first column from {@code from} on that has a mark, or the width. */
    private int next(int row, int from) {
        int gap = Arrays.mismatch(steps, row * width + from, (row + 1) * width, blank, from, width);
        return gap < 0 ? width : from + gap;
    }

    /** For each pixel of a row, the step in which one of its eight neighbours was struck, or {@link #NONE}. */
    void beside(int y, int[] out) {
        Arrays.fill(out, NONE);
        for (int row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
            for (int x = next(row, 0); x < width; x = next(row, x + 1)) {
                int mark = steps[row * width + x];
                if (mark != OFTEN) {
                    for (int near = Math.max(0, x - 1); near <= Math.min(width - 1, x + 1); near++) {
                        out[near] = near == x && row == y ? out[near] : mark - 1;
                    }
                }
            }
        }
    }
}
