package org.flatcorr.io.read.asdf;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.flatcorr.io.read.store.Limits;

/** ASDF's LZ4: chunks of a big-endian length, a little-endian expanded length, and one LZ4 block. */
final class Lz4Chunks extends InputStream {
    /** No LZ4 block expands by more than this. */
    private static final int MAX_RATIO = 255;

    private static final int MIN_MATCH = 4;

    private final InputStream in;
    private byte[] packed = new byte[0];
    private byte[] chunk = new byte[0];
    private int at;
    private int length;
    private int next;

    Lz4Chunks(InputStream in) {
        this.in = in;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int count) throws IOException {
        while (next == length) {
            if (!nextChunk()) {
                return -1;
            }
        }
        int taken = Math.min(count, length - next);
        System.arraycopy(chunk, next, into, offset, taken);
        next += taken;
        return taken;
    }

    private boolean nextChunk() throws IOException {
        ByteBuffer lengths = ByteBuffer.wrap(in.readNBytes(8));
        if (!lengths.hasRemaining()) {
            return false;
        }
        if (lengths.remaining() < 8) {
            throw new EOFException();
        }
        long stored = Integer.toUnsignedLong(lengths.getInt()) - Integer.BYTES;
        long expanded = Integer.toUnsignedLong(Integer.reverseBytes(lengths.getInt()));
        if (stored < 1 || stored > in.available() || expanded > stored * MAX_RATIO || stored > 2 * expanded + 16) {
            throw new IOException("a chunk has an impossible length");
        }
        Limits.checked(Math.max(1, expanded), Limits.CHUNK_BYTES, "bytes in an LZ4 chunk");
        packed = packed.length < stored ? new byte[(int) (stored + stored / 8)] : packed;
        chunk = chunk.length < expanded ? new byte[(int) expanded] : chunk;
        in.readNBytes(packed, 0, (int) stored);
        next = 0;
        length = expand((int) stored);
        if (length != expanded || at != stored) {
            throw new IOException("a chunk does not expand to its stated length");
        }
        return true;
    }

    /** Each sequence is a token with two lengths, literal bytes, and a copy from earlier; the last has no copy. */
    private int expand(int stored) throws IOException {
        int out = 0;
        for (at = 0; at < stored; ) {
            int token = packed[at++] & 0xff;
            int literals = extended(token >> 4);
            System.arraycopy(packed, at, chunk, out, literals);
            at += literals;
            out += literals;
            if (at < stored) {
                int distance = (packed[at] & 0xff) | (packed[at + 1] & 0xff) << 8;
                at += 2;
                if (distance == 0) {
                    throw new IOException("a match has no distance");
                }
                for (int left = extended(token & 15) + MIN_MATCH; left > 0; left--, out++) {
                    chunk[out] = chunk[out - distance];
                }
            }
        }
        return out;
    }

    private int extended(int nibble) {
        int count = nibble;
        for (int more = nibble == 15 ? 255 : 0; more == 255; count += more) {
            more = packed[at++] & 0xff;
        }
        return count;
    }
}
