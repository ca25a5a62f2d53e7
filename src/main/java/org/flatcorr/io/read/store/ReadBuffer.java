package org.flatcorr.io.read.store;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;

/** Native memory that one read at a time passes through. It holds the longest row, and stays in the cache. */
public final class ReadBuffer {
    public static final int BYTES = Limits.SIDE * Double.BYTES;

    private final ByteBuffer bytes = ByteBuffer.allocateDirect(BYTES);
    private final CharBuffer words = bytes.order(ByteOrder.LITTLE_ENDIAN).asCharBuffer();
    private final char[] row = new char[Limits.SIDE];

    public void fill(Store store, long position, int length) {
        store.read(position, bytes.clear().limit(length));
    }

    public ByteBuffer bytes() {
        return bytes;
    }

    /** Copies one row of 16-bit words from the byte {@code start} to {@code out}, with some of their bits flipped. */
    public void words(int start, ByteOrder order, int flipped, short[] out, int at, int count) {
        words.get(start / Short.BYTES, row, 0, count);
        if (order.equals(ByteOrder.BIG_ENDIAN)) {
            swap(row, flipped, out, at, count);
        } else {
            flip(row, flipped, out, at, count);
        }
    }

    /** Java 17 vectorizes this from chars, and not within one array. It is twice as fast as a buffer's own swapping. */
    private static void swap(char[] row, int flipped, short[] out, int at, int count) {
        for (int i = 0; i < count; i++) {
            out[at + i] = (short) (((row[i] << Byte.SIZE) | (row[i] >> Byte.SIZE)) ^ flipped);
        }
    }

    private static void flip(char[] row, int flipped, short[] out, int at, int count) {
        for (int i = 0; i < count; i++) {
            out[at + i] = (short) (row[i] ^ flipped);
        }
    }
}
