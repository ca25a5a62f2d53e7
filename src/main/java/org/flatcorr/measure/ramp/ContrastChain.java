package org.flatcorr.measure.ramp;

import java.util.Optional;
import org.flatcorr.measure.simd.FrameSums;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.measure.tile.Rejection;

/**
 * The state of one tile while its exposures stream past. Each new exposure is compared with the sum of those before it,
 * scaled to its level. These contrasts are independent (Helmert's), so N exposures give all N − 1 degrees of freedom at
 * a cost linear in N, with only the running sum in memory.
 */
public final class ContrastChain {
    /** The sum of the chain's exposures, by frame. */
    final FrameSums total;

    final double[] referenceTotal;

    /** The pixels that may be used at all. */
    final short[] allowed;

    /** Those of them that had no jump or rail in any exposure of the chain, nor a neighbour that did. */
    final short[] clean;

    /** Those allowed that respond to light as the others do. The darks take this mask over. */
    final short[] responsive;

    int length;
    int usable;
    public Optional<Rejection> rejection = Optional.empty();

    private double chainLevel;
    private double chainLevelSquared;
    private double levelSum;
    private int exposures;
    private double weightedLevel;
    private double weightedLevelSquared;
    private double samples;
    private double[] values = new double[0];
    private double[] steps = new double[0];
    private double[] pairs = new double[0];

    public ContrastChain(int frames, int largestSize) {
        total = new FrameSums(frames, largestSize);
        referenceTotal = new double[frames];
        allowed = new short[largestSize];
        clean = new short[largestSize];
        responsive = new short[largestSize];
    }

    /** Forgets all but the masks, to start on a set of exposures. */
    public void reset(RampDesign design) {
        length = 0;
        exposures = 0;
        levelSum = 0;
        weightedLevel = 0;
        weightedLevelSquared = 0;
        samples = 0;
        rejection = Optional.empty();
        values = new double[design.size()];
        steps = new double[design.pattern().frames() - 1];
        pairs = new double[LagTable.SIZE];
    }

    /** The summed brightness of the chain's exposures. */
    double level() {
        return chainLevel;
    }

    /** Counts in an exposure that has joined {@link #total}. */
    void joined(double level) {
        chainLevel = (length == 0 ? 0 : chainLevel) + level;
        chainLevelSquared = (length == 0 ? 0 : chainLevelSquared) + level * level;
        length++;
        levelSum += level;
        exposures++;
    }

    /**
     * Adds the contrast between a new exposure and {@code factor} times the chain, before that exposure has joined.
     *
     * @param weightedSteps the exposure's mean steps, plus factor² times the chain's
     */
    void add(double factor, double[] statistics, double[] weightedSteps, double[] pairCounts) {
        double pixels = pairCounts[LagTable.index(0, 0)];
        double weight = pixels / (1 + factor * factor * length);
        double level = factor * chainLevel;
        samples += pixels;
        weightedLevel += weight * (level + factor * factor * chainLevel);
        weightedLevelSquared += weight * (level * level + factor * factor * chainLevelSquared);
        accumulate(values, statistics, weight);
        accumulate(steps, weightedSteps, weight);
        accumulate(pairs, pairCounts, 1);
    }

    /**
     * Covariances and mean steps both have a part linear in the brightness ℓ and a part quadratic in it. Dividing their
     * weighted sums by (Σwℓ)²/Σwℓ² makes both parts those of one exposure, of brightness Σwℓ²/Σwℓ.
     */
    public RampStatistics finish(double countsPerDn) {
        if (rejection.isPresent() || samples == 0) {
            return RampStatistics.rejected(rejection.orElse(Rejection.FEW_PIXELS), usable);
        }
        double level = weightedLevelSquared / weightedLevel;
        double norm = weightedLevel / level * countsPerDn;
        return new RampStatistics(
                rejection,
                scaled(values, 1 / (norm * countsPerDn)),
                scaled(steps, 1 / norm),
                samples,
                scaled(pairs, 1 / samples),
                levelSum / exposures / level,
                usable);
    }

    private static void accumulate(double[] sums, double[] terms, double weight) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += weight * terms[i];
        }
    }

    private static double[] scaled(double[] sums, double factor) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] *= factor;
        }
        return sums;
    }
}
