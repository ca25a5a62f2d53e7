package org.flatcorr.analysis.noise;

import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.fit.noise.StripeFit;
import org.flatcorr.measure.noise.DarkSet;
import org.flatcorr.measure.noise.NoisePass;
import org.flatcorr.measure.noise.PixelSums;
import org.flatcorr.measure.noise.RampMoments;
import org.flatcorr.result.section.noise.PixelFlag;
import org.flatcorr.stats.Estimate;

/**
 * Each pixel's values from its {@link PixelSums}, in DN and frame times. The variances are unbiased, and so may be
 * negative.
 *
 * <p>A pixel's own sums tell its random walk only roughly. An ordinary one therefore takes the mean of all ordinary
 * ones, and only hot pixels and their neighbours, whose shot noise is their own, are solved for both.
 */
final class PixelVariances {
    private static final int OWN_WALK = PixelFlag.HOT.bit() | PixelFlag.BESIDE_HOT.bit();

    private final PixelSums sums;
    private final RampMoments moments;
    private final PixelFlags flags;
    private final double kept;
    private final double walk;
    private final double ofStep;
    private final double stepWalk;

    /** What of a read's variance is 1/f noise within the segment, with its error. */
    private final Estimate pink;

    private final double rounding;
    private final double[] levelVariances;

    PixelVariances(NoisePass pass, DarkSet set, PixelFlags flags, Optional<StripeFit> stripes) {
        sums = pass.pixels();
        moments = pass.moments();
        this.flags = flags;
        kept = pass.order().keptVariance();
        ofStep = moments.stepVariance(1, 0);
        stepWalk = moments.stepVariance(0, 1);
        pink = stripes.map(StripeFit::withinSegments).orElse(new Estimate(0, 0)).times(1 / ofStep);
        rounding = set.quantum() * set.quantum() * moments.rounding();
        levelVariances = IntStream.range(0, pass.order().channels())
                .mapToDouble(channel -> stripes.map(fit -> fit.levelVariance(channel)).orElse(0.0))
                .toArray();
        Tally walks = new Tally();
        for (int pixel = 0, pixels = set.geometry().width() * set.geometry().height(); pixel < pixels; pixel++) {
            if (flags.at(pixel) == 0) {
                walks.add(ownWalk(pixel));
            }
        }
        walk = walks.count() == 0 ? 0 : walks.mean();
    }

    private double ownWalk(int pixel) {
        return moments.walkVariance(sums.squares(pixel), sums.products(pixel)) / kept;
    }

    private double walk(int pixel) {
        int bits = flags.at(pixel);
        return (bits & OWN_WALK) != 0 ? ownWalk(pixel) : PixelFlag.REFERENCE.isIn(bits) ? 0 : walk;
    }

    /** All that is new in each read, but for the segment's level. */
    private double fresh(int pixel, double itsWalk) {
        return moments.whiteVariance(sums.squares(pixel) / kept, itsWalk);
    }

    /** The white variance of one read, before it is rounded. */
    double read(int pixel) {
        return fresh(pixel, walk(pixel)) - notWhite();
    }

    /** The same with the pixel's own walk. Its scatter gives the error of a mean over the whole detector. */
    double readAlone(int pixel) {
        return fresh(pixel, ownWalk(pixel)) - notWhite();
    }

    /** What {@link #read} takes away. */
    double notWhite() {
        return pink.value() + rounding;
    }

    /** What it takes away for an ordinary pixel's random walk. */
    double walkInRead() {
        return -moments.whiteVariance(0, walk);
    }

    /** The error of {@link #notWhite}, which all pixels share. */
    double notWhiteError() {
        return pink.error();
    }

    /** The variance of the difference between successive frames, with everything in it. */
    double cds(int pixel, int channel) {
        double itsWalk = walk(pixel);
        return kept * (fresh(pixel, itsWalk) * ofStep + itsWalk * stepWalk) + levelVariances[channel];
    }

    double reset(int pixel) {
        double itsWalk = walk(pixel);
        return sums.firstVariance(pixel) / kept - moments.firstVariance(fresh(pixel, itsWalk), itsWalk);
    }

    /** The variance of the fitted signal between the first and the last frame. */
    double total(int pixel) {
        return sums.slopeVariance(pixel) * moments.span() * moments.span();
    }

    /** The level at the reset, rising with charge. */
    double bias(int pixel) {
        double rate = sums.rate(pixel);
        return sums.first(pixel) - (Double.isNaN(rate) ? 0 : rate * moments.time(0));
    }
}
