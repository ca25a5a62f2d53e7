package org.flatcorr.io.read.store;

import java.io.InputStream;
import java.nio.ByteBuffer;

/** Bytes that any thread can read by position: a file, or what was decompressed from one. */
public interface Store {
    /** The length in bytes, or {@code wanted} if it is at least that. A compressed file is expanded that far. */
    long available(long wanted);

    /** Fills what remains of {@code into} from {@code position}; a {@link Refusal} if the bytes are not there. */
    void read(long position, ByteBuffer into);

    /** Refuses a store that ends before {@code length} bytes from {@code position}. */
    default void require(long position, long length, String what) {
        if (position < 0 || length < 0 || position + length < 0) {
            throw Refusal.damaged("the place or size of " + what + " is impossible");
        }
        long found = available(position + length);
        if (found < position + length) {
            throw Refusal.truncated(
                    "it ends at byte " + found + ", but " + what + " should reach byte " + (position + length));
        }
    }

    /** A copy of some bytes, allocated only once they are known to exist. */
    default ByteBuffer bytes(long position, int length, String what) {
        require(position, length, what);
        ByteBuffer buffer = ByteBuffer.allocate(length);
        read(position, buffer);
        return buffer.flip();
    }

    /** The bytes from {@code position}, for {@code length} or to the end. */
    default InputStream stream(long position, long length) {
        long end = available(position + length);
        InputStream unbuffered = new InputStream() {
            private long next = position;

            @Override
            public int read() {
                return next < end ? bytes(next++, 1, "the data").get() & 0xff : -1;
            }

            @Override
            public int read(byte[] into, int offset, int count) {
                if (next >= end) {
                    return -1;
                }
                int taken = (int) Math.min(count, end - next);
                Store.this.read(next, ByteBuffer.wrap(into, offset, taken));
                next += taken;
                return taken;
            }

            @Override
            public int available() {
                return (int) Math.max(0, Math.min(end - next, Integer.MAX_VALUE));
            }
        };
        return new java.io.BufferedInputStream(unbuffered, 1 << 16);
    }
}
