package org.flatcorr.measure.ramp;

import java.util.Arrays;
import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;

/**
 * Forms the steps of one contrast, and masks the pixels that jump in them, as after a cosmic ray. It is iterated sigma
 * clipping of each step about its mean. At 5σ that takes under 2·10⁻⁵ of a Gaussian's variance, so the statistics need
 * no correction like the f_corr of Hirata &amp; Choi 2020, eq. 96. See "Contrasts" in docs/ramp-fit.md.
 */
final class JumpFinder {
    /** Anything further from the centre is a jump. Twice this fits in 16 bits. */
    private static final int FAR = 16_000;

    /** A first, wide threshold that lets sums of squares be taken quickly. */
    private static final int NEAR = 4_000;

    /** A step is first centred on the median of this many pixels. */
    private static final int CENTRE_SAMPLE = 7;

    /** The threshold is set anew until the outliers removed change the variance by less than this fraction. */
    private static final double SETTLED = 0.02;

    /**
     * How a step was centred, in counts.
     *
     * @param removed what was taken off so far
     * @param remaining the nearest integer to the mean that is left
     * @param reach no unmasked pixel is further than this from that integer
     */
    record Offsets(int removed, int remaining, int reach) {}

    private final Correlator correlator;
    private final double sigmas;
    private final ContrastWorkspace work;
    private final int[] sorted = new int[CENTRE_SAMPLE];
    private final Tile tile;
    private final short[] mask;
    private final short[] clean;
    private final int[] sample;
    private int count;
    private double sum;
    private double squares;

    /**
     * A jump of {@code sigmas} takes its pixel out of {@code mask}, and the pixel with its neighbours out of
     * {@code clean}.
     */
    JumpFinder(Tile tile, short[] mask, short[] clean, double sigmas, ContrastWorkspace work) {
        this.tile = tile;
        this.mask = mask;
        this.clean = clean;
        this.sigmas = sigmas;
        this.work = work;
        correlator = new Correlator(tile.layout(), work.products);
        count = correlator.count(mask);
        sample = tile.sample(mask, CENTRE_SAMPLE);
    }

    /** Sets {@code step} to late − early, roughly centred. */
    Offsets step(short[] late, short[] early, Residual step) {
        for (int k = 0; k < sample.length; k++) {
            sorted[k] = (short) (late[sample[k]] - early[sample[k]]);
        }
        Arrays.sort(sorted, 0, sample.length);
        int removed = sorted[sample.length / 2];
        int reach = sorted[sample.length * 3 / 4] - sorted[sample.length / 4] < NEAR / 50 ? NEAR : FAR;
        Shorts.maskedDifference(late, early, removed, mask, step.values, tile.size());
        remove(step.values, -reach, reach);
        step.changed(reach);
        sum = (double) correlator.sum(step.values, mask);
        squares = (double) correlator.product(step, step, 0, 0);
        double before = Double.POSITIVE_INFINITY;
        int low = -reach;
        int high = reach;
        while (count > 0 && variance() < (1 - SETTLED) * before) {
            before = variance();
            // The extra count covers the steps of integers when there is hardly any noise.
            double threshold = sigmas * Math.sqrt(Math.max(0, before)) + 1;
            low = Math.max(low, (int) Math.floor(sum / count - threshold));
            high = Math.min(high, (int) Math.ceil(sum / count + threshold));
            remove(step.values, low, high);
        }
        int remaining = count > 0 ? (int) Math.round(sum / count) : 0;
        return new Offsets(removed, remaining, Math.max(high - remaining, remaining - low));
    }

    /**
     * Takes what is undefined or saturated at either end of a ramp out of {@code clean}, with its neighbours, and
     * counts it. In between, that shows as a jump.
     */
    static int maskRails(Tile tile, Cube cube, Role role, short[] allowed, short[] clean, ContrastWorkspace work) {
        int n = tile.length();
        short[] flags = work.flags;
        Arrays.fill(flags, 0, n, (short) 0);
        Shorts.flagRails(cube.plane(1), false, flags, n);
        Shorts.flagRails(cube.plane(cube.frames()), role == Role.FLAT, flags, n);
        Shorts.and(flags, allowed, flags, n);
        // Only the sign bit of a flag means anything. This clears the others, so that a search can skip zeros.
        Shorts.flagOutside(flags, 0, Short.MAX_VALUE, flags, n);
        int railed = 0;
        for (int i = work.nextFlag(0, n); i < n; i = work.nextFlag(i + 1, n)) {
            tile.maskAround(i, clean);
            railed++;
        }
        return railed;
    }

    private double variance() {
        return squares / count - (sum / count) * (sum / count);
    }

    /** Masks the pixels whose value is outside {@code low} to {@code high}, and takes them out of the sums. */
    private void remove(short[] values, int low, int high) {
        int n = tile.length();
        Shorts.flagOutside(values, low, high, work.flags, n);
        for (int i = work.nextFlag(0, n); i < n; i = work.nextFlag(i + 1, n)) {
            if (mask[i] != 0) {
                count--;
                sum -= values[i];
                squares -= (double) values[i] * values[i];
                values[i] = 0;
                mask[i] = 0;
                tile.maskAround(i, clean);
            }
        }
    }
}
