package org.flatcorr.io.read.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** The Rice decoding of the FITS standard 4.0, section 10.4.1. A faster one than the library's matters for ramps. */
final class Rice {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle SHORTS = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);

    /** The bits of a {@link #window} that are sure to be there. */
    private static final int WINDOW = Long.SIZE - Byte.SIZE + 1;

    /** A new window is taken after this many codes, a power of two. Waiting until it is used up would be hard to predict. */
    private static final int CODES = 4;

    /** The tile, and enough zeros after it for a window at its end. */
    private final byte[] input;

    private final long end;
    private final byte[] output;
    private final int size;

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
                for (int i = bits.shortCodes(from, to, split); i < to; i = bits.shortCodes(i + 1, to, split)) {
                    bits.add(i, bits.longCode(split));
                }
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

    /**
     * Decodes values as long as their codes lie within the window, and gives the place of the first that does not. A
     * code has its high bits as a run of zeros that a one ends, and then {@code split} low bits.
     */
    private int shortCodes(int from, int to, int split) {
        long at = position;
        long window = window(at);
        int used = 0;
        int sum = value;
        int i = from;
        while (i < to) {
            int zeros = Long.numberOfLeadingZeros(window);
            int length = zeros + 1 + split;
            if (used + length > WINDOW) {
                break;
            }
            // The one that ends the run is among the bits that are taken, so it is taken off the high part.
            int folded = (int) (window >>> -length) + ((zeros - 1) << split);
            sum += (folded >>> 1) ^ -(folded & 1);
            put(i++, sum);
            window <<= length;
            used += length;
            if ((i & (CODES - 1)) == 0) {
                at += used;
                window = window(at);
                used = 0;
            }
        }
        position = at + used;
        value = sum;
        return i;
    }

    private int longCode(int split) {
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

    private void add(int index, int folded) {
        value += (folded >>> 1) ^ -(folded & 1);
        put(index, value);
    }

    private void put(int index, int number) {
        if (size == Short.BYTES) {
            SHORTS.set(output, Short.BYTES * index, (short) number);
        } else if (size == Integer.BYTES) {
            INTS.set(output, Integer.BYTES * index, number);
        } else {
            output[index] = (byte) number;
        }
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
        return (long) LONGS.get(input, (int) (at >>> 3)) << (at & 7);
    }

    private static Refusal endsTooSoon() {
        return Refusal.damaged("a Rice tile is too short for its pixels");
    }
}
