package org.flatcorr.measure.noise;

import java.util.Arrays;
import org.flatcorr.stats.Spread;

/**
 * Judges a ramp that is no line with the usual noise. It may be partly undefined, hit by cosmic rays, saturating,
 * switching between two levels, or merely noisy. An instance is for one thread.
 */
final class RoughRamp {
    /** A step this many σ above the others is a jump. */
    static final double JUMP = 5;

    /** Charge only arrives. So a jump is a cosmic ray's only if it is this many times the deepest dip of its ramp. */
    private static final double ONE_SIDED = 2;

    /** Dips within this many σ are noise, whatever the jump. */
    private static final double DIP = 3.5;

    private final RampMoments moments;
    private final PixelSums sums;
    private final TwoLevelFit twoLevels;

    /** An electron makes at most about this many DN. It bounds a hot pixel's shot noise without the gain. */
    private final double electron;

    private final double[] rates;
    private final double[] excess;

    /** The steps that the rate does not use. */
    private final boolean[] broken;

    RoughRamp(RampMoments moments, double quantum, PixelSums sums) {
        this.moments = moments;
        this.sums = sums;
        electron = Math.max(1, quantum);
        twoLevels = new TwoLevelFit(moments);
        rates = new double[moments.steps()];
        excess = new double[moments.steps()];
        broken = new boolean[moments.steps()];
    }

    /**
     * Adds the ramp's rate and its switching to the sums, and says whether it is clean.
     *
     * @param sharedRate what was taken out of the ramp's slope with its segment's level
     * @param variance that of one read in a typical pixel
     * @param struck the step in which a neighbour was struck, if any
     */
    boolean add(int pixel, float[] ramp, double sharedRate, double variance, int struck) {
        Arrays.setAll(rates, k -> (ramp[k + 1] - ramp[k]) / moments.duration(k));
        double median = Spread.ofFinite(rates).median();
        boolean defined = true;
        double dip = 0;
        for (int k = 0; k < rates.length; k++) {
            double duration = moments.duration(k);
            double shot = electron * Math.max(0, median + sharedRate) * duration;
            excess[k] = (rates[k] - median) * duration / Math.sqrt(variance * moments.whiteOfStep(k) + shot);
            broken[k] = Double.isNaN(rates[k]);
            defined &= !broken[k];
            dip = excess[k] < -dip ? -excess[k] : dip;
        }
        double limit = dip < DIP ? JUMP : Math.max(JUMP, ONE_SIDED * dip);
        if (fillsUp(limit)) {
            addRate(pixel, ramp, sharedRate);
            return false;
        }
        boolean hit = markJumps(limit);
        if (struck != Strikes.NONE) {
            markBroken(struck);
            defined = false;
        }
        if (defined && twoLevels.fit(ramp, variance) > 0) {
            // One rise alone is no evidence, since a cosmic ray gives it too.
            boolean falls = twoLevels.falls();
            sums.addSwitches(pixel, twoLevels.switches());
            if (falls) {
                sums.addEvidence(pixel, twoLevels.logOdds());
                sums.addJump(pixel, twoLevels.jump());
            }
            if (falls || !hit) {
                sums.addRate(pixel, (float) (twoLevels.slope() + sharedRate), (float) twoLevels.weight());
                return falls;
            }
        } else if (defined && !hit && Double.isFinite(twoLevels.logOdds())) {
            sums.addEvidence(pixel, twoLevels.logOdds());
        }
        addRate(pixel, ramp, sharedRate);
        return defined && !hit;
    }

    /** Whether the pixel rises steeply from the start and then stops. If so, the steps from there on are marked. */
    private boolean fillsUp(double limit) {
        int leading = 0;
        while (leading < excess.length && excess[leading] > limit) {
            leading++;
        }
        // A cosmic ray takes one step, or two if it falls within a mean of reads. Longer rises end at the full well.
        boolean fills = leading > (moments.reads(1) > 1 ? 2 : 1);
        if (fills) {
            Arrays.fill(broken, leading - 1, broken.length, true);
        }
        return fills;
    }

    private boolean markJumps(double limit) {
        boolean any = false;
        for (int k = 0; k < excess.length; k++) {
            if (excess[k] > limit) {
                any = true;
                markBroken(k);
            }
        }
        return any;
    }

    /** A jump within a mean of reads reaches into the step on the other side of that frame. */
    private void markBroken(int step) {
        broken[step] = true;
        broken[Math.max(0, step - 1)] |= moments.reads(step) > 1;
        broken[Math.min(broken.length - 1, step + 1)] |= moments.reads(step + 1) > 1;
    }

    /** Fits one slope to the pieces between the broken steps, each with its own intercept. */
    private void addRate(int pixel, float[] ramp, double sharedRate) {
        double leverage = 0;
        double moment = 0;
        for (int from = 0, to; from < ramp.length; from = to + 1) {
            double reads = moments.reads(from);
            double centre = reads * moments.time(from);
            for (to = from; to < broken.length && !broken[to]; to++) {
                reads += moments.reads(to + 1);
                centre += moments.reads(to + 1) * moments.time(to + 1);
            }
            for (int frame = from; to > from && frame <= to; frame++) {
                double time = moments.time(frame) - centre / reads;
                leverage += moments.reads(frame) * time * time;
                moment += moments.reads(frame) * time * ramp[frame];
            }
        }
        if (leverage > 0) {
            sums.addRate(pixel, (float) (moment / leverage + sharedRate), (float) (leverage / moments.leverage()));
        }
    }
}
