package org.flatcorr.measure.simd;

/**
 * The arithmetic of {@link Shorts} on a whole plane, with constants that differ between its {@link PlaneParts}. They
 * are spread out into planes of their own, so that the loops stay long. An instance is for one thread.
 */
public final class SplitShorts {
    private final short[] first;
    private final short[] second;

    /** For planes of up to this {@link PlaneLayout#size}. */
    public SplitShorts(int largestSize) {
        first = new short[largestSize];
        second = new short[largestSize];
    }

    /** Sets {@code out} to a − b less its part's centre inside the mask, and to 0 outside. */
    public void maskedDifference(PlaneParts parts, short[] a, short[] b, int[] centres, short[] mask, short[] out) {
        int size = parts.layout().size();
        if (parts.count() == 1) {
            Shorts.maskedDifference(a, b, centres[0], mask, out, size);
        } else {
            Shorts.subtract(a, b, out, size);
            maskedShift(parts, out, centres, mask, out);
        }
    }

    /** Sets {@code out} to the values less their part's centre inside the mask, and to 0 outside. */
    public void maskedShift(PlaneParts parts, short[] values, int[] centres, short[] mask, short[] out) {
        int size = parts.layout().size();
        if (parts.count() == 1) {
            Shorts.maskedShift(values, centres[0], mask, out, size);
        } else {
            parts.fill(centres, first);
            Shorts.maskedDifference(values, first, 0, mask, out, size);
        }
    }

    /** Sets {@code flags} to the sign bit where a value is outside its part's limits, and else to 0. */
    public void flagOutside(PlaneParts parts, short[] values, int[] low, int[] high, short[] flags) {
        int length = parts.layout().length();
        if (allEqual(low) && allEqual(high)) {
            Shorts.flagOutside(values, low[0], high[0], flags, length);
        } else {
            parts.fill(low, first);
            parts.fill(high, second);
            Shorts.flagOutside(values, first, second, flags, length);
        }
    }

    private static boolean allEqual(int[] values) {
        for (int value : values) {
            if (value != values[0]) {
                return false;
            }
        }
        return true;
    }
}
