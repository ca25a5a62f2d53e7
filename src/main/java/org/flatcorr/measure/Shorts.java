package org.flatcorr.measure;

/**
 * Whole-array arithmetic modulo 2¹⁶. A mask holds −1 where a pixel is used and 0 elsewhere.
 *
 * <p>Each loop is small, has one element type and one index, and has no branch, because Java 17 vectorizes nothing
 * else. Do not merge them without running the benchmarks.
 */
final class Shorts {
    private Shorts() {}

    static void add(short[] a, short[] b, short[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = (short) (a[i] + b[i]);
        }
    }

    static void subtract(short[] a, short[] b, short[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = (short) (a[i] - b[i]);
        }
    }

    static void and(short[] a, short[] b, short[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = (short) (a[i] & b[i]);
        }
    }

    static void xor(short[] values, int bits, int n) {
        for (int i = 0; i < n; i++) {
            values[i] = (short) (values[i] ^ bits);
        }
    }

    /** Sets {@code out} to a − b − centre inside the mask, and to 0 outside. */
    static void maskedDifference(short[] a, short[] b, int centre, short[] mask, short[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = (short) ((a[i] - b[i] - centre) & mask[i]);
        }
    }

    /** Sets {@code out} to values − centre inside the mask, and to 0 outside. */
    static void maskedShift(short[] values, int centre, short[] mask, short[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = (short) ((values[i] - centre) & mask[i]);
        }
    }

    /** Sets {@code flags} to the sign bit where a value is below {@code low} or above {@code high}, and else to 0. */
    static void flagOutside(short[] values, int low, int high, short[] flags, int n) {
        for (int i = 0; i < n; i++) {
            flags[i] = (short) (((values[i] - low) | (high - values[i])) & 0x8000);
        }
    }

    /** Sets the sign bit of {@code flags} where a value is the largest short or, if {@code either}, the smallest. */
    static void flagRails(short[] values, boolean either, short[] flags, int n) {
        int bits = either ? 0xFFFE : 0xFFFF;
        for (int i = 0; i < n; i++) {
            int distance = (values[i] + 0x8001) & bits;
            flags[i] = (short) (flags[i] | ((distance - 1) & ~distance));
        }
    }

    /** Sets {@code out} to the mask without the pixels whose flag has its sign bit set. */
    static void withoutFlagged(short[] mask, short[] flags, short[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = (short) (mask[i] & ~(flags[i] >> 15));
        }
    }
}
