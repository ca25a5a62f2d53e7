package org.flatcorr.simulate.random;

import org.apache.commons.math3.special.Gamma;
import org.flatcorr.base.Rows;

/**
 * Gaussian noise of unit variance whose power goes as 1/f from a few cycles in the whole series to the Nyquist
 * frequency, within 5%, and levels off below that.
 *
 * <p>It is a sum of white noises, one per octave, each brought up to the full rate by quadratic B-spline subdivision.
 * Any stretch can therefore be made on its own, where a Fourier transform would need the whole exposure in memory.
 * An instance is for one thread.
 */
public final class PinkNoise {
    /** The fastest octave is a two-tap average, and the next two are weighted, to hold 1/f up to Nyquist. */
    private static final float NOW = 1.1949f;

    private static final float BEFORE = 0.2875f;
    private static final float[] WEIGHTS = {1, 0.7341f, 1.1319f};

    /** The variance that subdivision leaves of a unit white noise, after 1, 2, and 3 or more halvings. */
    private static final double[] VARIANCES = {0.625, 0.5664, 0.55};

    /** The one-sided f·P(f) of the sum, before it is scaled: 0.55 in each octave. */
    private static final double POWER = 0.7935;

    private final int top;
    private final float topWeight;
    private final float scale;
    private float[] coarse = new float[0];
    private float[] fine = new float[0];

    /** For series of {@code length} samples. */
    public PinkNoise(long length) {
        // The variance that the N/2 frequencies of the series would hold. The slowest octave takes what is left of it.
        double total = POWER * (StrictMath.log(length / 2.0) + Gamma.GAMMA);
        double variance = NOW * NOW + BEFORE * BEFORE;
        int octave = 0;
        double share;
        do {
            octave++;
            double whole = weight(octave) * weight(octave) * VARIANCES[Math.min(octave, VARIANCES.length) - 1];
            share = Math.max(0, Math.min(1, (total - variance) / whole));
            variance += share * whole;
        } while (share == 1);
        top = octave;
        topWeight = (float) (weight(top) * Math.sqrt(share));
        scale = (float) (1 / Math.sqrt(variance));
    }

    /** Puts {@code count} samples of one series, from number {@code start} on and times {@code rms}, in {@code out}. */
    public void fill(Deviates series, long start, int count, double rms, float[] out) {
        int room = count + 32;
        if (fine.length < room) {
            fine = new float[room];
            coarse = new float[room];
        }
        // Each series has its own phase, so that the coarse grids of two never line up.
        long first = start + 4 + (long) (series.uniform(-1) * 0x1p40);
        int offset = octave(series, 0, first - 1, count + 1);
        System.arraycopy(fine, offset + 1, out, 0, count);
        Rows.scale(out, (float) (rms * scale), out, 0, count);
    }

    /** Leaves the sum of this and all slower octaves in {@link #fine}, and gives the index there of {@code start}. */
    private int octave(Deviates series, int octave, long start, int count) {
        long aligned = start & ~3L;
        int offset = (int) (start - aligned);
        int length = Deviates.padded(offset + count);
        int from = octave < top ? octave(series, octave + 1, aligned / 2, length / 2 + 1) : -1;
        float[] slow = fine;
        float[] sum = coarse;
        coarse = slow;
        fine = sum;
        series.branch(octave).gaussians(aligned, length, sum);
        if (from < 0) {
            Rows.scale(sum, topWeight, sum, 0, length);
        } else if (octave == 0) {
            subdivide(slow, from, NOW, BEFORE, sum, length);
        } else {
            subdivide(slow, from, weight(octave), 0, sum, length);
        }
        return offset;
    }

    private static void subdivide(float[] slow, int from, float now, float before, float[] white, int length) {
        float left = slow[from];
        float previous = 0;
        for (int i = 0; i < length / 2; i++) {
            float right = slow[from + i + 1];
            float quarter = 0.25f * (right - left);
            float even = white[2 * i];
            float odd = white[2 * i + 1];
            white[2 * i] = left + quarter + (now * even + before * previous);
            white[2 * i + 1] = right - quarter + (now * odd + before * even);
            left = right;
            previous = odd;
        }
    }

    private static float weight(int octave) {
        return octave < WEIGHTS.length ? WEIGHTS[octave] : 1;
    }
}
