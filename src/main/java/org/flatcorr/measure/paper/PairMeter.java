package org.flatcorr.measure.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.stats.Gaussian;

/**
 * Measures the statistics of a {@link PaperPlan} in one tile after another, as in Hirata &amp; Choi 2020, sections 5.1
 * and 5.2. It masks the tile, takes the first moments from {@link FlatSignals}, and averages the second moments of each
 * {@link PairDifference} over the pairs of exposures (eq. 65). An instance is for one thread.
 */
final class PairMeter {
    /**
     * Each exposure is paired with this many after it, in a ring. Up to 11 exposures, that makes all pairs, as in the
     * paper. Beyond that the cost grows as their number, and not as its square.
     */
    private static final int PARTNERS = 5;

    /**
     * A tile with fewer pixels, a quarter of the smallest super-pixel, is rejected: its quantiles would mean little.
     */
    private static final int MIN_PIXELS = 64;

    /** An interval, and its place in the plan's variances and correlations; −1 where it is not among them. */
    private record PairedInterval(FrameInterval interval, int varianceIndex, int correlationIndex) {}

    private final PaperPlan plan;
    private final Masking masking;
    private final Progress progress;
    private final double dnPerCount;
    private final int[] flatFrames;
    private final int[] darkFrames;
    private final List<PairedInterval> intervals;
    private final PaperWorkspace work;

    /** f_corr (eqs. 91–96): the factor by which clipping lowers a covariance. */
    private final double clipLoss;

    /** The standard deviations between the two quantiles of a Gaussian: 1.349 for the quartiles. */
    private final double quantileSpan;

    PairMeter(PaperPlan plan, Masking masking, double countsPerDn, int planeSize, Progress progress) {
        this.plan = plan;
        this.masking = masking;
        this.progress = progress;
        dnPerCount = 1 / countsPerDn;
        flatFrames = plan.flatFrames();
        darkFrames = plan.darkFramesUsed();
        intervals = Stream.concat(plan.variances().stream(), plan.correlations().stream())
                .distinct()
                .map(one -> new PairedInterval(
                        one, plan.variances().indexOf(one), plan.correlations().indexOf(one)))
                .toList();
        work = new PaperWorkspace(plan, planeSize);
        clipLoss = Gaussian.clippedCovariance(plan.estimators().epsilon());
        quantileSpan = 2 * Gaussian.quantile(plan.estimators().quantile());
    }

    /** The statistics of a tile's flats. It leaves their mask in {@code mask}, which the darks take over. */
    PaperStatistics measureFlats(Tile tile, List<Cube> flats, short[] mask) {
        Correlator correlator = new Correlator(tile.layout(), work.products);
        FlatSignals signals = new FlatSignals(tile, flats, correlator, work);
        tile.mask(masking.active(), masking.bad(), mask);
        int candidates = correlator.count(mask);
        maskRails(tile, flats, flatFrames, true, mask);
        int unsaturated = correlator.count(mask);
        if (unsaturated >= MIN_PIXELS) {
            signals.maskByResponse(plan.mask(), masking.spread(), UsablePixels.of(tile, mask, unsaturated));
        }
        int usable = correlator.count(mask);
        if (usable < MIN_PIXELS) {
            return PaperStatistics.unmeasured(
                    plan, usable, 2 * unsaturated < candidates ? Rejection.SATURATED : Rejection.FEW_PIXELS);
        }
        UsablePixels pixels = UsablePixels.of(tile, mask, usable);
        double[] medians = signals.medians(plan.medians(), flatFrames, pixels);
        Arrays.setAll(medians, i -> medians[i] * dnPerCount);
        double curvature = plan.methodOne()
                .map(frames -> signals.curvature(frames, plan.estimators().epsilon(), pixels))
                .orElse(Double.NaN);
        return new PaperStatistics(
                plan, usable, new PaperStatistics.FirstMoments(medians, curvature), secondMoments(flats, pixels));
    }

    /** The flats' statistics with the darks' neighbour covariances, which are correlated read noise, subtracted. */
    PaperStatistics lessDarks(PaperStatistics flats, Tile tile, List<Cube> darks, short[] mask) {
        maskRails(tile, darks, darkFrames, false, mask);
        int usable = new Correlator(tile.layout(), work.products).count(mask);
        if (usable < MIN_PIXELS) {
            return flats.rejected(Rejection.FEW_PIXELS);
        }
        UsablePixels pixels = UsablePixels.of(tile, mask, usable);
        Neighbours[] neighbours = flats.allNeighbours();
        List<PairDifference.Pair> pairs = pairs(darks);
        for (PairDifference.Pair pair : pairs) {
            progress.checkCancelled();
            PairDifference difference = new PairDifference(pair, darkFrames, pixels, plan.estimators(), work);
            for (int i = 0; i < neighbours.length; i++) {
                DifferenceImage image =
                        difference.image(plan.inDarks(plan.correlations().get(i)));
                neighbours[i] = neighbours[i].plus(
                        difference.neighbours(image).times(-share(pairs)).dividedBy(clipLoss));
            }
        }
        return flats.withNeighbours(neighbours);
    }

    private PaperStatistics.SecondMoments secondMoments(List<Cube> flats, UsablePixels pixels) {
        double[] variances = new double[plan.variances().size()];
        Neighbours[] neighbours = new Neighbours[plan.correlations().size()];
        Arrays.fill(neighbours, Neighbours.ZERO);
        LagSums cross = new LagSums();
        List<PairDifference.Pair> pairs = pairs(flats);
        double share = share(pairs);
        double upper = plan.estimators().quantile();
        for (PairDifference.Pair pair : pairs) {
            progress.checkCancelled();
            PairDifference difference = new PairDifference(pair, flatFrames, pixels, plan.estimators(), work);
            for (PairedInterval next : intervals) {
                DifferenceImage image = difference.image(next.interval);
                if (next.varianceIndex >= 0) {
                    double sigma = (image.quantile(upper) - image.quantile(1 - upper)) / quantileSpan;
                    variances[next.varianceIndex] += share * sigma * sigma;
                }
                if (next.correlationIndex >= 0) {
                    neighbours[next.correlationIndex] = neighbours[next.correlationIndex].plus(
                            difference.neighbours(image).times(share).dividedBy(clipLoss));
                }
            }
            plan.methodOne().ifPresent(frames -> difference.addNonOverlapping(frames, cross));
        }
        Kernel nonOverlapping =
                cross.covariance(plan.estimators().baseline()).times(dnPerCount * dnPerCount / (2 * clipLoss));
        return new PaperStatistics.SecondMoments(variances, neighbours, nonOverlapping);
    }

    /** The factor from one pair's covariance in counts² to its part in the mean for one exposure, in DN². */
    private double share(List<PairDifference.Pair> pairs) {
        return dnPerCount * dnPerCount / (2 * pairs.size());
    }

    /**
     * Masks the pixels that are undefined or at the converter's top in any of these frames. Some readouts store
     * saturation as the bottom value, so that counts too, but only once a {@code lit} exposure has had light.
     */
    private void maskRails(Tile tile, List<Cube> cubes, int[] frames, boolean lit, short[] mask) {
        short[] flags = work.plane;
        Arrays.fill(flags, (short) 0);
        for (Cube cube : cubes) {
            for (int frame : frames) {
                Shorts.flagRails(cube.plane(frame), lit && frame > plan.mask().from(), flags, tile.size());
            }
        }
        Shorts.withoutFlagged(mask, flags, mask, tile.size());
    }

    private static List<PairDifference.Pair> pairs(List<Cube> cubes) {
        List<PairDifference.Pair> pairs = new ArrayList<>();
        int n = cubes.size();
        for (int k = 0; k < n; k++) {
            for (int l = k + 1; l < n; l++) {
                if (Math.min(l - k, n - (l - k)) <= PARTNERS) {
                    pairs.add(new PairDifference.Pair(cubes.get(k), cubes.get(l)));
                }
            }
        }
        return pairs;
    }
}
