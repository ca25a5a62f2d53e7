package org.flatcorr.analysis.noise;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.fit.noise.StripeFit;
import org.flatcorr.measure.noise.DarkSet;
import org.flatcorr.measure.noise.NoisePass;
import org.flatcorr.measure.noise.PixelSums;
import org.flatcorr.measure.noise.RampMoments;
import org.flatcorr.measure.noise.ReadOrder;
import org.flatcorr.result.section.noise.PixelFlag;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * Each pixel's values from its {@link PixelSums}, in DN and frame times. The variances are unbiased, and so may be
 * negative.
 *
 * <p>A pixel's own sums tell its random walk only roughly. An ordinary one therefore takes the mean of all ordinary
 * ones, and only hot pixels and their neighbours, whose shot noise is their own, are solved for both.
 */
final class PixelVariances {
    private static final int OWN_WALK = PixelFlag.HOT.bit() | PixelFlag.BESIDE_HOT.bit();

    /**
     * One pixel.
     *
     * @param bias the level at the reset, rising with charge
     * @param read the white variance of one read, before it is rounded
     * @param readAlone the same with the pixel's own walk. Its scatter gives the error of a mean over the detector.
     * @param cds the variance of the difference between successive frames, with everything in it
     * @param total that of the fitted signal between the first and the last frame
     */
    record OnePixel(double bias, double read, double readAlone, double cds, double reset, double total) {}

    private final PixelSums sums;
    private final RampMoments moments;
    private final ReadOrder order;
    private final PixelFlags flags;
    private final int width;
    private final double kept;
    private final double restored;
    private final double walk;
    private final double ofStep;
    private final double stepWalk;

    /** What of a read's variance is 1/f noise within the segment, as a mean over its places. */
    private final Estimate pink;

    /** What each place has beyond that. */
    private final double[] byPlace;

    private final double rounding;
    private final double[] levelVariances;

    PixelVariances(NoisePass pass, DarkSet set, PixelFlags flags, Optional<StripeFit> stripes) {
        sums = pass.pixels();
        moments = pass.moments();
        order = pass.order();
        this.flags = flags;
        width = set.geometry().width();
        kept = order.keptVariance();
        restored = 1 / kept;
        ofStep = moments.stepVariance(1, 0);
        stepWalk = moments.stepVariance(0, 1);
        byPlace = Vectors.scaled(stripes.map(StripeFit::byPlace).orElse(new double[order.width()]), 1 / ofStep);
        double mean = StatUtils.mean(byPlace);
        Arrays.setAll(byPlace, place -> byPlace[place] - mean);
        Estimate inner = stripes.map(StripeFit::withinSegments)
                .orElse(new Estimate(0, 0))
                .times(1 / ofStep);
        pink = new Estimate(inner.value() + mean, inner.error());
        rounding = set.quantum() * set.quantum() * moments.rounding();
        levelVariances = IntStream.range(0, order.channels())
                .mapToDouble(channel ->
                        stripes.map(fit -> fit.levelVariance(channel)).orElse(0.0))
                .toArray();
        ValueTally walks = new ValueTally();
        for (int pixel = 0, pixels = width * set.geometry().height(); pixel < pixels; pixel++) {
            if (flags.at(pixel) == 0) {
                walks.add(moments.walkVariance(sums.squares(pixel), sums.products(pixel)));
            }
        }
        walk = walks.count() == 0 ? 0 : walks.mean() / kept;
    }

    OnePixel at(int x, int y) {
        int pixel = y * width + x;
        int bits = flags.at(pixel);
        double squares = sums.squares(pixel) * restored;
        double ownWalk = moments.walkVariance(squares, sums.products(pixel) * restored);
        double itsWalk = (bits & OWN_WALK) != 0 ? ownWalk : PixelFlag.REFERENCE.isIn(bits) ? 0 : walk;
        // All that is new in each read, but for the segment's level.
        double fresh = moments.whiteVariance(squares, itsWalk);
        double ofPlace = byPlace[order.place(x, y)];
        double rate = sums.rate(pixel);
        return new OnePixel(
                sums.first(pixel) - (Double.isNaN(rate) ? 0 : rate * moments.time(0)),
                fresh - ofPlace - notWhite(),
                moments.whiteVariance(squares, ownWalk) - ofPlace - notWhite(),
                kept * ((fresh - ofPlace) * ofStep + itsWalk * stepWalk) + levelVariances[order.channel(x, y)],
                sums.firstVariance(pixel) * restored - moments.firstVariance(fresh, itsWalk),
                sums.slopeVariance(pixel) * moments.span() * moments.span());
    }

    private double notWhite() {
        return pink.value() + rounding;
    }

    /** The error of the 1/f noise that is taken from every pixel's read noise. */
    double notWhiteError() {
        return pink.error();
    }

    /** All that is taken from an ordinary pixel's sums to leave its white variance. */
    double takenFromRead() {
        return notWhite() - moments.whiteVariance(0, walk);
    }
}
