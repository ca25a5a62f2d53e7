package org.flatcorr.io.read;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;

/** Native memory that one read at a time passes through. It holds the longest row, and stays in the cache. */
final class ReadBuffer {
    static final int BYTES = Limits.SIDE * Double.BYTES;

    private final ByteBuffer bytes = ByteBuffer.allocateDirect(BYTES);
    private final ShortBuffer bigShorts = bytes.order(ByteOrder.BIG_ENDIAN).asShortBuffer();
    private final ShortBuffer littleShorts =
            bytes.order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();

    void fill(Store store, long position, int length) {
        store.read(position, bytes.clear().limit(length));
    }

    ByteBuffer bytes() {
        return bytes;
    }

    /** The same memory as words. A bulk copy from it swaps bytes six times as fast as a loop in Java. */
    ShortBuffer shorts(ByteOrder order) {
        return order.equals(ByteOrder.BIG_ENDIAN) ? bigShorts : littleShorts;
    }
}
