package org.flatcorr.io.read.asdf;

import org.flatcorr.io.read.store.Store;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Expands one LZ4 block after another, each only as far as it is wanted. A block is a run of sequences: a token with two
 * lengths, literal bytes, and a copy of earlier bytes. The last has no copy. An instance is for one thread.
 */
final class Lz4Block {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final int MIN_MATCH = 4;

    /** A length of this much in a token goes on in the bytes that follow. */
    private static final int CONTINUED = 15;

    /** Short copies move whole words, and may run this far past their end. */
    private static final int SLACK = 4 * Long.BYTES;

    /**
     * Where a block lies.
     *
     * @param stored its bytes in the store, from {@code position} on
     */
    record Lz4Chunk(Store store, long position, int stored, int expanded) {}

    private Lz4Chunk chunk;
    private byte[] packed = new byte[0];
    private byte[] bytes = new byte[0];

    /** How far the block is used, and how far it is expanded. */
    private int in;

    private int out;

    /** The chunk's bytes, of which at least the first {@code wanted} are there. Only wanting all checks all. */
    byte[] expand(Lz4Chunk next, int wanted) throws IOException {
        if (!next.equals(chunk)) {
            start(next);
        }
        chunk = null;
        boolean whole = wanted == next.expanded;
        while (in < next.stored && (whole || out < wanted) && out <= next.expanded) {
            shortSequences(next.stored - SLACK, wanted);
            sequence(next.stored);
        }
        if (out < wanted || out > next.expanded || in > next.stored) {
            throw new IOException("a chunk does not expand to its stated length");
        }
        chunk = next;
        return bytes;
    }

    private void start(Lz4Chunk next) {
        chunk = null;
        packed = packed.length < next.stored + SLACK ? new byte[next.stored + next.stored / 8 + SLACK] : packed;
        bytes = bytes.length < next.expanded + SLACK ? new byte[next.expanded + SLACK] : bytes;
        next.store.read(next.position, ByteBuffer.wrap(packed, 0, next.stored));
        in = 0;
        out = 0;
    }

    /** Noise gives many sequences of a few bytes. This takes them up to the first other one, or to either limit. */
    private void shortSequences(int inLimit, int outLimit) {
        byte[] from = packed;
        byte[] to = bytes;
        int read = in;
        int written = out;
        while (read < inLimit && written < outLimit) {
            int token = from[read] & 0xff;
            int literals = token >> 4;
            int match = token & CONTINUED;
            int distance = (int) (long) LONGS.get(from, read + 1 + literals) & 0xffff;
            if (literals == CONTINUED || match > 2 * Long.BYTES - MIN_MATCH || distance < Long.BYTES) {
                break;
            }
            copyTwoWords(from, read + 1, to, written);
            written += literals;
            copyTwoWords(to, written - distance, to, written);
            written += match + MIN_MATCH;
            read += literals + 3;
        }
        in = read;
        out = written;
    }

    private static void copyTwoWords(byte[] from, int start, byte[] to, int place) {
        LONGS.set(to, place, (long) LONGS.get(from, start));
        LONGS.set(to, place + Long.BYTES, (long) LONGS.get(from, start + Long.BYTES));
    }

    private void sequence(int stored) throws IOException {
        int token = packed[in++] & 0xff;
        int literals = extended(token >> 4);
        System.arraycopy(packed, in, bytes, out, literals);
        in += literals;
        out += literals;
        if (in < stored) {
            int distance = (packed[in] & 0xff) | (packed[in + 1] & 0xff) << 8;
            in += 2;
            if (distance == 0) {
                throw new IOException("a match has no distance");
            }
            for (int left = extended(token & CONTINUED) + MIN_MATCH; left > 0; left--, out++) {
                bytes[out] = bytes[out - distance];
            }
        }
    }

    private int extended(int nibble) {
        int count = nibble;
        for (int more = nibble == CONTINUED ? 255 : 0; more == 255; count += more) {
            more = packed[in++] & 0xff;
        }
        return count;
    }
}
