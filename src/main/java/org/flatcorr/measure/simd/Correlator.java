package org.flatcorr.measure.simd;

import org.flatcorr.model.Lag;

/**
 * Sums of products Σ a(x)·b(x + Δ) between two images of one tile: the sum in Hirata &amp; Choi 2020, eq. 73, and in
 * the baseline of eq. 74. They are taken in integers, so they are exact, and no order of summing can change them. An
 * instance is for one thread.
 */
public final class Correlator {
    /** The baseline takes the lags from here to {@link PlaneLayout#GAP} on either side, along the fast axis. */
    public static final int BASELINE_START = PlaneLayout.GAP - Residual.SIDE_LAGS + 1;

    /** The memory that one thread's correlators work in. */
    public static final class Workspace {
        final ProductLanes lanes = new ProductLanes();
        final char[] scratch;

        /** For planes of up to this {@link PlaneLayout#size}. */
        public Workspace(int largestSize) {
            scratch = new char[largestSize];
        }
    }

    /** The plane as a single part. */
    final SplitCorrelator whole;

    /** For the images of one tile. It is cheap to make. */
    public Correlator(PlaneLayout layout, Workspace workspace) {
        whole = new SplitCorrelator(PlaneParts.whole(layout), workspace);
    }

    /**
     * The products at one or more lags, and then those summed over the baseline of each line dy in {@code baselines}.
     * There are at most {@link ProductLanes#TERMS} in all.
     */
    public long[] products(Residual a, Residual b, Lag[] lags, int... baselines) {
        return whole.products(a, b, lags, baselines)[0];
    }

    /** The sum of any values inside a mask. */
    public long sum(short[] values, short[] mask) {
        return whole.sum(values, mask)[0];
    }

    /** The sum of an image inside its mask, and then that of its squares. */
    public long[] sumAndSquares(Residual image, short[] mask) {
        return whole.sumAndSquares(image, mask)[0];
    }

    /** The number of pixels in a mask. */
    public int count(short[] mask) {
        return whole.count(mask)[0];
    }
}
