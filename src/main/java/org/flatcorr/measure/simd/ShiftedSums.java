package org.flatcorr.measure.simd;

/**
 * Sums of shifted copies of an array, modulo 2¹⁶. Java 17 vectorizes a loop with shifted indices only if what it writes
 * cannot be what it reads. So these go from shorts to chars, which hold the same 16 bits, or back. Each loop is called as
 * those of {@link Shorts} are.
 */
final class ShiftedSums {
    private enum ShiftedLoop {
        FIVE {
            @Override
            void run(short[] shorts, int[] starts, char[] chars, int n) {
                int a = starts[0];
                int b = starts[1];
                int c = starts[2];
                int d = starts[3];
                int e = starts[4];
                for (int i = 0; i < n; i++) {
                    chars[i] = (char) (shorts[i + a] + shorts[i + b] + shorts[i + c] + shorts[i + d] + shorts[i + e]);
                }
            }
        },
        FOUR_MORE {
            @Override
            void run(short[] shorts, int[] starts, char[] chars, int n) {
                int a = starts[0];
                int b = starts[1];
                int c = starts[2];
                int d = starts[3];
                for (int i = 0; i < n; i++) {
                    chars[i] = (char) (chars[i] + shorts[i + a] + shorts[i + b] + shorts[i + c] + shorts[i + d]);
                }
            }
        },
        TWO_BACK {
            @Override
            void run(short[] shorts, int[] starts, char[] chars, int n) {
                int a = starts[0];
                int b = starts[1];
                for (int i = 0; i < n; i++) {
                    shorts[i] = (short) (chars[i + a] + chars[i + b]);
                }
            }
        };

        abstract void run(short[] shorts, int[] starts, char[] chars, int n);
    }

    private static final ShiftedLoop[] LOOPS = ShiftedLoop.values();

    private ShiftedSums() {}

    /** Sets out[i] to the sum of values[i + start] over five starts. */
    static void ofFive(short[] values, int[] starts, char[] out, int n) {
        run(ShiftedLoop.FIVE, values, starts, out, n);
    }

    /** Adds the same over four to out[i]. A loop over eight is not vectorized. */
    static void addFour(short[] values, int[] starts, char[] out, int n) {
        run(ShiftedLoop.FOUR_MORE, values, starts, out, n);
    }

    /** Sets out[i] to the sum over two starts, from chars back to shorts. */
    static void ofTwo(char[] values, int[] starts, short[] out, int n) {
        run(ShiftedLoop.TWO_BACK, out, starts, values, n);
    }

    @SuppressWarnings("EnumOrdinal") // Only a key into LOOPS.
    private static void run(ShiftedLoop loop, short[] shorts, int[] starts, char[] chars, int n) {
        LOOPS[loop.ordinal()].run(shorts, starts, chars, n);
    }
}
