package org.flatcorr.measure.simd;

import java.util.Arrays;
import org.flatcorr.model.Lag;

/**
 * Sums of products Σ a(x)·b(x + Δ) between two images of one tile: the sum in Hirata &amp; Choi 2020, eq. 73, and in
 * the baseline of eq. 74. They are taken in integers, so they are exact, and no order of summing can change them. An
 * instance is for one thread.
 */
public final class Correlator {
    /** The baseline takes the lags from here to {@link PlaneLayout#GAP} on either side, along the fast axis. */
    public static final int BASELINE_START = PlaneLayout.GAP - Residual.BOX + 1;

    /** Starting a round takes as long as draining this many lanes. */
    private static final double ROUND_COST = 55;

    /** The memory that one thread's correlators work in. */
    public static final class Workspace {
        final ProductLanes lanes;
        final short[] scratch;

        /** For planes of up to this {@link PlaneLayout#size}. */
        public Workspace(int largestSize) {
            lanes = new ProductLanes(largestSize / 2 + 1);
            scratch = new short[largestSize];
        }
    }

    private final ProductLanes lanes;
    private final short[] scratch;
    private final int stride;
    private final int length;
    private final int size;
    private final int bestRounds;

    /** For the images of one tile. It is cheap to make. */
    public Correlator(PlaneLayout layout, Workspace workspace) {
        lanes = workspace.lanes;
        scratch = workspace.scratch;
        stride = layout.stride();
        length = layout.length();
        size = layout.size();
        bestRounds = bestRounds(length);
    }

    /** The number of rounds in which this many cells are summed fastest. */
    static int bestRounds(int cells) {
        return (int) Math.ceil(Math.sqrt(cells / (2 * ROUND_COST)));
    }

    /** The rounds that a 32-bit lane can take, if no product is above {@code largest} in magnitude. */
    static int mostRounds(long largest) {
        return (int) Math.max(1, Integer.MAX_VALUE / (2 * largest));
    }

    /** The first lag of the baseline's side ahead, in line {@code dy}. */
    public static Lag ahead(int dy) {
        return new Lag(BASELINE_START, dy);
    }

    /** The same for the side behind. */
    public static Lag behind(int dy) {
        return new Lag(-PlaneLayout.GAP, dy);
    }

    /** Σ a(x)·b(x + Δ). */
    public long product(Residual a, Residual b, int dx, int dy) {
        return dot(a.values, b.values, dy * stride + dx, (long) a.bound() * b.bound());
    }

    /**
     * The products at some lags, then those summed over the {@link Residual#BOX} lags from each of {@code boxes} on.
     * There are at most {@link ProductLanes#TERMS} in all.
     */
    public long[] products(Residual a, Residual b, Lag[] lags, Lag... boxes) {
        if (boxes.length > 0) {
            b.makeBox(scratch, size);
        }
        boolean boxed = boxes.length > 0 && b.hasBox();
        ProductLanes.Term[] terms = new ProductLanes.Term[lags.length + (boxed ? boxes.length : 0)];
        for (int k = 0; k < terms.length; k++) {
            Lag lag = k < lags.length ? lags[k] : boxes[k - lags.length];
            terms[k] = ProductLanes.Term.of(a.values, k < lags.length ? b.values : b.box, lag.dy() * stride + lag.dx());
        }
        long[] sums = sums(terms, (long) a.bound() * b.bound() * (boxed ? Residual.BOX : 1));
        return terms.length == lags.length + boxes.length ? sums : withBoxesByLag(a, b, sums, boxes);
    }

    /** The sum of any values inside a mask. */
    public long sum(short[] values, short[] mask) {
        return -dot(values, mask, 0, -Short.MIN_VALUE);
    }

    /** The number of pixels in a mask. */
    public int count(short[] mask) {
        return (int) dot(mask, mask, 0, 1);
    }

    /** For an image whose values are too large to be summed in a box. */
    private long[] withBoxesByLag(Residual a, Residual b, long[] first, Lag[] boxes) {
        long[] sums = Arrays.copyOf(first, first.length + boxes.length);
        for (int k = 0; k < boxes.length; k++) {
            for (int dx = 0; dx < Residual.BOX; dx++) {
                sums[first.length + k] += product(a, b, boxes[k].dx() + dx, boxes[k].dy());
            }
        }
        return sums;
    }

    private long dot(short[] a, short[] b, int offset, long largest) {
        return sums(new ProductLanes.Term[] {ProductLanes.Term.of(a, b, offset)}, largest)[0];
    }

    /** Adds the products up in 32-bit lanes, over as many rounds as {@code largest}, the largest product, allows. */
    private long[] sums(ProductLanes.Term[] terms, long largest) {
        int rounds = Math.min(mostRounds(largest), bestRounds);
        return lanes.sums(terms, rounds, (length + 2 * rounds - 1) / (2 * rounds));
    }
}
