package org.flatcorr.io.read.asdf;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.flatcorr.io.read.store.Bookmarks;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;

/**
 * What ASDF's LZ4 expands to. It is stored in chunks of a big-endian length, a little-endian expanded length, and one
 * LZ4 block. A read expands its chunk from the start, or from where the last read of it stopped. That takes less time than
 * keeping the bytes in a temporary file, and no space.
 */
final class Lz4Store implements Store {
    /** No LZ4 block expands by more than this. */
    private static final int MAX_RATIO = 255;

    private static final int HEADER = 2 * Integer.BYTES;

    /** By the place of their first expanded byte. */
    private final NavigableMap<Long, Lz4Block.Lz4Chunk> chunks = new TreeMap<>();

    private final Bookmarks bookmarks;
    private long length;

    /** Finds and checks the chunks in {@code used} bytes of a store. */
    Lz4Store(Store store, long start, long used, Storage storage) {
        bookmarks = storage.bookmarks();
        Lz4Check check = new Lz4Check();
        try {
            for (long at = start; at < start + used; ) {
                storage.progress().checkCancelled();
                Lz4Block.Lz4Chunk chunk = chunk(store, at, start + used - at - HEADER);
                check.check(chunk);
                chunks.put(length, chunk);
                length += chunk.expanded();
                at += HEADER + chunk.stored();
            }
        } catch (IOException e) {
            throw Refusal.fromDecoder("lz4", e);
        }
    }

    @Override
    public long available(long wanted) {
        return Math.min(wanted, length);
    }

    @Override
    public void read(long position, ByteBuffer into) {
        require(position, into.remaining(), "the data");
        for (long next = position; into.hasRemaining(); ) {
            Map.Entry<Long, Lz4Block.Lz4Chunk> entry = chunks.floorEntry(next);
            Lz4Block.Lz4Chunk chunk = entry.getValue();
            int within = (int) (next - entry.getKey());
            int count = Math.min(into.remaining(), chunk.expanded() - within);
            Lz4Block block = bookmarks
                    .take(chunk, Lz4Block.class)
                    .filter(one -> one.reaches(within))
                    .orElseGet(() -> new Lz4Block(chunk));
            try {
                block.read(within, within + count, into);
            } catch (IOException e) {
                throw Refusal.fromDecoder("lz4", e);
            }
            bookmarks.leave(chunk, block, Lz4Block.HISTORY);
            next += count;
        }
    }

    /** The chunk at a place, after whose header so many bytes are {@code left}. */
    private static Lz4Block.Lz4Chunk chunk(Store store, long at, long left) throws IOException {
        if (left < 0) {
            throw new EOFException();
        }
        ByteBuffer lengths = store.bytes(at, HEADER, "an LZ4 chunk");
        long stored = Integer.toUnsignedLong(lengths.getInt()) - Integer.BYTES;
        long expanded = Integer.toUnsignedLong(Integer.reverseBytes(lengths.getInt()));
        if (stored < 1 || stored > left || expanded > stored * MAX_RATIO || stored > 2 * expanded + 16) {
            throw new IOException("a chunk has an impossible length");
        }
        Limits.checked(Math.max(1, expanded), Limits.CHUNK_BYTES, "bytes in an LZ4 chunk");
        return new Lz4Block.Lz4Chunk(store, at + HEADER, (int) stored, (int) expanded);
    }
}
