package org.flatcorr.io.read.asdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Checks that the lengths and distances in an {@link Lz4Block} add up, without expanding it. One wrong length shifts all
 * the pixels after it, which would pass for a fault of the detector.
 */
final class Lz4Check {
    /** The block, and zeros after it at which a length that is cut short ends. */
    private byte[] packed = new byte[0];

    private int at;

    void check(Lz4Block.Lz4Chunk chunk) throws IOException {
        int stored = chunk.stored();
        packed = packed.length < stored + Integer.BYTES ? new byte[stored + stored / 8 + Integer.BYTES] : packed;
        chunk.store().read(chunk.position(), ByteBuffer.wrap(packed, 0, stored));
        Arrays.fill(packed, stored, stored + Integer.BYTES, (byte) 0);
        if (expandedLength(stored) != chunk.expanded()) {
            throw Lz4Block.wrongLength();
        }
    }

    /** It is −1 if the sequences do not end with the block. */
    private long expandedLength(int stored) throws IOException {
        byte[] bytes = packed;
        long length = 0;
        for (int next = 0; next < stored; ) {
            int token = bytes[next++] & 0xff;
            long literals = token >> 4;
            if (literals == Lz4Block.CONTINUED) {
                literals += continued(next);
                next = at;
            }
            length += literals;
            if (next + literals >= stored) {
                return next + literals == stored ? length : -1;
            }
            next += (int) literals + 2;
            int distance = (bytes[next - 2] & 0xff) | (bytes[next - 1] & 0xff) << Byte.SIZE;
            if (distance == 0 || distance > length) {
                throw Lz4Block.wrongDistance();
            }
            length += (token & Lz4Block.CONTINUED) + Lz4Block.MIN_MATCH;
            if ((token & Lz4Block.CONTINUED) == Lz4Block.CONTINUED) {
                length += continued(next);
                next = at;
            }
        }
        return -1;
    }

    /** The rest of a length, from a place on. It leaves {@link #at} just past that. */
    private long continued(int from) {
        long count = 0;
        at = from;
        for (int more = 255; more == 255; count += more) {
            more = packed[at++] & 0xff;
        }
        return count;
    }
}
