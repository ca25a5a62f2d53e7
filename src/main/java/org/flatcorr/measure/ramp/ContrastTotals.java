package org.flatcorr.measure.ramp;

import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.stats.Vectors;

/**
 * Adds up the statistics of a tile's contrasts, and scales them to those of a single exposure. See "Contrasts" in
 * docs/ramp-fit.md.
 *
 * <p>A contrast is an exposure less f times a sum of n others, so its covariance is its own exposure's plus f² times
 * that of each of the others. It is weighted by W = pixels / (1 + f²n).
 */
final class ContrastTotals {
    /**
     * What one contrast gave, in counts.
     *
     * @param factor f, the scale on the chain
     * @param statistics in the order of the {@link RampDesign}
     * @param steps the exposure's mean signal in each step, plus f² times the chain's
     * @param pairs the pairs of usable pixels, as a {@link LagTable}
     */
    record Contrast(double factor, double[] statistics, double[] steps, double[] pairs) {}

    private final double[] statistics;
    private final double[] steps;
    private final double[] pairs = new double[LagTable.SIZE];
    private double samples;

    /** Λ₁ = Σ W·(ℓ + f²·Σℓ) over the contrasts, where ℓ is a brightness. Then Λ₂, the same with every ℓ squared. */
    private double weightedBrightness;

    private double weightedBrightnessSquared;

    /** The variance of one exposure's step in the latest contrast, in counts². */
    private double stepVariance;

    private double leastStepVariance;
    private int usable;
    private final DoubleSummaryStatistics keptShares = new DoubleSummaryStatistics();
    private Optional<Rejection> rejection = Optional.empty();

    ContrastTotals(RampDesign design) {
        statistics = new double[design.size()];
        steps = new double[design.pattern().frames() - 1];
    }

    /** Adds the contrast of a new exposure with a chain that it has not joined yet. */
    void add(Contrast contrast, ContrastChain chain) {
        double f = contrast.factor;
        double pixels = contrast.pairs[LagTable.index(0, 0)];
        double weight = pixels / (1 + f * f * chain.length());
        double own = f * chain.brightness();
        samples += pixels;
        weightedBrightness += weight * (own + f * f * chain.brightness());
        weightedBrightnessSquared += weight * (own * own + f * f * chain.brightnessSquared());
        Vectors.addScaled(statistics, contrast.statistics, weight);
        Vectors.addScaled(steps, contrast.steps, weight);
        Vectors.addScaled(pairs, contrast.pairs, 1);
    }

    /** Records how many pixels are neither defective nor saturated. */
    void usable(int pixels) {
        usable = pixels;
    }

    /** Records the share of those that one contrast kept, once its jumps and halos were masked. */
    void keptShare(double share) {
        keptShares.accept(share);
    }

    void stepVariance(double variance) {
        stepVariance = variance;
    }

    /**
     * Makes the darks lose only such jumps as the {@code flats} did. Smaller ones, as of telegraph pixels, hide in the
     * flats' shot noise, so they must stay in the darks to be subtracted.
     */
    void clipAs(ContrastTotals flats) {
        leastStepVariance = flats.stepVariance;
    }

    /** The least variance of one exposure's step by which jumps are judged. */
    double leastStepVariance() {
        return leastStepVariance;
    }

    void reject(Rejection reason) {
        rejection = Optional.of(reason);
    }

    Optional<Rejection> rejection() {
        return rejection;
    }

    /**
     * Covariances and mean steps both have a part linear in the brightness ℓ and a part quadratic in it. Dividing their
     * weighted sums by Λ₁²/Λ₂ makes both parts those of one exposure, of brightness Λ₂/Λ₁.
     */
    RampStatistics finish(double countsPerDn) {
        int kept = keptShares.getCount() == 0 || rejection.isPresent()
                ? usable
                : (int) Math.round(usable * keptShares.getAverage());
        if (rejection.isPresent() || samples == 0) {
            return RampStatistics.rejected(rejection.orElse(Rejection.FEW_PIXELS), kept);
        }
        double brightness = weightedBrightnessSquared / weightedBrightness;
        double norm = weightedBrightness / brightness * countsPerDn;
        return new RampStatistics(
                rejection,
                Vectors.scaled(statistics, 1 / (norm * countsPerDn)),
                Vectors.scaled(steps, 1 / norm),
                samples,
                Vectors.scaled(pairs, 1 / samples),
                kept);
    }
}
