package org.flatcorr.io.read;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.flatcorr.io.read.frame.StatedReadout;
import org.flatcorr.ramp.Region;

/** The pixels of a made-up ramp, frame after frame, and the FITS bytes that hold them. */
record CubeFixture(int width, int height, int frames, int[] values) {
    static final int BIAS = 5000;
    static final int RATE = 900;

    /** A flat with a 4-pixel border. */
    static CubeFixture flat(int width, int height, int frames) {
        return lit(width, height, frames, StatedReadout.inside(width, height, 4), 1);
    }

    static CubeFixture dark(int width, int height, int frames) {
        return lit(width, height, frames, new Region(0, 0, 0, 0), 2);
    }

    static CubeFixture lit(int width, int height, int frames, Region light, long seed) {
        Random random = new Random(seed);
        int[] values = new int[width * height * frames];
        for (int i = 0; i < values.length; i++) {
            int signal = light.contains(i % width, i / width % height) ? RATE * (i / (width * height)) : 0;
            values[i] = BIAS + signal + random.nextInt(40);
        }
        return new CubeFixture(width, height, frames, values);
    }

    CubeFixture map(IntUnaryOperator change) {
        return new CubeFixture(
                width, height, frames, IntStream.of(values).map(change).toArray());
    }

    CubeFixture select(int... indices) {
        int size = width * height;
        return new CubeFixture(
                width,
                height,
                indices.length,
                IntStream.of(indices)
                        .flatMap(frame -> Arrays.stream(values, frame * size, (frame + 1) * size))
                        .toArray());
    }

    short[] shorts() {
        short[] shorts = new short[values.length];
        for (int i = 0; i < shorts.length; i++) {
            shorts[i] = (short) values[i];
        }
        return shorts;
    }

    float[] floats() {
        float[] floats = new float[values.length];
        for (int i = 0; i < floats.length; i++) {
            floats[i] = (float) values[i];
        }
        return floats;
    }

    /** The low 16 bits of each value, big-endian. */
    byte[] words() {
        ByteBuffer bytes = ByteBuffer.allocate(2 * values.length);
        bytes.asShortBuffer().put(shorts());
        return bytes.array();
    }

    /** An unsigned 16-bit primary HDU; 2-D if there is one frame. */
    byte[] primary(String... cards) {
        return hdu("SIMPLE=T", cards);
    }

    byte[] extension(String... cards) {
        return hdu("XTENSION='IMAGE'", cards);
    }

    private byte[] hdu(String first, String... more) {
        String axes =
                (frames == 1 ? "NAXIS=2;" : "NAXIS=3;NAXIS3=" + frames + ";") + "NAXIS1=" + width + ";NAXIS2=" + height;
        // The first card with a keyword counts, so the caller's replace these.
        return FitsBytes.hdu(
                first + ";" + String.join(";", more) + ";BITPIX=16;BZERO=32768;" + axes,
                map(value -> value - 32768).words());
    }
}
