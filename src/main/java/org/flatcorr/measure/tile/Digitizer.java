package org.flatcorr.measure.tile;

import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;

/**
 * Turns stored values into the signed 16-bit counts of the hot loops, rising with charge. Values that are 16-bit
 * integers already pass unchanged. Others are shifted, scaled by a power of two and rounded; the rounding acts as a
 * little more read noise. Undefined values, and those out of range, land on the top rail and so are masked.
 *
 * @param zero the stored value that becomes the lowest count
 * @param countsPerDn the scale, the same for all exposures of a run
 * @param ceiling stored values from this one up are at the converter's upper end, whatever their count
 */
public record Digitizer(double zero, double countsPerDn, double ceiling) {
    /** For unsigned 16-bit integers. */
    public static final Digitizer PLAIN = new Digitizer(0, 1);

    private static final int TOP = 65535;

    /** Exclusive-or with these turns an unsigned value into a signed count: in the same order, and in the reverse. */
    private static final int KEEP_ORDER = 0x8000;

    private static final int REVERSE_ORDER = 0x7FFF;

    /**
     * Values that span more DN than this are taken to be on a converter's scale, where rounding to 1 DN costs little.
     */
    private static final double WIDE_SPAN = 1000;

    /** The share of the 16 bits that the bulk of the values may fill. The rest is room for their tails. */
    private static final double FILL = 0.8;

    public Digitizer(double zero, double countsPerDn) {
        this(zero, countsPerDn, Double.POSITIVE_INFINITY);
    }

    /**
     * The digitizer with one count for each step, for values that move in steps of {@code step} DN and of which
     * {@code value} is one. Quantiles need that, since they take each count to be spread over ±0.5. It is this one
     * unless the steps are coarser than its counts.
     */
    public Digitizer inStepsOf(double step, double value) {
        if (step * countsPerDn <= 1) {
            return this;
        }
        double lowest = value - step * Math.floor((value - zero) / step);
        return new Digitizer(lowest, 1 / step, zero + (TOP + 1) / countsPerDn - step);
    }

    /** The digitizer that suits values whose bulk lies between {@code low} and {@code high}. */
    public static Digitizer covering(double low, double high, boolean integers) {
        if (!(high > low) || (low >= 0 && high <= TOP && (integers || high - low > WIDE_SPAN))) {
            return PLAIN;
        }
        if (integers && low >= Short.MIN_VALUE && high <= Short.MAX_VALUE) {
            return new Digitizer(Short.MIN_VALUE, 1);
        }
        double scale = Math.scalb(1.0, Math.getExponent(FILL * TOP / (high - low)));
        scale = integers ? Math.min(1, scale) : scale;
        return new Digitizer(Math.rint((low + high) / 2 * scale - TOP / 2.0) / scale, scale);
    }

    /** Whether a ramp's values can skip the conversion from floating point. */
    boolean passes(Ramp ramp) {
        return equals(PLAIN) && ramp.isUnsigned16();
    }

    /** Reads whole rows as counts. {@code floats} is scratch space, needed unless the ramp {@link #passes}. */
    void read(Ramp ramp, int frame, int y, int rows, short[] counts, float[] floats) {
        int n = rows * ramp.geometry().width();
        if (passes(ramp)) {
            Blocks.copyUnsigned16(ramp.rows(frame, y, rows), counts);
            Shorts.xor(counts, flippedBits(ramp.polarity()), n);
            return;
        }
        Blocks.copy(ramp.rows(frame, y, rows), floats);
        for (int i = 0; i < n; i++) {
            counts[i] = count(floats[i], ramp.polarity());
        }
    }

    /** The count for one stored value; {@link Short#MAX_VALUE} if it is undefined or out of range. */
    public short count(float stored, Polarity polarity) {
        double unsigned = stored >= ceiling ? TOP : Math.rint((stored - zero) * countsPerDn);
        if (!(unsigned >= 0 && unsigned <= TOP)) {
            return Short.MAX_VALUE;
        }
        return (short) ((int) unsigned ^ flippedBits(polarity));
    }

    private static int flippedBits(Polarity polarity) {
        return polarity == Polarity.ASCENDING ? KEEP_ORDER : REVERSE_ORDER;
    }
}
