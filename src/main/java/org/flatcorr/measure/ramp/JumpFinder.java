package org.flatcorr.measure.ramp;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flatcorr.measure.mask.Halos;
import org.flatcorr.measure.mask.Rails;
import org.flatcorr.measure.simd.PlaneParts;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.simd.SplitCorrelator;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Panel;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;

/**
 * Forms the steps of one contrast, and masks the pixels that jump in them, as after a cosmic ray. It is iterated sigma
 * clipping of each step about its mean, in each tile of a panel by itself. At 5σ that takes under 2·10⁻⁵ of a
 * Gaussian's variance, so the statistics need no correction like the f_corr of Hirata &amp; Choi 2020, eq. 96. See
 * "Contrasts" in docs/ramp-fit.md.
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
     * One step of one tile without its jumps, in counts.
     *
     * @param removed what was taken off all its pixels
     * @param count the pixels that are left
     * @param sum the sum of their values, and {@code variance} the variance
     * @param low none of them is below this, nor above {@code high}
     */
    record Step(int removed, int count, double sum, double variance, int low, int high) {}

    private final Tile area;
    private final PlaneParts parts;
    private final SplitCorrelator correlator;
    private final double sigmas;
    private final ContrastWorkspace work;
    private final int[] sorted = new int[CENTRE_SAMPLE];
    private final Halos halos;
    private final short[] mask;
    private final short[] clean;

    /** These are all by tile. */
    private final int[][] samples;

    private final double[] leastVariance;
    private final int[] count;
    private final int[] low;
    private final int[] high;
    private final long[] sum;
    private final long[] squares;

    /**
     * A jump of {@code sigmas} takes its pixel out of {@code mask}, and the pixel with its neighbours out of
     * {@code clean}.
     */
    JumpFinder(Panel panel, short[] mask, short[] clean, double sigmas, ContrastWorkspace work) {
        this.mask = mask;
        this.clean = clean;
        this.sigmas = sigmas;
        this.work = work;
        area = panel.area();
        parts = panel.parts();
        correlator = new SplitCorrelator(parts, work.products);
        halos = new Halos(area.layout(), work.halos);
        count = correlator.count(mask);
        leastVariance = new double[count.length];
        samples = new int[count.length][];
        Arrays.setAll(samples, tile -> parts.sample(tile, mask, CENTRE_SAMPLE));
        low = new int[count.length];
        high = new int[count.length];
        sum = new long[count.length];
        squares = new long[count.length];
    }

    /** Judges a tile's steps as if their noise had at least this variance. */
    void assumeAtLeast(int tile, double variance) {
        leastVariance[tile] = variance;
    }

    /** Sets {@code step} to late − early, roughly centred in each tile, and describes it by tile. */
    Step[] step(short[] late, short[] early, Residual step) {
        int[] removed = new int[count.length];
        int reach = NEAR;
        for (int tile = 0; tile < count.length; tile++) {
            int[] sample = samples[tile];
            if (sample.length == 0) {
                continue;
            }
            for (int k = 0; k < sample.length; k++) {
                sorted[k] = (short) (late[sample[k]] - early[sample[k]]);
            }
            Arrays.sort(sorted, 0, sample.length);
            removed[tile] = sorted[sample.length / 2];
            reach = sorted[sample.length * 3 / 4] - sorted[sample.length / 4] < NEAR / 50 ? reach : FAR;
        }
        work.shorts.maskedDifference(parts, late, early, removed, mask, step.values);
        clip(step, reach);
        Step[] found = new Step[count.length];
        int largest = 0;
        for (int t = 0; t < found.length; t++) {
            found[t] = new Step(removed[t], count[t], (double) sum[t], variance(t), low[t], high[t]);
            largest = Math.max(largest, Math.max(-low[t], high[t]));
        }
        step.changed(largest);
        return found;
    }

    /**
     * Takes the values beyond {@code reach} out, and then the jumps. To save a search, the sums are first taken as if no
     * value were beyond it. If one is, they may have overflowed. The search for jumps then finds that value, since its limits
     * are never wider than the reach, and the sums are taken anew without it.
     */
    private void clip(Residual step, int reach) {
        step.changed(reach);
        double[] before = start(step, reach);
        tighten(before);
        int first = flagOutside(step.values);
        if (anyBeyond(reach, step.values, first)) {
            Arrays.fill(low, -reach);
            Arrays.fill(high, reach);
            removeFlagged(step.values, flagOutside(step.values));
            before = start(step, reach);
        } else {
            removeFlagged(step.values, first);
        }
        while (tighten(before)) {
            removeFlagged(step.values, flagOutside(step.values));
        }
    }

    /** Whether a flagged value, from the cell {@code first} on, is further from zero than {@code reach}. */
    private boolean anyBeyond(int reach, short[] values, int first) {
        for (int i = first; i < area.length(); i = nextFlag(i + 1)) {
            if (Math.abs(values[i]) > reach) {
                return true;
            }
        }
        return false;
    }

    /** Takes the sums, and opens the limits. It gives the variances that {@link #tighten} starts from. */
    private double[] start(Residual step, int reach) {
        Arrays.fill(low, -reach);
        Arrays.fill(high, reach);
        long[][] both = correlator.sumAndSquares(step, mask);
        double[] before = new double[count.length];
        for (int tile = 0; tile < count.length; tile++) {
            sum[tile] = both[tile][0];
            squares[tile] = both[tile][1];
            before[tile] = Double.POSITIVE_INFINITY;
        }
        return before;
    }

    /**
     * Looks for broad events in the step that was just formed, and says whether there are any. If so, it leaves
     * their pixels in the workspace's flags, for {@link #maskHalos}.
     *
     * @param searched the tiles to look in
     */
    boolean findHalos(short[] late, short[] early, Residual step, Step[] found, IntPredicate searched) {
        short[] within = mask;
        double variance = 0;
        int centre = 0;
        for (int tile = 0; tile < count.length; tile++) {
            if (!searched.test(tile)) {
                if (within == mask) {
                    within = work.flags;
                    System.arraycopy(mask, 0, within, 0, area.size());
                }
                parts.clear(tile, within);
            } else if (count[tile] > 0) {
                variance = Math.max(variance, Math.max(leastVariance[tile], found[tile].variance()));
                centre = found[tile].removed();
            }
        }
        // The tiles of a step each have a centre of their own, and the search needs one for all.
        Residual image = count.length == 1 && searched.test(0) ? step : halos.difference(late, early, centre, within);
        Optional<short[]> left = halos.find(image, Math.sqrt(variance), within);
        if (left.isPresent()) {
            Shorts.subtract(within, left.get(), work.flags, area.length());
        }
        return left.isPresent();
    }

    /** Takes the pixels that {@link #findHalos} flagged out of both masks. The step's image is left as it is. */
    void maskHalos() {
        for (int i = 0; i < area.length(); i++) {
            if (work.flags[i] != 0) {
                mask[i] = 0;
                clean[i] = 0;
            }
        }
        System.arraycopy(correlator.count(mask), 0, count, 0, count.length);
        Arrays.setAll(samples, tile -> parts.sample(tile, mask, CENTRE_SAMPLE));
    }

    /**
     * Takes what is undefined or at a rail in any frame out of {@code clean}, with its neighbours, and counts it by tile.
     */
    static int[] maskRails(Panel panel, Cube cube, Role role, short[] allowed, short[] clean, ContrastWorkspace work) {
        int n = panel.area().length();
        short[] flags = work.flags;
        Arrays.fill(flags, 0, n, (short) 0);
        int[] frames = IntStream.rangeClosed(1, cube.frames()).toArray();
        Rails.flag(panel.area(), cube, frames, role == Role.FLAT ? 2 : Integer.MAX_VALUE, allowed, flags);
        Shorts.and(flags, allowed, flags, n);
        // Only the sign bit of a flag means anything. This clears the others, so that a search can skip zeros.
        Shorts.flagOutside(flags, 0, Short.MAX_VALUE, flags, n);
        int[] railed = new int[panel.parts().count()];
        for (int i = Shorts.nextSet(work.flags, 0, n); i < n; i = Shorts.nextSet(work.flags, i + 1, n)) {
            panel.area().maskAround(i, clean);
            railed[panel.parts().partOf(i)]++;
        }
        return railed;
    }

    /** Sets new limits in the tiles whose variance has fallen from {@code before}, and says whether there were any. */
    private boolean tighten(double[] before) {
        boolean any = false;
        for (int tile = 0; tile < count.length; tile++) {
            if (count[tile] > 0 && variance(tile) < (1 - SETTLED) * before[tile]) {
                any = true;
                before[tile] = variance(tile);
                // The extra count covers the steps of integers when there is hardly any noise.
                double threshold = sigmas * Math.sqrt(Math.max(leastVariance[tile], before[tile])) + 1;
                low[tile] = Math.max(low[tile], (int) Math.floor(mean(tile) - threshold));
                high[tile] = Math.min(high[tile], (int) Math.ceil(mean(tile) + threshold));
            }
        }
        return any;
    }

    private double mean(int tile) {
        return (double) sum[tile] / count[tile];
    }

    private double variance(int tile) {
        return (double) squares[tile] / count[tile] - mean(tile) * mean(tile);
    }

    /** Flags the cells whose value is outside their tile's limits, and gives the first. */
    private int flagOutside(short[] values) {
        work.shorts.flagOutside(parts, values, low, high, work.flags);
        return nextFlag(0);
    }

    /** The next flagged cell, or the plane's length. */
    private int nextFlag(int from) {
        return Shorts.nextSet(work.flags, from, area.length());
    }

    /** Masks the flagged pixels from the cell {@code first} on, and takes them out of the sums. */
    private void removeFlagged(short[] values, int first) {
        for (int i = first; i < area.length(); i = nextFlag(i + 1)) {
            if (mask[i] != 0) {
                int tile = parts.partOf(i);
                count[tile]--;
                sum[tile] -= values[i];
                squares[tile] -= (long) values[i] * values[i];
                values[i] = 0;
                mask[i] = 0;
                area.maskAround(i, clean);
            }
        }
    }
}
