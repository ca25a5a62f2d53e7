package org.flatcorr.measure.simd;

/**
 * The 32-bit sum of some exposures of a tile, frame by frame.
 *
 * <p>A {@link Widening} gives ints that hold two pixels each, so the even and the odd pixels have sums of their own.
 *
 * <p>The sums of a band do not fit in the processor's cache, so their size sets the speed. The first exposure is
 * therefore kept as it is, in 16 bits, until a second joins it.
 */
public final class FrameSums {
    /** The bits of a fixed-point scale factor. */
    public static final int FRACTION = 16;

    /** These are all by frame number. */
    private final short[][] first;

    private final int[][] even;
    private final int[][] odd;

    /** Whether a frame's sum is still that of the first exposure alone. */
    private final boolean[] single;

    public FrameSums(int frames, int largestSize) {
        first = new short[frames + 1][largestSize];
        even = new int[frames + 1][0];
        odd = new int[frames + 1][0];
        single = new boolean[frames + 1];
    }

    public int at(int frame, int pixel) {
        return single[frame] ? first[frame][pixel] : ((pixel & 1) == 0 ? even : odd)[frame][pixel >> 1];
    }

    /** A frame of the first exposure in the sum. */
    public short[] first(int frame) {
        return first[frame];
    }

    /** Each pixel's signal from one frame to another, in this sum and in one more exposure with those two planes. */
    public void rise(int from, short[] early, int to, short[] late, int length, int[] out) {
        if (single[from]) {
            rise(first[from], first[to], early, late, length, out);
        } else {
            rise(even[from], even[to], 0, early, late, length, out);
            rise(odd[from], odd[to], 1, early, late, length, out);
        }
    }

    /** Starts a frame afresh, with the first {@code length} pixels of a plane. */
    public void start(int frame, short[] plane, int length) {
        System.arraycopy(plane, 0, first[frame], 0, length + 1);
        single[frame] = true;
    }

    /** Adds those of another plane to it. */
    public void add(int frame, short[] plane, int length, Widening scratch) {
        int n = (length + 1) / 2;
        if (single[frame]) {
            if (even[frame].length == 0) {
                even[frame] = new int[first[frame].length / 2];
                odd[frame] = new int[first[frame].length / 2];
            }
            split(scratch.toPairs(first[frame], n), even[frame], odd[frame], n);
            single[frame] = false;
        }
        accumulate(scratch.toPairs(plane, n), even[frame], odd[frame], n);
    }

    /**
     * Sets {@code out} to a plane less the scaled sum, modulo 2¹⁶. Whole frames are scaled, not steps, so the rounding
     * acts as read noise does. An overflow drops only bits that are dropped anyway.
     */
    public void contrast(int frame, short[] plane, int fixedPoint, short[] out, int length, Widening scratch) {
        int n = (length + 1) / 2;
        if (single[frame]) {
            scale(scratch.toPairs(first[frame], n), fixedPoint, n);
        } else {
            scaleAndJoin(even[frame], odd[frame], fixedPoint, scratch.pairs, n);
        }
        scratch.fromPairs(out, n);
        Shorts.subtract(plane, out, out, 2 * n);
    }

    private static void rise(short[] before, short[] after, short[] early, short[] late, int length, int[] out) {
        for (int i = 0; i < length; i++) {
            out[i] = after[i] - before[i] + late[i] - early[i];
        }
    }

    private static void rise(
            int[] before, int[] after, int parity, short[] early, short[] late, int length, int[] out) {
        for (int half = 0; half < (length + 1) / 2; half++) {
            int i = 2 * half + parity;
            out[i] = after[half] - before[half] + late[i] - early[i];
        }
    }

    private static void scale(int[] pairs, int fixedPoint, int n) {
        for (int i = 0; i < n; i++) {
            pairs[i] = ((((pairs[i] << 16) >> 16) * fixedPoint) >>> FRACTION)
                    | (((pairs[i] >> 16) * fixedPoint) & 0xffff0000);
        }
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
