package org.flatcorr.io.read.store;

import java.nio.ByteBuffer;

/** The Rice decoding of the FITS standard 4.0, section 10.4.1. A faster one than the library's matters for ramps. */
final class Rice {
    private final byte[] input;
    private int next;

    /** The bits not yet used, from the top; zeros follow them. */
    private long window;

    private int held;

    private Rice(byte[] input) {
        this.input = input;
    }

    /** The {@code count} values of a tile, as big-endian integers of {@code size} bytes: 1, 2 or 4. */
    static byte[] decode(byte[] input, int count, int size, int blockSize) {
        int codeBits = Integer.numberOfTrailingZeros(size) + 3;
        if ((long) (count - 1) / blockSize * codeBits > 8L * input.length) {
            throw endsTooSoon();
        }
        int verbatim = size == 1 ? 6 : size == 2 ? 14 : 25;
        Rice bits = new Rice(input);
        ByteBuffer out = ByteBuffer.allocate(count * size);
        int value = bits.take(8 * size);
        for (int i = 0; i < count; ) {
            int split = bits.take(codeBits) - 1;
            if (split > verbatim) {
                throw Refusal.damaged("a Rice tile holds an impossible code");
            }
            for (int end = Math.min(count, i + blockSize); i < end; i++) {
                int folded = split < 0 ? 0 : split == verbatim ? bits.take(8 * size) : bits.code(split);
                value += (folded >>> 1) ^ -(folded & 1);
                if (size == 2) {
                    out.putShort(2 * i, (short) value);
                } else if (size == 4) {
                    out.putInt(4 * i, value);
                } else {
                    out.put(i, (byte) value);
                }
            }
        }
        return out.array();
    }

    /** High bits as a run of zeros that a one ends, then {@code split} low bits. */
    private int code(int split) {
        int high = 0;
        while (window == 0) {
            high += held;
            held = 0;
            refill(1);
        }
        int zeros = Long.numberOfLeadingZeros(window);
        window <<= zeros + 1;
        held -= zeros + 1;
        return (high + zeros) << split | take(split);
    }

    private int take(int count) {
        if (held < count) {
            refill(count);
        }
        int value = (int) (window >>> 1 >>> (63 - count));
        window <<= count;
        held -= count;
        return value;
    }

    private void refill(int needed) {
        for (; held < 56 && next < input.length; held += 8) {
            window |= (input[next++] & 0xffL) << (56 - held);
        }
        if (held < needed) {
            throw endsTooSoon();
        }
    }

    private static Refusal endsTooSoon() {
        return Refusal.damaged("a Rice tile is too short for its pixels");
    }
}
