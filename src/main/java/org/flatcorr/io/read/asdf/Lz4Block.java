package org.flatcorr.io.read.asdf;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.flatcorr.io.read.store.Store;

/**
 * One LZ4 block, expanded piece by piece. It is a run of sequences: a token with two lengths, literal bytes, and a match,
 * which is a copy of earlier bytes. The last has no match. An instance is for one thread at a time.
 */
final class Lz4Block {
    /** A match reaches no further back than this. It is all that is kept between two reads. */
    static final int HISTORY = 1 << 16;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    static final int MIN_MATCH = 4;

    /** A length of this much in a token goes on in the next byte, and so on while that is 255. */
    static final int CONTINUED = 15;

    private static final int PIECE = 1 << 18;

    /** More than any of the {@link #commonSequences} takes of either array. */
    private static final int MARGIN = 320;

    private static final byte[] NOTHING = {};

    /**
     * Where a block lies.
     *
     * @param stored its bytes in the store, from {@code position} on
     */
    record Lz4Chunk(Store store, long position, int stored, int expanded) {}

    private final Lz4Chunk chunk;

    /** The stored bytes that were fetched. The latest are in {@code packed}, which is used up to {@code at}. */
    private int fetched;

    private byte[] packed = NOTHING;
    private int at;

    /** The bytes that were expanded. The latest are in {@code bytes}, up to {@code filled}. */
    private int done;

    private byte[] bytes = NOTHING;
    private int filled;

    /** What is left of the sequence in hand. Its token is −1 once its match is begun. */
    private int token = -1;

    private int literals;
    private int match;
    private int distance;

    Lz4Block(Lz4Chunk chunk) {
        this.chunk = chunk;
    }

    /** Whether {@link #read} can start at this place. */
    boolean reaches(int from) {
        return from >= done - filled;
    }

    /** Puts the bytes from one place to another into a buffer. */
    void read(int from, int to, ByteBuffer into) throws IOException {
        for (int next = from; next < to; ) {
            if (next >= done) {
                expand(Math.min(PIECE, to - done));
            } else {
                int count = Math.min(to, done) - next;
                into.put(bytes, filled - (done - next), count);
                next += count;
            }
        }
        bytes = Arrays.copyOfRange(bytes, Math.max(0, filled - HISTORY), filled);
        filled = bytes.length;
        fetched -= packed.length - at;
        packed = NOTHING;
        at = 0;
    }

    private void expand(int count) throws IOException {
        int kept = Math.min(filled, HISTORY);
        byte[] room = bytes.length < kept + count ? new byte[HISTORY + count] : bytes;
        System.arraycopy(bytes, filled - kept, room, 0, kept);
        bytes = room;
        filled = kept;
        int end = kept + count;
        while (filled < end) {
            if (literals > 0) {
                fetch(end - filled);
                int taken = Math.min(Math.min(literals, end - filled), packed.length - at);
                System.arraycopy(packed, at, bytes, filled, taken);
                at += taken;
                filled += taken;
                literals -= taken;
            } else if (token >= 0) {
                distance = nextByte(end) | nextByte(end) << Byte.SIZE;
                match = length(token & CONTINUED, end) + MIN_MATCH;
                token = -1;
                if (distance == 0 || distance > filled) {
                    throw wrongDistance();
                }
            } else if (match > 0) {
                for (; match > 0 && filled < end; match--, filled++) {
                    bytes[filled] = bytes[filled - distance];
                }
            } else {
                commonSequences(packed.length - MARGIN, end - MARGIN);
                token = nextByte(end);
                literals = length(token >> 4, end);
            }
        }
        done += count;
    }

    /** Takes whole sequences with short lengths, of which noise gives many, up to the first other one or either limit. */
    private void commonSequences(int inLimit, int outLimit) {
        byte[] from = packed;
        byte[] to = bytes;
        int read = at;
        int written = filled;
        while (read < inLimit && written < outLimit) {
            int lengths = from[read] & 0xff;
            int start = read + 1;
            int count = lengths >> 4;
            if (count == CONTINUED) {
                count += from[start++] & 0xff;
            }
            int copied = (lengths & CONTINUED) + MIN_MATCH;
            int back = (int) (long) WORDS.get(from, start + count) & 0xffff;
            if (count == CONTINUED + 255 || copied > 2 * Long.BYTES || back < Long.BYTES || back > written) {
                break;
            }
            if (count <= Long.BYTES) {
                WORDS.set(to, written, (long) WORDS.get(from, start));
            } else {
                System.arraycopy(from, start, to, written, count);
            }
            written += count;
            WORDS.set(to, written, (long) WORDS.get(to, written - back));
            if (copied > Long.BYTES) {
                WORDS.set(to, written + Long.BYTES, (long) WORDS.get(to, written + Long.BYTES - back));
            }
            written += copied;
            read = start + count + 2;
        }
        at = read;
        filled = written;
    }

    private int length(int nibble, int end) throws IOException {
        int count = nibble;
        for (int more = nibble == CONTINUED ? 255 : 0; more == 255; count += more) {
            more = nextByte(end);
            if (count > chunk.expanded) {
                throw wrongLength();
            }
        }
        return count;
    }

    private int nextByte(int end) throws IOException {
        fetch(end - filled);
        return packed[at++] & 0xff;
    }

    /** If all stored bytes are used up, reads about as many as will expand to {@code wanted}. */
    private void fetch(int wanted) throws IOException {
        if (at < packed.length) {
            return;
        }
        if (fetched == chunk.stored) {
            throw wrongLength();
        }
        long likely = (long) wanted * chunk.stored / chunk.expanded + 4 * MARGIN;
        packed = new byte[(int) Math.min(likely, chunk.stored - fetched)];
        chunk.store.read(chunk.position + fetched, ByteBuffer.wrap(packed));
        fetched += packed.length;
        at = 0;
    }

    static IOException wrongDistance() {
        return new IOException("a match has an impossible distance");
    }

    static IOException wrongLength() {
        return new IOException("a chunk does not expand to its stated length");
    }
}
