package org.flatcorr.fit.response;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Vectors;

/**
 * How one lamp level's mean ramps lie about the fitted curve. What differs between its flats is noise: of the photons,
 * the bias or the lamp. What they have in common is a failure of the curve.
 */
public final class LevelScatter {
    /** With fewer degrees of freedom than this, residuals say nothing of their size. */
    private static final double FEWEST = 2;

    /**
     * What the flats have in common is a misfit if its variance exceeds their noise by this many standard deviations.
     */
    private static final double SIGMAS = 4;

    private final StepNoise noise;
    private final StepNoise withoutMisfit;
    private final double betweenFlats;
    private final double misfit;
    private final double[] meanResiduals;

    /**
     * Judges residuals of steps, in the order of the layout.
     *
     * @param freedom the degrees of freedom in those of this level
     * @param least the noise that one flat is known to have
     */
    LevelScatter(StepLayout layout, int level, double[] residuals, double freedom, StepNoise least) {
        ReadPattern pattern = layout.pattern(level);
        List<double[]> all = Arrays.stream(layout.flatsOf(level))
                .mapToObj(flat -> layout.part(residuals, flat))
                .toList();
        meanResiduals = layout.mean(residuals, level);
        StepNoise overall = freedom < FEWEST ? least : least.raisedTo(all, freedom, pattern);

        // Each flat but one brings its steps, less its own pace.
        double differing = Math.min(freedom, (all.size() - 1) * (meanResiduals.length - 1));
        double common = freedom - differing;
        List<double[]> differences = all.stream().map(double[]::clone).toList();
        differences.forEach(difference -> Vectors.addScaled(difference, meanResiduals, -1));
        StepNoise between = differing < FEWEST ? least : least.raisedTo(differences, differing, pattern);
        double variance = between.variance(pattern);
        betweenFlats = Math.sqrt(variance);

        // A misfit does not average down over the flats, so as the noise of each it counts N times.
        StepNoise ofMisfit = common < FEWEST
                ? least
                : least.raisedTo(List.of(Vectors.scaled(meanResiduals, Math.sqrt(all.size()))), common, pattern);
        double chance = Math.sqrt(2 / Math.max(FEWEST, common) + 2 / Math.max(FEWEST, differing));
        boolean misfits = ofMisfit.variance(pattern) > variance * (1 + SIGMAS * chance);
        noise = misfits ? ofMisfit : overall;
        withoutMisfit = misfits && differing >= FEWEST ? between : noise;
        misfit = misfits ? Math.sqrt((ofMisfit.variance(pattern) - variance) / all.size()) : 0;
    }

    /** The noise to weight each flat with, and to take the curve's errors from. It includes any misfit. */
    StepNoise noise() {
        return noise;
    }

    /** The same without any misfit, where the flats are enough to tell the two apart. */
    StepNoise withoutMisfit() {
        return withoutMisfit;
    }

    /** The rms noise of one flat's step, in DN. */
    public double betweenFlats() {
        return betweenFlats;
    }

    /**
     * The rms by which the curve misses the level's mean step beyond its noise, in DN; 0 unless that is significant.
     */
    public double misfit() {
        return misfit;
    }

    /** The level's mean steps less the fit, in DN. */
    public double[] meanResiduals() {
        return meanResiduals;
    }
}
