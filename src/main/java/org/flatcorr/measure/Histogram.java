package org.flatcorr.measure;

import java.util.Arrays;

/**
 * Quantiles of the integers in a tile. Each integer counts as spread evenly over ±0.5, so that quantiles do not move in
 * steps. An instance is for one thread.
 */
final class Histogram {
    private static final int FULL = 1 << 15;

    /** The running total of the bins: {@code below[k]} values are less than {@code k - half}. */
    private final int[] below = new int[2 * FULL + 1];

    private short[] values = new short[0];
    private int length;
    private int total;
    private int half;

    /**
     * Takes the first {@code cells} values, of which all but {@code used} are masked, and so zero.
     *
     * @param reach a guess of how far from zero the quantiles lie; a wrong one costs only time
     */
    void load(short[] image, int cells, int used, int reach) {
        values = image;
        length = cells;
        total = used;
        count(Math.min(FULL, Math.max(4, reach)));
    }

    /** The value below which the fraction {@code p} lies. */
    double quantile(double p) {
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

    /** Σ value^power, for a power of 0, 1 or 2, over the values from low to high, which lie between two quantiles. */
    double moment(int power, int low, int high) {
        long sum = 0;
        for (int value = low; value <= high; value++) {
            long count = (long) below[value + half + 1] - below[value + half];
            sum += power == 0 ? count : power == 1 ? count * value : count * value * value;
        }
        return (double) sum;
    }

    private void count(int newHalf) {
        half = newHalf;
        Arrays.fill(below, 0, 2 * half + 1, 0);
        tally(values, length, half, below);
        below[half + 1] -= length - total;
        for (int k = 1; k <= 2 * half; k++) {
            below[k] += below[k - 1];
        }
    }

    private static void tally(short[] values, int length, int half, int[] bins) {
        int width = 2 * half;
        for (int i = 0; i < length; i++) {
            int bin = values[i] + half;
            if (bin >= 0 && bin < width) {
                bins[bin + 1]++;
            } else if (bin < 0) {
                bins[0]++;
            }
        }
    }
}
