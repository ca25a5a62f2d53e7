package org.flatcorr.measure.ramp;

import java.util.Arrays;
import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Tile;

/** Forms the steps of a contrast, and masks the pixels that jump in them. An instance is for one thread. */
public final class JumpFinder {
    /** Anything further from the centre is a jump. Twice this fits in 16 bits. */
    private static final int FAR = 16_000;

    /** A first, wide threshold that lets sums of squares be taken quickly. */
    private static final int NEAR = 4_000;

    private static final int CENTRE_SAMPLE = 7;

    /** The threshold is set anew until the outliers removed change the variance by less than this fraction. */
    private static final double SETTLED = 0.02;

    /** What was taken off a step so far, the nearest integer to its remaining mean, and its largest deviation. */
    public record Centre(int removed, int remaining, int reach) {}

    private final Correlator correlator;
    private final double sigmas;
    private final short[] flags;
    private final short[] zeros;
    private final int[] sorted = new int[CENTRE_SAMPLE];
    private Tile tile;
    private short[] mask;
    private short[] clean;
    private int[] sample;
    private int count;
    private double sum;
    private double squares;

    public JumpFinder(int largestSize, Correlator correlator, double sigmas) {
        this.correlator = correlator;
        this.sigmas = sigmas;
        flags = new short[largestSize];
        zeros = new short[largestSize];
    }

    /** A jump takes its pixel out of {@code searched}, and the pixel with its neighbours out of {@code survivors}. */
    public void use(Tile newTile, short[] searched, short[] survivors) {
        tile = newTile;
        mask = searched;
        clean = survivors;
        count = correlator.count(mask);
        sample = tile.sample(mask, CENTRE_SAMPLE);
    }

    /** Sets {@code step} to late − early, roughly centred. */
    public Centre step(short[] late, short[] early, Residual step) {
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
        return new Centre(removed, remaining, Math.max(high - remaining, remaining - low));
    }

    private double variance() {
        return squares / count - (sum / count) * (sum / count);
    }

    private void remove(short[] values, int low, int high) {
        int n = tile.length();
        Shorts.flagOutside(values, low, high, flags, n);
        for (int i = 0; i < n; i++) {
            int skipped = Arrays.mismatch(flags, i, n, zeros, i, n);
            if (skipped < 0) {
                return;
            }
            i += skipped;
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
