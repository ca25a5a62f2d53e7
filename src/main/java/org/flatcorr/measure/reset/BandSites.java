package org.flatcorr.measure.reset;

import java.util.Arrays;

/**
 * The measured sites of one band of one exposure, from which the spoilt ones are clipped.
 *
 * <p>A hot or dead pixel or a cosmic ray changes a site's own signal, or a neighbour's as a share of it. Each is compared with the median of the
 * site's own block, so that a part of the array whose IPC really differs is kept. An instance is for one thread.
 */
final class BandSites {
    private static final double CLIP_SIGMA = 5;

    /** The least spread, as a share of the signal, so that data without noise are not clipped for their rounding. */
    private static final double LEAST_SIGMA = 2e-5;

    /** A block with fewer sites takes the band's median. */
    private static final int FEWEST = 3;

    private static final int WIDTH = SiteSums.LAGS.size();

    /** The site's own place among the lags. */
    private static final int CENTRE = SiteSums.CORE / 2;

    private final RobustNoise noise = new RobustNoise();
    private float[] signals = new float[WIDTH];
    private int[] blocks = new int[1];
    private boolean[] insideChannel = new boolean[1];
    private int count;

    void clear() {
        count = 0;
    }

    /** Measures a site and keeps it, unless one of its pixels is undefined. */
    boolean add(SitePatch patch, int site, int block, boolean inside) {
        if (count == blocks.length) {
            signals = Arrays.copyOf(signals, 2 * count * WIDTH);
            blocks = Arrays.copyOf(blocks, 2 * count);
            insideChannel = Arrays.copyOf(insideChannel, 2 * count);
        }
        blocks[count] = block;
        insideChannel[count] = inside;
        boolean defined = patch.measure(site, signals, count * WIDTH);
        count += defined ? 1 : 0;
        return defined;
    }

    int count() {
        return count;
    }

    /** Adds the sound sites to the sums, and returns their number. */
    int addSoundTo(SiteSums sums, double step) {
        if (count == 0) {
            return 0;
        }
        int[] order = inOrderOfBlocks();
        int[] starts = startsOfBlocks(order);
        boolean[] spoilt = new boolean[count];
        float[] values = new float[count];
        for (int lag = 0; lag < WIDTH; lag++) {
            fill(lag, order, values);
            subtractMedians(values, starts);
            double sigma = Math.max(LEAST_SIGMA * (lag == CENTRE ? step : 1), noise.sigma(values, count, 0.5));
            for (int block = 1; block < starts.length; block++) {
                flag(values, starts[block - 1], starts[block], (float) (CLIP_SIGMA * sigma), spoilt);
            }
        }
        return addTo(sums, order, spoilt);
    }

    private int addTo(SiteSums sums, int[] order, boolean[] spoilt) {
        int sound = 0;
        for (int i = 0; i < count; i++) {
            if (!spoilt[i]) {
                sums.addSite(blocks[order[i]], signals, order[i] * WIDTH, insideChannel[order[i]]);
                sound++;
            }
        }
        return sound;
    }

    /** A counting sort. */
    private int[] inOrderOfBlocks() {
        int first = blocks[0];
        int last = first;
        for (int i = 0; i < count; i++) {
            first = Math.min(first, blocks[i]);
            last = Math.max(last, blocks[i]);
        }
        int[] next = new int[last - first + 2];
        for (int i = 0; i < count; i++) {
            next[blocks[i] - first + 1]++;
        }
        for (int block = 1; block < next.length; block++) {
            next[block] += next[block - 1];
        }
        int[] order = new int[count];
        for (int i = 0; i < count; i++) {
            order[next[blocks[i] - first]++] = i;
        }
        return order;
    }

    /** Where each block's sites begin in the order, and then their number. */
    private int[] startsOfBlocks(int[] order) {
        int[] starts = new int[count + 1];
        int found = 1;
        for (int i = 1; i < count; i++) {
            if (blocks[order[i]] != blocks[order[i - 1]]) {
                starts[found++] = i;
            }
        }
        starts[found] = count;
        return Arrays.copyOf(starts, found + 1);
    }

    /** The shares are of the site's own signal. The noise of all nine together would make the clipping lopsided. */
    private void fill(int lag, int[] order, float[] values) {
        for (int i = 0; i < count; i++) {
            float own = signals[order[i] * WIDTH + CENTRE];
            values[i] = lag == CENTRE ? own : signals[order[i] * WIDTH + lag] / own;
        }
    }

    private void subtractMedians(float[] values, int[] starts) {
        float ofBand = ninther(values, 0, count);
        for (int block = 1; block < starts.length; block++) {
            int from = starts[block - 1];
            int sites = starts[block] - from;
            float median = sites < FEWEST ? ofBand : ninther(values, from, sites);
            for (int i = from; i < from + sites; i++) {
                values[i] -= median;
            }
        }
    }

    /** Tukey's ninther: the median of three medians of three evenly spread values. It is many times faster than a median. */
    private static float ninther(float[] values, int from, int length) {
        return middle(third(values, from, length, 0), third(values, from, length, 1), third(values, from, length, 2));
    }

    private static float third(float[] values, int from, int length, int part) {
        return middle(
                values[from + part * length / 9],
                values[from + (part + 3) * length / 9],
                values[from + (part + 6) * length / 9]);
    }

    private static float middle(float a, float b, float c) {
        return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    }

    /** Flags a block's outliers. If they are half of its sites or more, its median may be one of them, and all go. */
    private static void flag(float[] deviations, int from, int to, float limit, boolean[] spoilt) {
        int outliers = 0;
        for (int i = from; i < to; i++) {
            if (!(Math.abs(deviations[i]) <= limit)) {
                spoilt[i] = true;
                outliers++;
            }
        }
        if (2 * outliers >= to - from) {
            Arrays.fill(spoilt, from, to, true);
        }
    }
}
