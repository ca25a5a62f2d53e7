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
 * @param dither the number of counts over which {@link #dithered} spreads each value; 1 for none
 */
public record Digitizer(double zero, double countsPerDn, int dither) {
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

    /** The multiplier and increment of Knuth's 64-bit linear congruential generator. */
    private static final long MULTIPLIER = 6364136223846793005L;

    private static final long INCREMENT = 1442695040888963407L;

    public Digitizer(double zero, double countsPerDn) {
        this(zero, countsPerDn, 1);
    }

    /**
     * This digitizer, for values that move in steps of {@code step} DN. It spreads each at random over its step, since
     * quantiles and clipping need a smooth distribution. That adds white noise, as much as the rounding did.
     */
    public Digitizer dithered(double step) {
        return new Digitizer(zero, countsPerDn, (int) Math.max(1, Math.round(step * countsPerDn)));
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
        return zero == 0 && countsPerDn == 1 && ramp.isUnsigned16();
    }

    /** Reads whole rows as counts. {@code floats} is scratch space, needed unless the ramp {@link #passes}. */
    void read(Ramp ramp, int frame, int y, int rows, short[] counts, float[] floats) {
        int n = rows * ramp.geometry().width();
        if (passes(ramp)) {
            Blocks.copyUnsigned16(ramp.rows(frame, y, rows), counts);
            Shorts.xor(counts, flippedBits(ramp.polarity()), n);
        } else {
            Blocks.copy(ramp.rows(frame, y, rows), floats);
            for (int i = 0; i < n; i++) {
                counts[i] = count(floats[i], ramp.polarity());
            }
        }
        for (int row = 0; dither > 1 && row < rows; row++) {
            spread(
                    counts,
                    row * ramp.geometry().width(),
                    ramp.geometry().width(),
                    (long) frame << Integer.SIZE | (y + row));
        }
    }

    /**
     * Dithers one row. The random numbers follow from its place and its counts, so they differ between exposures and
     * not between runs. The last step at either end of the range is the converter's rail.
     */
    private void spread(short[] counts, int from, int length, long place) {
        long state = place;
        for (int i = from; i < from + length; i++) {
            state = (state + counts[i]) * MULTIPLIER + INCREMENT;
        }
        for (int i = from; i < from + length; i++) {
            state = state * MULTIPLIER + INCREMENT;
            if (counts[i] > Short.MAX_VALUE - dither) {
                counts[i] = Short.MAX_VALUE;
            } else if (counts[i] < Short.MIN_VALUE + dither) {
                counts[i] = Short.MIN_VALUE;
            } else {
                counts[i] = (short) (counts[i] + (((state >>> Integer.SIZE) * dither) >>> Integer.SIZE) - dither / 2);
            }
        }
    }

    /** A few whole rows as counts, in a new array. */
    public short[] rows(Ramp ramp, int frame, int y, int rows) {
        short[] counts = new short[rows * ramp.geometry().width()];
        read(ramp, frame, y, rows, counts, new float[passes(ramp) ? 0 : counts.length]);
        return counts;
    }

    /** The count for one stored value; {@link Short#MAX_VALUE} if it is undefined or out of range. */
    public short count(float stored, Polarity polarity) {
        double unsigned = Math.rint((stored - zero) * countsPerDn);
        if (!(unsigned >= 0 && unsigned <= TOP)) {
            return Short.MAX_VALUE;
        }
        return (short) ((int) unsigned ^ flippedBits(polarity));
    }

    private static int flippedBits(Polarity polarity) {
        return polarity == Polarity.ASCENDING ? KEEP_ORDER : REVERSE_ORDER;
    }
}
