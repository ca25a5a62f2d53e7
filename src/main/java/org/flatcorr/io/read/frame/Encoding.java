package org.flatcorr.io.read.frame;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalLong;

/**
 * How stored numbers become DN: {@code zero + scale * stored}.
 *
 * @param blank the stored integer that stands for an undefined pixel
 */
public record Encoding(Type type, ByteOrder order, double scale, double zero, OptionalLong blank) {
    /** A kind of stored number. */
    public enum Type {
        INT8(1),
        UINT8(1),
        INT16(2),
        UINT16(2),
        INT32(4),
        UINT32(4),
        INT64(8),
        FLOAT32(4),
        FLOAT64(8);

        public final int bytes;

        Type(int bytes) {
            this.bytes = bytes;
        }

        public boolean isFloat() {
            return this == FLOAT32 || this == FLOAT64;
        }
    }

    public static Encoding plain(Type type, ByteOrder order) {
        return new Encoding(type, order, 1, 0, OptionalLong.empty());
    }

    public Encoding times(double factor) {
        return new Encoding(type, order, scale * factor, zero * factor, blank);
    }

    boolean isUnsigned16() {
        return isOffsetOnly(Type.INT16, 32768) || isOffsetOnly(Type.UINT16, 0);
    }

    boolean isSigned16() {
        return isOffsetOnly(Type.INT16, 0);
    }

    private boolean isOffsetOnly(Type stored, double offset) {
        return type == stored && zero == offset && scale == 1 && blank.isEmpty();
    }

    /** The bits to flip in the stored words of an {@link #isUnsigned16} image, to turn them into DN. */
    int unsigningBits() {
        return type == Type.INT16 ? Short.MIN_VALUE : 0;
    }

    /**
     * Decodes {@code count} numbers from byte {@code start} into {@code out} from {@code at}. Infinities become NaN.
     */
    void decode(ByteBuffer bytes, int start, float[] out, int at, int count) {
        bytes.order(order);
        if (isOffsetOnly(Type.FLOAT32, 0)) {
            bytes.slice(start, count * Float.BYTES).order(order).asFloatBuffer().get(out, at, count);
            for (int i = at; i < at + count; i++) {
                out[i] += out[i] * 0; // Changes only an infinity, and without a branch.
            }
            return;
        }
        if (type.isFloat()) {
            for (int i = 0; i < count; i++) {
                double stored = type == Type.FLOAT32 ? bytes.getFloat(start + 4 * i) : bytes.getDouble(start + 8 * i);
                float value = (float) (zero + scale * stored);
                out[at + i] = Float.isFinite(value) ? value : Float.NaN;
            }
            return;
        }
        if (isOffsetOnly(Type.UINT8, 0)) {
            for (int i = 0; i < count; i++) {
                out[at + i] = (float) (bytes.get(start + i) & 0xff);
            }
            return;
        }
        if (isUnsigned16()) {
            int flipped = unsigningBits();
            short[] words = new short[count];
            bytes.slice(start, count * Short.BYTES).order(order).asShortBuffer().get(words);
            for (int i = 0; i < count; i++) {
                out[at + i] = (float) ((words[i] ^ flipped) & 0xffff);
            }
            return;
        }
        boolean hasBlank = blank.isPresent();
        long undefined = blank.orElse(0);
        for (int i = 0; i < count; i++) {
            long stored = integer(bytes, start + i * type.bytes);
            out[at + i] = hasBlank && stored == undefined ? Float.NaN : scaled(stored);
        }
    }

    /** Unsigned 64-bit integers are offset by 2^63, which would swallow small values if it were added as a double. */
    private float scaled(long stored) {
        return zero == 0x1p63 && scale == 1 && stored < 0
                ? (float) (stored - Long.MIN_VALUE)
                : (float) (zero + scale * (double) stored);
    }

    private long integer(ByteBuffer bytes, int index) {
        if (type.bytes == 4) {
            return type == Type.INT32 ? bytes.getInt(index) : bytes.getInt(index) & 0xffffffffL;
        }
        if (type.bytes == 2) {
            return type == Type.INT16 ? bytes.getShort(index) : bytes.getChar(index);
        }
        if (type.bytes == 1) {
            return type == Type.INT8 ? bytes.get(index) : bytes.get(index) & 0xff;
        }
        return bytes.getLong(index);
    }
}
