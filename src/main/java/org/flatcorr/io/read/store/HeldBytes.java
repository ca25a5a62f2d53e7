package org.flatcorr.io.read.store;

import java.nio.ByteBuffer;

/** A store of which one stretch was read beforehand, so that many small reads there cost one. */
public final class HeldBytes implements Store {
    private final Store store;
    private final long start;
    private final byte[] held;

    /** Reads as many of {@code length} bytes as the store has. */
    public HeldBytes(Store store, long start, int length) {
        this.store = store;
        this.start = start;
        held = new byte[(int) Math.max(0, store.available(start + length) - start)];
        store.read(start, ByteBuffer.wrap(held));
    }

    @Override
    public long available(long wanted) {
        return store.available(wanted);
    }

    @Override
    public void read(long position, ByteBuffer into) {
        if (position >= start && position + into.remaining() <= start + held.length) {
            into.put(held, (int) (position - start), into.remaining());
        } else {
            store.read(position, into);
        }
    }
}
