package org.flatcorr.io.read.asdf;

import org.flatcorr.base.Progress;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Store;

import java.io.EOFException;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What ASDF's LZ4 expands to. It is stored in chunks of a big-endian length, a little-endian expanded length, and one
 * LZ4 block. A read expands its chunk anew, which takes less time than keeping it in a temporary file, and no space.
 */
final class Lz4Store implements Store {
    /** No LZ4 block expands by more than this. */
    private static final int MAX_RATIO = 255;

    private static final int HEADER = 2 * Integer.BYTES;

    /** Python's asdf writes chunks of 4 MB. Any much larger are better expanded once. */
    private static final int SMALL = 8 << 20;

    /** Each thread's latest block, in which its next read is likely to go on. */
    private static final ThreadLocal<SoftReference<Lz4Block>> BLOCKS = ThreadLocal.withInitial(() -> new SoftReference<>(null));

    /** By the place of their first expanded byte. */
    private final NavigableMap<Long, Lz4Block.Lz4Chunk> chunks = new TreeMap<>();

    /** The places of those that were found whole. No byte of a chunk is given out before that. */
    private final Set<Long> checked = ConcurrentHashMap.newKeySet();

    private long length;

    /** Finds the chunks in {@code used} bytes of a store. */
    Lz4Store(Store store, long start, long used, Progress progress) {
        try {
            for (long at = start; at < start + used; ) {
                progress.checkCancelled();
                Lz4Block.Lz4Chunk chunk = chunk(store, at, start + used - at - HEADER);
                chunks.put(length, chunk);
                length += chunk.expanded();
                at += HEADER + chunk.stored();
            }
        } catch (IOException e) {
            throw Refusal.fromDecoder("lz4", e);
        }
    }

    /** Whether any part can be read at little cost. */
    boolean hasSmallChunks() {
        return chunks.values().stream().allMatch(chunk -> chunk.expanded() <= SMALL);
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
            into.put(expand(chunk, checked.contains(entry.getKey()) ? within + count : chunk.expanded()), within, count);
            checked.add(entry.getKey());
            next += count;
        }
    }

    private static byte[] expand(Lz4Block.Lz4Chunk chunk, int wanted) {
        Lz4Block block = BLOCKS.get().get();
        if (block == null) {
            block = new Lz4Block();
            BLOCKS.set(new SoftReference<>(block));
        }
        try {
            return block.expand(chunk, wanted);
        } catch (IOException | IndexOutOfBoundsException e) {
            throw Refusal.fromDecoder("lz4", e);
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
