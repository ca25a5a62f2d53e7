package org.flatcorr.measure.tile;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/**
 * Reads a rectangle of one frame in DN, unrounded and rising with charge: the values of a descending ramp are negated.
 * Undefined values are NaN. An instance is for one thread.
 *
 * <p>It copies a view of the rectangle's whole rows, which a file can give in one piece, and then keeps the columns
 * that were asked for.
 */
public final class StripReader {
    /** The upper limit of a 16-bit converter. The lower one is 0. */
    private static final int TOP = 65535;

    /** What each 16-bit value stands for. Looking it up takes half the time of converting it. */
    private static final float[][] TABLES = {table(1, false), table(-1, false), table(1, true), table(-1, true)};

    private final boolean limitsAreUndefined;
    private short[] integers = new short[0];
    private float[] reals = new float[0];

    private StripReader(boolean limitsAreUndefined) {
        this.limitsAreUndefined = limitsAreUndefined;
    }

    /** A reader that gives every stored value. */
    public static StripReader keepingLimits() {
        return new StripReader(false);
    }

    /**
     * A reader that gives NaN where a 16-bit value is at a limit of the converter, and so says nothing of the charge.
     */
    public static StripReader maskingLimits() {
        return new StripReader(true);
    }

    /** Fills the start of {@code out} with the pixels of {@code strip}, row after row. */
    public void read(Ramp ramp, int frame, Region strip, float[] out) {
        RandomAccessibleInterval<? extends RealType<?>> rows = ramp.rows(frame, strip.y(), strip.height());
        int stride = ramp.geometry().width();
        int size = stride * strip.height();
        float sign = ramp.polarity() == Polarity.ASCENDING ? 1 : -1;
        if (ramp.isUnsigned16()) {
            integers = integers.length < size ? new short[size] : integers;
            Blocks.copyUnsigned16(rows, integers);
            for (int row = 0; row < strip.height(); row++) {
                convertIntegers(row * stride + strip.x(), sign, out, row * strip.width(), strip.width());
            }
        } else {
            reals = reals.length < size ? new float[size] : reals;
            Blocks.copy(rows, reals);
            for (int row = 0; row < strip.height(); row++) {
                convertReals(row * stride + strip.x(), sign, out, row * strip.width(), strip.width());
            }
        }
    }

    private void convertIntegers(int from, float sign, float[] out, int to, int count) {
        float[] table = TABLES[(limitsAreUndefined ? 2 : 0) + (sign > 0 ? 0 : 1)];
        short[] stored = integers;
        for (int i = 0; i < count; i++) {
            out[to + i] = table[stored[from + i] & TOP];
        }
    }

    private static float[] table(float sign, boolean limitsAreUndefined) {
        float[] table = new float[TOP + 1];
        for (int value = 0; value <= TOP; value++) {
            table[value] = limitsAreUndefined && (value == 0 || value == TOP) ? Float.NaN : sign * value;
        }
        return table;
    }

    private void convertReals(int from, float sign, float[] out, int to, int count) {
        for (int i = 0; i < count; i++) {
            out[to + i] = sign * reals[from + i];
        }
    }
}
