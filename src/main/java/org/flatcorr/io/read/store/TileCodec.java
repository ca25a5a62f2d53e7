package org.flatcorr.io.read.store;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import nom.tam.fits.compression.algorithm.hcompress.HDecompress;
import nom.tam.fits.compression.algorithm.plio.PLIOCompress;

/** The compression methods of FITS tiles. Each gives big-endian numbers, whose size follows from the length. */
public enum TileCodec {
    RICE_1,
    GZIP_1,
    GZIP_2,
    HCOMPRESS_1,
    PLIO_1,
    NOCOMPRESS;

    /** The most pixels that one PLIO instruction of two bytes stands for. */
    private static final int PLIO_RUN = 4096;

    /** What the header says beyond the method's name. */
    public record Settings(int riceBytes, int riceBlock, boolean smooth) {}

    public static TileCodec named(String name) {
        for (TileCodec codec : values()) {
            if (codec.name().equals(name.equals("RICE_ONE") ? "RICE_1" : name)) {
                return codec;
            }
        }
        throw Refusal.unusable(
                "its tile compression \"" + name + "\" is not one of the FITS standard", "Uncompress it first");
    }

    public byte[] decode(byte[] input, int count, Settings settings) {
        try {
            byte[] output =
                    switch (this) {
                        case RICE_1 -> Rice.decode(input, count, settings.riceBytes(), settings.riceBlock());
                        case GZIP_1 -> gunzip(input, count);
                        case GZIP_2 -> unshuffle(gunzip(input, count), count);
                        case HCOMPRESS_1 -> hcompress(input, count, settings.smooth());
                        case PLIO_1 -> plio(input, count);
                        case NOCOMPRESS -> input;
                    };
            int size = output.length / count;
            if (output.length % count != 0 || Integer.bitCount(size) != 1 || size > Long.BYTES) {
                throw wrongSize();
            }
            return output;
        } catch (IOException | RuntimeException e) {
            throw Refusal.fromDecoder(name(), e);
        }
    }

    public static Refusal wrongSize() {
        return Refusal.damaged("a compressed tile does not hold the pixels that the header declares");
    }

    private static byte[] gunzip(byte[] input, int count) throws IOException {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(input), 1 << 13)) {
            return in.readNBytes(count * Long.BYTES + 1);
        }
    }

    /** GZIP_2 stores the first bytes of all numbers, then their second bytes, and so on. */
    private static byte[] unshuffle(byte[] shuffled, int count) {
        int size = shuffled.length / count;
        byte[] output = new byte[shuffled.length];
        for (int part = 0; part < size; part++) {
            for (int i = 0; i < count; i++) {
                output[i * size + part] = shuffled[part * count + i];
            }
        }
        return output;
    }

    private static byte[] hcompress(byte[] input, int count, boolean smooth) {
        ByteBuffer stream = ByteBuffer.wrap(input);
        // The library allocates for the size in the stream, which follows two magic bytes.
        if (stream.getInt(2) < 1 || (long) stream.getInt(2) * stream.getInt(6) != count) {
            throw wrongSize();
        }
        long[] values = new long[count];
        new HDecompress().decompress(stream, smooth, values);
        ByteBuffer output = ByteBuffer.allocate(values.length * Integer.BYTES);
        for (long value : values) {
            output.putInt((int) value);
        }
        return output.array();
    }

    private static byte[] plio(byte[] input, int count) {
        if (count / PLIO_RUN > input.length) {
            throw wrongSize();
        }
        return new Plio(count).expand(input);
    }

    /** The library's own decoder for integers cuts them to 16 bits. */
    private static final class Plio extends PLIOCompress {
        private final ByteBuffer output;

        Plio(int count) {
            output = ByteBuffer.allocate(count * Integer.BYTES);
        }

        byte[] expand(byte[] input) {
            decompress(ByteBuffer.wrap(input).asShortBuffer(), output.capacity() / Integer.BYTES);
            return output.array();
        }

        @Override
        protected void put(int index, int value) {
            output.putInt(index * Integer.BYTES, value);
        }

        @Override
        protected int nextPixel() {
            throw new UnsupportedOperationException("only for compressing");
        }
    }
}
