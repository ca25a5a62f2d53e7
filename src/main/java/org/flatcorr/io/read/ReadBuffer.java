package org.flatcorr.io.read;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;

/** Native memory that one read at a time passes through. It holds the longest row, and stays in the cache. */
final class ReadBuffer {
    static final int BYTES = Limits.SIDE * Double.BYTES;

    private final ByteBuffer bytes = ByteBuffer.allocateDirect(BYTES);
    private final ShortBuffer shorts = bytes.order(ByteOrder.nativeOrder()).asShortBuffer();

    void fill(Store store, long position, int length) {
        store.read(position, bytes.clear().limit(length));
    }

    ByteBuffer bytes() {
        return bytes;
    }

    /** The same memory in the machine's byte order, from which a copy is a plain one. */
    ShortBuffer shorts() {
        return shorts;
    }
}
