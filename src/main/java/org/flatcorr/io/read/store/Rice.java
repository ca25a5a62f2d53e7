package org.flatcorr.io.read.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The Rice decoding of the FITS standard 4.0, section 10.4.1. A faster one than the library's matters for ramps.
 *
 * <p>The differences between neighbours are folded into numbers from 0 up. A code gives the high bits of one as a run of
 * zeros that a one ends, and then its low bits. Each block says how many those are: its split.
 */
final class Rice {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    /** The bits of a {@link #window} that are sure to be there. */
    private static final int WINDOW = Long.SIZE - Byte.SIZE + 1;

    /** The lowest and the highest bit of each of the four 16-bit numbers in a word. */
    private static final long EACH = 0x0001_0001_0001_0001L;

    private static final long SIGNS = EACH << 15;

    /** The tile, and enough zeros after it for a window at its end. */
    private final byte[] input;

    private final long end;
    private final int size;
    private final byte[] output;

    /** The number of the next bit, and the latest value. */
    private long position;

    private int value;

    private Rice(byte[] tile, int count, int size) {
        this.size = size;
        input = Arrays.copyOf(tile, tile.length + Long.BYTES);
        end = (long) Byte.SIZE * tile.length;
        output = new byte[count * size];
    }

    /** The {@code count} values of a tile, as big-endian integers of {@code size} bytes: 1, 2 or 4. */
    static byte[] decode(byte[] input, int count, int size, int blockSize) {
        int codeBits = Integer.numberOfTrailingZeros(size) + 3;
        if ((long) (count - 1) / blockSize * codeBits > 8L * input.length) {
            throw endsTooSoon();
        }
        int verbatim = size == 1 ? 6 : size == 2 ? 14 : 25;
        Rice bits = new Rice(input, count, size);
        bits.value = bits.take(8 * size);
        for (int from = 0; from < count; from += blockSize) {
            int to = Math.min(count, from + blockSize);
            int split = bits.take(codeBits) - 1;
            if (split > verbatim) {
                throw Refusal.damaged("a Rice tile holds an impossible code");
            }
            if (split < 0 || split == verbatim) {
                bits.plain(from, to, split < 0 ? 0 : 8 * size);
            } else {
                bits.coded(from, to, split);
            }
        }
        if (bits.position > bits.end) {
            throw endsTooSoon();
        }
        return bits.output;
    }

    /** A block whose differences are stored in so many bits each. */
    private void plain(int from, int to, int bits) {
        for (int i = from; i < to; i++) {
            add(i, take(bits));
        }
    }

    private void coded(int from, int to, int split) {
        for (int i = from; i < to; i++) {
            i = size == Short.BYTES ? shortsInFours(i, to, split) : i;
            if (i < to) {
                add(i, code(split));
            }
        }
    }

    /**
     * Takes four codes at a time while they lie within one window, and gives the place of the first that is left. The
     * four are unfolded and summed up side by side in one word.
     */
    private int shortsInFours(int from, int to, int split) {
        long unit = 1L << split;
        int shortest = split + 1;
        long at = position;
        int latest = value;
        int i = from;
        for (; i + 3 < to; i += 4) {
            long window = window(at);
            long four = 0;
            int used = 0;
            for (int k = 0; k < 4; k++) {
                int zeros = Long.numberOfLeadingZeros(window);
                int length = zeros + shortest;
                four = (four << Short.SIZE) + (window >>> -length) + zeros * unit;
                window <<= length;
                used += length;
            }
            if (used > WINDOW) {
                break;
            }
            // Each code was taken with the one that ends its run. Codes that share a window are all below 2¹⁵.
            four -= unit * EACH;
            four = ((four >>> 1) & ~SIGNS) ^ ((four & EACH) * 0xffff);
            four = addEach(four, four >>> Short.SIZE);
            four = addEach(four, four >>> Integer.SIZE);
            four = addEach(four, (char) latest * EACH);
            WORDS.set(output, Short.BYTES * i, four);
            at += used;
            latest = (int) four;
        }
        position = at;
        value = latest;
        return i;
    }

    /** One code of any length. */
    private int code(int split) {
        int high = 0;
        int zeros;
        do {
            zeros = Math.min(WINDOW, Long.numberOfLeadingZeros(window(position)));
            high += zeros;
            position += zeros;
        } while (zeros == WINDOW);
        position++;
        return high << split | take(split);
    }

    private int take(int count) {
        int bits = (int) (window(position) >>> 1 >>> (Long.SIZE - 1 - count));
        position += count;
        return bits;
    }

    /** The bits from a place on, at the top of a word. */
    private long window(long at) {
        if (at > end) {
            throw endsTooSoon();
        }
        return (long) WORDS.get(input, (int) (at >>> 3)) << (at & 7);
    }

    private void add(int index, int folded) {
        value += (folded >>> 1) ^ -(folded & 1);
        for (int part = 0; part < size; part++) {
            output[index * size + part] = (byte) (value >> (Byte.SIZE * (size - 1 - part)));
        }
    }

    /** Adds four pairs of 16-bit numbers, with no carry from one to the next. */
    private static long addEach(long a, long b) {
        return ((a & ~SIGNS) + (b & ~SIGNS)) ^ ((a ^ b) & SIGNS);
    }

    private static Refusal endsTooSoon() {
        return Refusal.damaged("a Rice tile is too short for its pixels");
    }
}
