package org.flatcorr.measure.paper;

import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.Frames;

/**
 * One exposure of a tile less another (Hirata &amp; Choi 2020, eq. 13), and its covariances. The fixed pattern is gone
 * from it, and its covariances are twice those of one exposure. They are in counts², and not yet corrected for
 * clipping.
 *
 * <p>It lives in a workspace, and is valid until the next pair is subtracted there.
 */
final class PairDifference {
    /** The lead-and-trail correction looks this many pixels to either side along the line. */
    private static final int LEAD = 4;

    /** The lags whose covariance is known and is not zero: a pixel and its eight neighbours. */
    private static final int CORRELATED_LAGS = 9;

    /** Two flats, or two darks. */
    record Pair(Cube one, Cube other) {}

    private final UsablePixels pixels;
    private final PaperPlan.Estimators estimators;
    private final Correlator correlator;
    private final PaperWorkspace work;

    /** Subtracts these frames of a pair. */
    PairDifference(Pair pair, int[] frames, UsablePixels pixels, PaperPlan.Estimators estimators, PaperWorkspace work) {
        this.pixels = pixels;
        this.estimators = estimators;
        this.work = work;
        correlator = new Correlator(pixels.tile().layout(), work.products);
        for (int frame : frames) {
            Shorts.subtract(
                    pair.one.plane(frame),
                    pair.other.plane(frame),
                    work.frames[frame],
                    pixels.tile().size());
        }
    }

    /**
     * The paper's T for an interval. It is valid until the next call of this method or of {@link #addNonOverlapping}.
     */
    DifferenceImage image(FrameInterval interval) {
        return image(interval, work.first);
    }

    /** The covariances of eq. 64, for which it clips the image. */
    Neighbours neighbours(DifferenceImage image) {
        ClippedImage clipped = image.clip(estimators.epsilon());
        NearLags near = covariances(clipped, 0);
        if (estimators.leadTrail()) {
            // The loss from subtracting the mean is the same at every lag, so it goes with the correction.
            return near.lessMeanOf(covariances(clipped, -LEAD), covariances(clipped, LEAD))
                    .withMeanLoss(0);
        }
        double allLags = clipped.variance() + 2 * (near.horizontal + near.vertical) + 4 * near.diagonal();
        return near.withMeanLoss(allLags / (clipped.count() - CORRELATED_LAGS));
    }

    /** Adds the sums of the non-overlapping correlation (eq. 73) and of its baseline (eq. 74) to {@code sums}. */
    void addNonOverlapping(Frames frames, LagSums sums) {
        ClippedImage ab = image(frames.ab(), work.first).clip(estimators.epsilon());
        ClippedImage cd = image(frames.cd(), work.second).clip(estimators.epsilon());
        sums.add(
                LagTable.of(correlator, ab.values(), cd.values()),
                LagTable.of(correlator, ab.kept(), cd.kept()),
                ab.mean() * cd.mean());
    }

    private DifferenceImage image(FrameInterval interval, DifferenceImage.Buffer buffer) {
        return buffer.take(work.frames[interval.to()], work.frames[interval.from()], pixels);
    }

    /** The covariances at the lags (1,0), (0,1), (1,1) and (−1,1). */
    private record NearLags(double horizontal, double vertical, double rising, double falling) {
        double diagonal() {
            return (rising + falling) / 2;
        }

        NearLags lessMeanOf(NearLags lead, NearLags trail) {
            return new NearLags(
                    horizontal - (lead.horizontal + trail.horizontal) / 2,
                    vertical - (lead.vertical + trail.vertical) / 2,
                    rising - (lead.rising + trail.rising) / 2,
                    falling - (lead.falling + trail.falling) / 2);
        }

        Neighbours withMeanLoss(double meanLoss) {
            return new Neighbours(horizontal, vertical, diagonal(), meanLoss);
        }
    }

    /** The image's covariances at the four near lags, each moved by {@code shift} pixels along the line. */
    private NearLags covariances(ClippedImage image, int shift) {
        Lag[] lags = {new Lag(1 + shift, 0), new Lag(shift, 1), new Lag(1 + shift, 1), new Lag(shift - 1, 1)};
        long[] products = correlator.products(image.values(), image.values(), lags);
        long[] pairs = correlator.products(image.kept(), image.kept(), lags);
        double[] covariances = new double[lags.length];
        for (int k = 0; k < lags.length; k++) {
            covariances[k] = (double) products[k] / pairs[k] - image.mean() * image.mean();
        }
        return new NearLags(covariances[0], covariances[1], covariances[2], covariances[3]);
    }
}
