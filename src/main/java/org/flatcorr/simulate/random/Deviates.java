package org.flatcorr.simulate.random;

import org.flatcorr.stats.Gaussian;

/**
 * An endless sequence of random numbers of which any part can be had at any time, so that no result depends on which
 * thread asks first. Element i is the i-th output of SplitMix64 (Steele, Lea and Flood 2014) for the seed {@code key}.
 */
public record Deviates(long key) {
    /** What a sequence is for. The name is part of the seed, so renaming one changes the pixels. */
    public enum Purpose {
        FLAT,
        DARK,
        FLAT_PATTERN,
        DEFECTS,
        FULL_WELL,
        LAMP,
        CHARGE,
        SPARSE_CHARGE,
        COSMIC_RAYS,
        WHITE,
        RESET,
        PEDESTAL,
        COMMON,
        CHANNEL,
        COLUMNS,
        RIPPLE,
        TRAP_DENSITY,
        CAPTURE,
        RELEASE,
        PATTERN_CHANGE,
        TELEGRAPH_PIXELS,
        TELEGRAPH,
        VISIBLE,
        PIXEL_FACTORS,
        BIAS,
        NOISE_LEVEL,
        DARK_CURRENT,
        CODE_EDGES,
        STARS
    }

    private static final long GOLDEN = 0x9e3779b97f4a7c15L;
    private static final int BINS = 1 << 16;
    private static final int TAIL_BINS = 16;
    private static final float[] QUANTILES = quantiles();

    public static Deviates of(long seed) {
        return new Deviates(mix(seed + GOLDEN));
    }

    /** An independent sequence. */
    public Deviates branch(long index) {
        return new Deviates(mix(mix(key ^ 0x6a09e667f3bcc909L) + (index + 1) * GOLDEN));
    }

    public Deviates branch(Purpose purpose) {
        return branch((long) purpose.name().hashCode() << 32);
    }

    /** Uniform between 0 and 1, and never either. */
    public double uniform(long index) {
        return unit(bits(index));
    }

    public double gaussian(long index) {
        return Gaussian.quantile(uniform(index));
    }

    /** Between {@code low} and {@code high}, evenly in the logarithm. */
    public double logUniform(long index, double low, double high) {
        return low * StrictMath.pow(high / low, uniform(index));
    }

    /** The number of trials up to and including the next success, where each succeeds with {@code chance}. */
    public long gap(long index, double chance) {
        if (chance == 0) {
            return Long.MAX_VALUE / 2;
        }
        return 1 + (long) Math.min(1e17, StrictMath.log(uniform(index)) / StrictMath.log1p(-chance));
    }

    /** Fills {@code out} with unit Gaussians. Its length is a multiple of four. */
    public void gaussians(float[] out) {
        gaussians(0, out.length, out);
    }

    /**
     * Puts {@code count} unit Gaussians, from number {@code start} on, in {@code out}; both are multiples of four. Each
     * is one of 65536 quantiles, except beyond 3.5σ, where the tails are continuous and complete. The variance is 1 to
     * within 1e-6.
     */
    public void gaussians(long start, int count, float[] out) {
        long state = key + (start >> 2) * GOLDEN;
        float[] table = QUANTILES;
        for (int i = 0; i < count - 3; i += 4) {
            state += GOLDEN;
            long bits = mix(state);
            float a = table[(int) bits & 0xffff];
            float b = table[(int) bits >>> 16];
            float c = table[(int) (bits >>> 32) & 0xffff];
            float d = table[(int) (bits >>> 48)];
            out[i] = a;
            out[i + 1] = b;
            out[i + 2] = c;
            out[i + 3] = d;
            if (Float.isNaN(a + b + c + d)) {
                resolveTails(bits, out, i);
            }
        }
    }

    /** The next multiple of four, as {@link #gaussians} needs. */
    public static int padded(int count) {
        return (count + 3) & ~3;
    }

    private long bits(long index) {
        return mix(key + (index + 1) * GOLDEN);
    }

    private static void resolveTails(long bits, float[] out, int offset) {
        for (int i = 0; i < 4; i++) {
            if (Float.isNaN(out[offset + i])) {
                int bin = (int) (bits >>> (16 * i)) & 0xffff;
                double within = Math.max(1e-10, unit(mix(bits + (i + 1) * GOLDEN)));
                double lower = Gaussian.quantile((Math.min(bin, BINS - 1 - bin) + within) / BINS);
                out[offset + i] = (float) (bin < BINS / 2 ? lower : -lower);
            }
        }
    }

    private static double unit(long bits) {
        return ((double) (bits >>> 12) + 0.5) * 0x1p-52;
    }

    private static long mix(long value) {
        long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    private static float[] quantiles() {
        float[] table = new float[BINS];
        for (int bin = 0; bin < BINS / 2; bin++) {
            table[bin] = bin < TAIL_BINS ? Float.NaN : (float) Gaussian.quantile((bin + 0.5) / BINS);
            table[BINS - 1 - bin] = -table[bin];
        }
        return table;
    }
}
