package org.flatcorr.measure.simd;

import java.util.Arrays;
import java.util.Objects;

/**
 * Quantiles of the integers in a tile. Each integer counts as spread evenly over ±0.5, so that quantiles do not move in
 * steps, which would bias the medians and inter-quartile variances of Hirata &amp; Choi 2020, section 5.1. An instance
 * is for one thread.
 */
public final class Histogram {
    /** The number of some values, their sum, and the sum of their squares. Mean and variance are NaN for none. */
    public record Moments(long count, long sum, long squares) {
        public double mean() {
            return sum / (double) count;
        }

        public double variance() {
            return squares / (double) count - mean() * mean();
        }
    }

    /** The 16-bit values lie within this distance of zero. */
    private static final int FULL = 1 << 15;

    /** A bin for every 16-bit value, so that counting needs no test. Only the bins near zero are ever in cache. */
    private final int[] bins = new int[2 * FULL];

    /** The running total of the bins: {@code below[k]} values are less than {@code k - half}. */
    private final int[] below = new int[2 * FULL + 1];

    private final int[] zeros = new int[FULL];
    private short[] values = new short[0];
    private int length;
    private int total;

    /** The window of values that {@link #below} covers is −half to half − 1. It widens when a quantile lies outside. */
    private int half;

    /**
     * Takes the first {@code cells} values, of which all but {@code used} are masked, and so zero.
     *
     * @param reach a guess of how far from zero the quantiles lie; a wrong one costs only time
     */
    public void load(short[] image, int cells, int used, int reach) {
        values = image;
        length = cells;
        total = used;
        count(Math.min(FULL, Math.max(4, reach)));
    }

    /** The value below which the fraction {@code p} lies, for 0 &lt; p &lt; 1 and at least one value. */
    public double quantile(double p) {
        double rank = p * total;
        while (rank <= below[0] || rank >= below[2 * half]) {
            count(Math.min(FULL, 4 * half));
        }
        int low = 0;
        int high = 2 * half;
        while (high - low > 1) {
            int middle = (low + high) >>> 1;
            if (below[middle] <= rank) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low - half - 0.5 + (rank - below[low]) / (below[high] - below[low]);
    }

    /** The moments of the values from low to high, both included. Those must lie between two quantiles asked for. */
    public Moments moments(int low, int high) {
        long sum = 0;
        long squares = 0;
        for (int value = low; value <= high; value++) {
            long part = ((long) below[value + half + 1] - below[value + half]) * value;
            sum += part;
            squares += part * value;
        }
        return new Moments(Math.max(0, below[high + half + 1] - below[low + half]), sum, squares);
    }

    /** Counts the values anew, for a window of this half-width. It leaves {@link #bins} empty for the next image. */
    private void count(int newHalf) {
        half = newHalf;
        tally(values, length, bins);
        bins[0] -= length - total;
        int inside = 0;
        for (int k = 0; k < 2 * half; k++) {
            int bin = (k - half) & (2 * FULL - 1);
            inside += bins[bin];
            bins[bin] = 0;
            below[k + 1] = inside;
        }
        int lower = emptyTails(total - inside);
        below[0] = 0;
        for (int k = 0; k <= 2 * half; k++) {
            below[k] += lower;
        }
    }

    /** Empties the bins of the values beyond ±half, in ever longer stretches outwards, and counts the low ones. */
    private int emptyTails(int outside) {
        int lower = 0;
        int upper = 0;
        for (int from = half; lower + upper < outside; from *= 2) {
            int to = Math.min(FULL, 2 * from);
            upper += empty(from, to);
            lower += empty(2 * FULL - to, 2 * FULL - from);
        }
        return lower;
    }

    private int empty(int from, int to) {
        int sum = 0;
        for (int bin = from; bin < to; bin++) {
            int skipped = bins[bin] != 0 ? 0 : Arrays.mismatch(bins, bin, to, zeros, 0, to - bin);
            if (skipped < 0) {
                break;
            }
            bin += skipped;
            sum += bins[bin];
            bins[bin] = 0;
        }
        return sum;
    }

    static void tally(short[] values, int length, int[] bins) {
        // Known bounds let the compiler drop the check in the loop.
        Objects.checkIndex(0xffff, bins.length);
        for (int i = 0; i < length; i++) {
            bins[values[i] & 0xffff]++;
        }
    }
}
