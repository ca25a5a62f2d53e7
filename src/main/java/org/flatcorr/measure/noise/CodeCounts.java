package org.flatcorr.measure.noise;

import java.util.Arrays;

/**
 * How often each channel's converter gave each of its codes. Even and odd rows are counted apart: they share the codes'
 * widths and no noise. An instance is for one thread.
 */
public final class CodeCounts {
    public static final int CODES = 65536;

    /** Darks reach few codes, so the counts are kept in pages that are made when first needed. */
    private static final int PAGE_BITS = 11;

    private static final int PAGE = 1 << PAGE_BITS;

    private static final int RUN = 128;

    /** By channel, by parity of the row, by page and by code. */
    private final long[][][][] pages;

    CodeCounts(int channels) {
        pages = new long[channels][2][CODES / PAGE][];
    }

    /** Counts the values of row {@code y} in all frames. They may be negated. Undefined ones count as code 0. */
    void add(float[][] frames, int y, ReadOrder order) {
        if (order.isAlongX()) {
            for (int channel = 0; channel < pages.length; channel++) {
                add(frames, order.start(channel), order.end(channel), pages[channel][y % 2]);
            }
        } else {
            add(frames, 0, order.geometry().width(), pages[order.channelAt(y)][y % 2]);
        }
    }

    /** A pixel's codes lie close together, so taking a few pixels through all frames keeps their counts in the cache. */
    private static void add(float[][] frames, int from, int to, long[][] counts) {
        for (int start = from; start < to; start += RUN) {
            int end = Math.min(to, start + RUN);
            for (float[] row : frames) {
                for (int x = start; x < end; x++) {
                    int code = Math.abs((int) row[x]);
                    page(counts, code >> PAGE_BITS)[code & (PAGE - 1)]++;
                }
            }
        }
    }

    private static long[] page(long[][] counts, int page) {
        if (counts[page] == null) {
            counts[page] = new long[PAGE];
        }
        return counts[page];
    }

    void add(CodeCounts other) {
        for (int channel = 0; channel < pages.length; channel++) {
            for (int half = 0; half < 2; half++) {
                for (int page = 0; page < CODES / PAGE; page++) {
                    long[] theirs = other.pages[channel][half][page];
                    if (theirs != null) {
                        long[] own = page(pages[channel][half], page);
                        Arrays.setAll(own, i -> own[i] + theirs[i]);
                    }
                }
            }
        }
    }

    public int channels() {
        return pages.length;
    }

    /** The counts by stored code, in the even ({@code half} 0) or the odd rows. The two rails have none. */
    public double[] counts(int channel, int half) {
        double[] counts = new double[CODES];
        for (int code = 1; code < CODES; code++) {
            long[] page = pages[channel][half][code >> PAGE_BITS];
            counts[code] = page == null ? 0 : (double) page[code & (PAGE - 1)];
        }
        return counts;
    }
}
