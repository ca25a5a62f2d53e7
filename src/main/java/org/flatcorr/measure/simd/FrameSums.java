package org.flatcorr.measure.simd;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.ShortBuffer;

/**
 * The 32-bit sum of some exposures of a tile, frame by frame.
 *
 * <p>Java 17 vectorizes no loop that converts between shorts and ints. So planes pass through a buffer and come out as
 * ints that hold two pixels each, and the even and the odd pixels have sums of their own.
 */
public final class FrameSums {
    /** The bits of a fixed-point scale factor. */
    public static final int FRACTION = 16;

    /** The buffer that one thread converts through. */
    public static final class Staging {
        private final ShortBuffer shorts;
        private final IntBuffer ints;
        private final int[] pairs;

        public Staging(int largestSize) {
            pairs = new int[largestSize / 2];
            ByteBuffer bytes =
                    ByteBuffer.allocateDirect(Integer.BYTES * pairs.length).order(ByteOrder.LITTLE_ENDIAN);
            shorts = bytes.asShortBuffer();
            ints = bytes.asIntBuffer();
        }
    }

    private final int[][] even;
    private final int[][] odd;

    public FrameSums(int frames, int largestSize) {
        // Both are indexed by frame number.
        even = new int[frames + 1][largestSize / 2];
        odd = new int[frames + 1][largestSize / 2];
    }

    public int at(int frame, int pixel) {
        return ((pixel & 1) == 0 ? even : odd)[frame][pixel >> 1];
    }

    /** Each pixel's signal from one frame to another, in this sum and in one more exposure with those two planes. */
    public void rise(int from, short[] early, int to, short[] late, int length, int[] out) {
        for (int parity = 0; parity < 2; parity++) {
            int[] before = (parity == 0 ? even : odd)[from];
            int[] after = (parity == 0 ? even : odd)[to];
            for (int half = 0; half < (length + 1) / 2; half++) {
                int i = 2 * half + parity;
                out[i] = after[half] - before[half] + late[i] - early[i];
            }
        }
    }

    /** Adds the first {@code length} pixels of a plane to a frame, or if {@code afresh} starts the frame with them. */
    public void add(int frame, short[] plane, boolean afresh, int length, Staging scratch) {
        int n = (length + 1) / 2;
        scratch.shorts.put(0, plane, 0, 2 * n);
        scratch.ints.get(0, scratch.pairs, 0, n);
        if (afresh) {
            split(scratch.pairs, even[frame], odd[frame], n);
        } else {
            accumulate(scratch.pairs, even[frame], odd[frame], n);
        }
    }

    /**
     * Sets {@code out} to a plane less the scaled sum, modulo 2¹⁶. Whole frames are scaled, not steps, so the rounding
     * acts as read noise does. An overflow drops only bits that are dropped anyway.
     */
    public void contrast(int frame, short[] plane, int fixedPoint, short[] out, int length, Staging scratch) {
        int n = (length + 1) / 2;
        scale(frame, fixedPoint, out, n, scratch);
        Shorts.subtract(plane, out, out, 2 * n);
    }

    /** Sets {@code out} to a frame of the sum, modulo 2¹⁶. */
    public void lowBits(int frame, short[] out, int length, Staging scratch) {
        scale(frame, 1 << FRACTION, out, (length + 1) / 2, scratch);
    }

    private void scale(int frame, int fixedPoint, short[] out, int n, Staging scratch) {
        scaleAndJoin(even[frame], odd[frame], fixedPoint, scratch.pairs, n);
        scratch.ints.put(0, scratch.pairs, 0, n);
        scratch.shorts.get(0, out, 0, 2 * n);
    }

    private static void split(int[] pairs, int[] even, int[] odd, int n) {
        for (int i = 0; i < n; i++) {
            even[i] = (pairs[i] << 16) >> 16;
            odd[i] = pairs[i] >> 16;
        }
    }

    private static void accumulate(int[] pairs, int[] even, int[] odd, int n) {
        for (int i = 0; i < n; i++) {
            even[i] += (pairs[i] << 16) >> 16;
            odd[i] += pairs[i] >> 16;
        }
    }

    private static void scaleAndJoin(int[] even, int[] odd, int fixedPoint, int[] pairs, int n) {
        for (int i = 0; i < n; i++) {
            pairs[i] = ((even[i] * fixedPoint) >>> FRACTION) | ((odd[i] * fixedPoint) & 0xffff0000);
        }
    }
}
