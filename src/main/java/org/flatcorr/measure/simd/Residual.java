package org.flatcorr.measure.simd;

/**
 * A small-valued image of a tile, zero outside its mask, ready for the {@link Correlator}. A mask is one too. Whoever
 * writes its {@link #values} must say so with {@link #changed}, since their bound guards the sums against overflow.
 *
 * <p>Its box holds, for each pixel, the sum of the pixels in its baseline (Hirata &amp; Choi 2020, eq. 74). One product
 * with the box then stands for ten.
 */
public final class Residual {
    /** The lags in one side of the baseline. */
    static final int SIDE_LAGS = 5;

    /** The lags in the whole baseline. */
    public static final int BOX = 2 * SIDE_LAGS;

    /** The cells of one side, and where the two sides start, counted from the baseline's first cell. */
    private static final int[] SIDE = {0, 1, 2, 3, 4};

    private static final int[] SIDES = {0, PlaneLayout.GAP + Correlator.BASELINE_START};

    /** A plane, as {@link PlaneLayout} describes it. */
    public final short[] values;

    /** The sum over each baseline, in the cell at which it starts. It is valid where {@link #hasBox}. */
    final short[] box;

    private int bound = 1;
    private boolean hasBox;

    public Residual(int size) {
        this(new short[size]);
    }

    /** An image that shares the memory of its box with others, and so must {@link #forgetBox} when they take it. */
    public Residual(short[] box) {
        values = new short[box.length];
        this.box = box;
    }

    public void forgetBox() {
        hasBox = false;
    }

    /** No value is larger in magnitude. */
    public int bound() {
        return bound;
    }

    /** Says that the values were rewritten, and that none is larger in magnitude than {@code largest}. */
    public void changed(int largest) {
        bound = Math.max(1, Math.min(largest, Short.MAX_VALUE));
        hasBox = false;
    }

    /** Becomes a + b; either may be this. */
    public void setSum(Residual a, Residual b, int size) {
        boolean boxes = a.hasBox && b.hasBox;
        Shorts.add(a.values, b.values, values, size);
        changed(a.bound + b.bound);
        if (boxes && boxFits()) {
            Shorts.add(a.box, b.box, box, size);
            hasBox = true;
        }
    }

    public void setCopy(Residual other, int size) {
        System.arraycopy(other.values, 0, values, 0, size);
        changed(other.bound);
    }

    /** Makes {@link #box}, unless its sums could overflow. It says whether there is one. */
    boolean makeBox(char[] scratch, int size) {
        if (!hasBox && boxFits()) {
            int boxes = size - 2 * PlaneLayout.GAP;
            ShiftedSums.ofFive(values, SIDE, scratch, boxes + SIDES[1]);
            ShiftedSums.ofTwo(scratch, SIDES, box, boxes);
            hasBox = true;
        }
        return hasBox;
    }

    private boolean boxFits() {
        return bound * BOX <= Short.MAX_VALUE;
    }
}
