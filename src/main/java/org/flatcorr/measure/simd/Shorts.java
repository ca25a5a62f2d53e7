package org.flatcorr.measure.simd;

import java.util.Arrays;

/**
 * Whole-array arithmetic modulo 2¹⁶. A mask holds −1 where a pixel is used and 0 elsewhere.
 *
 * <p>Each loop is small, has one element type and one index, and has no branch, because Java 17 vectorizes nothing
 * else. Each is reached through one virtual call, so that it is compiled once and not again inside every caller: that
 * adds a tenth to a run's time. Do not merge or inline them without running the benchmarks.
 */
public final class Shorts {
    /** The loops, behind one signature. The public method that runs a loop says what it makes of p and q. */
    private enum Loop {
        ADD {
            @Override
            void run(short[] a, short[] b, short[] mask, short[] out, int p, int q, int n) {
                for (int i = 0; i < n; i++) {
                    out[i] = (short) (a[i] + b[i]);
                }
            }
        },
        SUBTRACT {
            @Override
            void run(short[] a, short[] b, short[] mask, short[] out, int p, int q, int n) {
                for (int i = 0; i < n; i++) {
                    out[i] = (short) (a[i] - b[i]);
                }
            }
        },
        XOR {
            @Override
            void run(short[] a, short[] b, short[] mask, short[] out, int p, int q, int n) {
                for (int i = 0; i < n; i++) {
                    out[i] = (short) (out[i] ^ p);
                }
            }
        },
        DIFFERENCE {
            @Override
            void run(short[] a, short[] b, short[] mask, short[] out, int p, int q, int n) {
                for (int i = 0; i < n; i++) {
                    out[i] = (short) ((a[i] - b[i] - p) & mask[i]);
                }
            }
        },
        SHIFT {
            @Override
            void run(short[] a, short[] b, short[] mask, short[] out, int p, int q, int n) {
                for (int i = 0; i < n; i++) {
                    out[i] = (short) ((a[i] - p) & mask[i]);
                }
            }
        },
        OUTSIDE {
            @Override
            void run(short[] a, short[] b, short[] mask, short[] out, int p, int q, int n) {
                for (int i = 0; i < n; i++) {
                    out[i] = (short) (((a[i] - p) | (q - a[i])) & 0x8000);
                }
            }
        },
        OUTSIDE_PLANES {
            @Override
            void run(short[] a, short[] low, short[] high, short[] out, int p, int q, int n) {
                for (int i = 0; i < n; i++) {
                    out[i] = (short) (((a[i] - low[i]) | (high[i] - a[i])) & 0x8000);
                }
            }
        },
        RAILS {
            @Override
            void run(short[] a, short[] b, short[] mask, short[] out, int p, int q, int n) {
                for (int i = 0; i < n; i++) {
                    // This is 0 only at a rail, and only for 0 does the next line set the sign bit.
                    int distance = (a[i] + 0x8001) & p;
                    out[i] = (short) (out[i] | ((distance - 1) & ~distance));
                }
            }
        },
        NEAR_RAILS {
            @Override
            void run(short[] a, short[] b, short[] mask, short[] out, int p, int q, int n) {
                for (int i = 0; i < n; i++) {
                    int distance = (a[i] + q) & p;
                    out[i] = (short) ((distance - 1) & ~distance & 0x8000);
                }
            }
        },
        UNFLAGGED {
            @Override
            void run(short[] a, short[] b, short[] mask, short[] out, int p, int q, int n) {
                for (int i = 0; i < n; i++) {
                    out[i] = (short) (mask[i] & ~(a[i] >> 15));
                }
            }
        };

        abstract void run(short[] a, short[] b, short[] mask, short[] out, int p, int q, int n);
    }

    /** A loop is fetched from here because the compiler cannot know what an array holds, and so cannot inline it. */
    private static final Loop[] LOOPS = Loop.values();

    /** What {@link #nextSet} compares with. Never written. */
    private static final short[] ZEROS = new short[2048];

    private Shorts() {}

    /** The first place from {@code from} on that does not hold 0, or {@code end} if there is none before that. */
    public static int nextSet(short[] values, int from, int end) {
        for (int at = from; at < end; at += ZEROS.length) {
            if (values[at] != 0) {
                return at;
            }
            int n = Math.min(ZEROS.length, end - at);
            int skipped = Arrays.mismatch(values, at, at + n, ZEROS, 0, n);
            if (skipped >= 0) {
                return at + skipped;
            }
        }
        return end;
    }

    public static void add(short[] a, short[] b, short[] out, int n) {
        run(Loop.ADD, a, b, null, out, 0, 0, n);
    }

    public static void subtract(short[] a, short[] b, short[] out, int n) {
        run(Loop.SUBTRACT, a, b, null, out, 0, 0, n);
    }

    public static void and(short[] a, short[] b, short[] out, int n) {
        maskedShift(a, 0, b, out, n);
    }

    public static void xor(short[] values, int bits, int n) {
        run(Loop.XOR, null, null, null, values, bits, 0, n);
    }

    /** Sets {@code out} to a − b − centre inside the mask, and to 0 outside. */
    public static void maskedDifference(short[] a, short[] b, int centre, short[] mask, short[] out, int n) {
        run(Loop.DIFFERENCE, a, b, mask, out, centre, 0, n);
    }

    /** Sets {@code out} to values − centre inside the mask, and to 0 outside. */
    public static void maskedShift(short[] values, int centre, short[] mask, short[] out, int n) {
        run(Loop.SHIFT, values, null, mask, out, centre, 0, n);
    }

    /** Sets {@code flags} to the sign bit where a value is below {@code low} or above {@code high}, and else to 0. */
    public static void flagOutside(short[] values, int low, int high, short[] flags, int n) {
        run(Loop.OUTSIDE, values, null, null, flags, low, high, n);
    }

    /** The same with limits for each value. */
    static void flagOutside(short[] values, short[] low, short[] high, short[] flags, int n) {
        run(Loop.OUTSIDE_PLANES, values, low, high, flags, 0, 0, n);
    }

    /** Sets the sign bit of {@code flags} where a value is the largest short or, if {@code either}, the smallest. */
    public static void flagRails(short[] values, boolean either, short[] flags, int n) {
        run(Loop.RAILS, values, null, null, flags, either ? 0xFFFE : 0xFFFF, 0, n);
    }

    /** Sets {@code flags} to the sign bit where a value is within {@code reach}, a power of two, of either end of the range. */
    public static void flagNearRails(short[] values, int reach, short[] flags, int n) {
        run(Loop.NEAR_RAILS, values, null, null, flags, -2 * reach, 0x8000 + reach, n);
    }

    /** Sets {@code out} to the mask without the pixels whose flag has its sign bit set. */
    public static void withoutFlagged(short[] mask, short[] flags, short[] out, int n) {
        run(Loop.UNFLAGGED, flags, null, mask, out, 0, 0, n);
    }

    @SuppressWarnings("EnumOrdinal") // Only a key into LOOPS.
    private static void run(Loop loop, short[] a, short[] b, short[] mask, short[] out, int p, int q, int n) {
        LOOPS[loop.ordinal()].run(a, b, mask, out, p, q, n);
    }
}
