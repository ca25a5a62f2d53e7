package org.flatcorr.io.read.tiff;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.InflaterInputStream;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.TileCodec;

/** The lossless compression methods of TIFF strips and tiles. */
enum TiffCodec {
    NONE(1),
    LZW(4096),
    DEFLATE(1040),
    PACKBITS(64);

    private static final int LZW_CLEAR = 256;
    private static final int LZW_END = 257;
    private static final int LZW_CODES = 4096;

    /** The most that one byte can expand to. */
    private final int maxRatio;

    TiffCodec(int maxRatio) {
        this.maxRatio = maxRatio;
    }

    static TiffCodec numbered(long compression) {
        return switch ((int) Math.min(compression, Integer.MAX_VALUE)) {
            case 1 -> NONE;
            case 5 -> LZW;
            case 8, 32946 -> DEFLATE;
            case 32773 -> PACKBITS;
            default ->
                throw Refusal.unknownFormat(
                        "its TIFF compression " + compression + " is not supported",
                        "Save it uncompressed, or with LZW or Deflate");
        };
    }

    /** The first {@code length} bytes that {@code input} expands to. */
    byte[] decode(byte[] input, int length) {
        if (length / maxRatio > input.length) {
            throw TileCodec.wrongSize();
        }
        byte[] output = new byte[length];
        try {
            int filled =
                    switch (this) {
                        case NONE ->
                            ByteBuffer.wrap(output).put(input, 0, length).position();
                        case LZW -> lzw(input, output);
                        case DEFLATE -> inflate(input, output);
                        case PACKBITS -> packBits(input, output);
                    };
            if (filled < length) {
                throw TileCodec.wrongSize();
            }
        } catch (IOException | RuntimeException e) {
            throw Refusal.fromDecoder(name(), e);
        }
        return output;
    }

    private static int inflate(byte[] input, byte[] output) throws IOException {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(input))) {
            int filled = in.readNBytes(output, 0, output.length);
            in.read(); // Reaches the checksum.
            return filled;
        }
    }

    private static int packBits(byte[] input, byte[] output) {
        int out = 0;
        for (int at = 0; at < input.length && out < output.length; ) {
            int code = input[at++];
            if (code >= 0) {
                System.arraycopy(input, at, output, out, code + 1);
                at += code + 1;
                out += code + 1;
            } else if (code > -128) {
                Arrays.fill(output, out, out + 1 - code, input[at++]);
                out += 1 - code;
            }
        }
        return out;
    }

    /** Each code's string is a run of what was already written, so the table holds only where each run lies. */
    private static int lzw(byte[] input, byte[] output) throws IOException {
        int[] starts = new int[LZW_CODES];
        int[] lengths = new int[LZW_CODES];
        int free = LZW_END + 1;
        int previous = 0;
        int out = 0;
        long window = 0;
        int held = 0;
        for (int at = 0; out < output.length; ) {
            int bits = Math.min(12, 32 - Integer.numberOfLeadingZeros(free + 1));
            for (; held < bits; held += 8) {
                window = window << 8 | (input[at++] & 0xff);
            }
            held -= bits;
            int code = (int) (window >> held) & ((1 << bits) - 1);
            if (code == LZW_END) {
                break;
            }
            if (code == LZW_CLEAR) {
                free = LZW_END + 1;
                previous = 0;
                continue;
            }
            if (previous > 0 && free < LZW_CODES) {
                starts[free] = out - previous;
                lengths[free++] = previous + 1;
            }
            if (code < LZW_CLEAR) {
                output[out++] = (byte) code;
                previous = 1;
            } else if (code < free) {
                previous = lengths[code];
                for (int i = 0; i < previous && out < output.length; i++) {
                    output[out++] = output[starts[code] + i];
                }
            } else {
                throw new IOException("a code is not in the table");
            }
        }
        return out;
    }
}
