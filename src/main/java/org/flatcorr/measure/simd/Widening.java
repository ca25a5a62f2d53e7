package org.flatcorr.measure.simd;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.ShortBuffer;

/**
 * Turns planes into 32-bit numbers and back. Java 17 vectorizes no loop that converts, so the bits pass through a buffer.
 * An instance is for one thread.
 */
public final class Widening {
    /** What {@link #toFloats} adds to every value. */
    public static final float OFFSET = 0x1p23f + 0x1p15f;

    private static final int OFFSET_BITS = Float.floatToIntBits(OFFSET);

    private final ShortBuffer shorts;
    private final IntBuffer ints;
    private final FloatBuffer floats;

    /** Two cells to an int, the even one in its low half. */
    final int[] pairs;

    private final int[] odd;

    /** For planes of up to this {@link PlaneLayout#size}. */
    public Widening(int largestSize) {
        pairs = new int[largestSize / 2];
        odd = new int[pairs.length];
        ByteBuffer bytes =
                ByteBuffer.allocateDirect(Integer.BYTES * pairs.length).order(ByteOrder.LITTLE_ENDIAN);
        shorts = bytes.asShortBuffer();
        ints = bytes.asIntBuffer();
        floats = bytes.asFloatBuffer();
    }

    /** Sets {@code out} to the first {@code 2·n} cells of a plane plus the {@link #OFFSET}: the even ones, then the odd. */
    public void toFloats(short[] plane, int n, float[] out) {
        intoFloatBits(toPairs(plane, n), odd, n);
        ints.put(0, pairs, 0, n);
        floats.get(0, out, 0, n);
        ints.put(0, odd, 0, n);
        floats.get(0, out, n, n);
    }

    /** Sets the first {@code n} {@link #pairs} to a plane's cells, and gives them. */
    int[] toPairs(short[] plane, int n) {
        shorts.put(0, plane, 0, 2 * n);
        ints.get(0, pairs, 0, n);
        return pairs;
    }

    /** The way back. */
    void fromPairs(short[] plane, int n) {
        ints.put(0, pairs, 0, n);
        shorts.get(0, plane, 0, 2 * n);
    }

    /** The floats around the offset are 1 apart, so a value is simply their low bits. */
    private static void intoFloatBits(int[] pairs, int[] odd, int n) {
        for (int i = 0; i < n; i++) {
            odd[i] = (pairs[i] >>> Short.SIZE) ^ OFFSET_BITS;
            pairs[i] = (pairs[i] & 0xffff) ^ OFFSET_BITS;
        }
    }
}
