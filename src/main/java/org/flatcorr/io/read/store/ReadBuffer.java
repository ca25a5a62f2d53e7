package org.flatcorr.io.read.store;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;

/** Native memory that one read at a time passes through. It holds the longest row, and stays in the cache. */
public final class ReadBuffer {
    public static final int BYTES = Limits.SIDE * Double.BYTES;

    private final ByteBuffer bytes = ByteBuffer.allocateDirect(BYTES);
    private final ShortBuffer bigShorts = bytes.order(ByteOrder.BIG_ENDIAN).asShortBuffer();
    private final ShortBuffer littleShorts =
            bytes.order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();

    public void fill(Store store, long position, int length) {
        store.read(position, bytes.clear().limit(length));
    }

    public ByteBuffer bytes() {
        return bytes;
    }

    /** The same memory as words. A bulk copy from it swaps bytes six times as fast as a loop in Java. */
    public ShortBuffer shorts(ByteOrder order) {
        return order.equals(ByteOrder.BIG_ENDIAN) ? bigShorts : littleShorts;
    }
}
