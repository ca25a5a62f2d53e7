package org.flatcorr.measure.simd;

import java.util.Arrays;

/**
 * A small-valued image of a tile, zero outside its mask, ready for the {@link Correlator}. A mask is one too. Whoever
 * writes its {@link #values} must say so with {@link #changed}, since their bound guards the sums against overflow.
 *
 * <p>Its box is a running sum along the line. One product with the box gives a whole side of the baseline of Hirata
 * &amp; Choi 2020, eq. 74, in place of five.
 */
public final class Residual {
    /** The lags in one side of the baseline. */
    public static final int BOX = 5;

    /** A plane, as {@link PlaneLayout} describes it. */
    public final short[] values;

    /** The sum of each value and the next {@code BOX - 1}, where {@link #hasBox}. */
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

    boolean hasBox() {
        return hasBox;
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

    /** Makes {@link #box}, unless its sums could overflow. Shifted copies keep every addition vectorized. */
    void makeBox(short[] scratch, int size) {
        if (hasBox || !boxFits()) {
            return;
        }
        int n = size - BOX;
        System.arraycopy(values, 1, scratch, 0, n);
        Shorts.add(values, scratch, box, n);
        Arrays.fill(box, n, size, (short) 0);
        System.arraycopy(box, 2, scratch, 0, n);
        Shorts.add(box, scratch, box, n);
        System.arraycopy(values, 4, scratch, 0, n);
        Shorts.add(box, scratch, box, n);
        hasBox = true;
    }

    private boolean boxFits() {
        return bound * BOX <= Short.MAX_VALUE;
    }
}
