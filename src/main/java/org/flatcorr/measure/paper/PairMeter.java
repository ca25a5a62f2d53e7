package org.flatcorr.measure.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.mask.Halos;
import org.flatcorr.measure.mask.MaskRecord;
import org.flatcorr.measure.mask.Rails;
import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.Frames;
import org.flatcorr.result.MaskCause;
import org.flatcorr.stats.Gaussian;
import org.flatcorr.stats.Spread;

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

    /** The pixels that give a rough median and noise. */
    private static final int SAMPLE = 127;

    /** An interval, and its place in the plan's variances and correlations; −1 where it is not among them. */
    private record PairedInterval(FrameInterval interval, int varianceIndex, int correlationIndex) {}

    private final PaperPlan plan;
    private final Masking masking;
    private final MaskRecord.Log log;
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

    PairMeter(
            PaperPlan plan, Masking masking, MaskRecord.Log log, double countsPerDn, int planeSize, Progress progress) {
        this.log = log;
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
        log.start(mask);
        maskRails(tile, flats, flatFrames, plan.mask().from() + 1, mask);
        log.lost(tile, mask, MaskCause.RAIL);
        int unsaturated = correlator.count(mask);
        if (unsaturated >= MIN_PIXELS) {
            signals.maskByResponse(plan.mask(), masking.spread(), UsablePixels.of(tile, mask, unsaturated));
            log.lost(tile, mask, MaskCause.RESPONSE);
            maskHalos(tile, flats, flatFrames, mask);
            log.lost(tile, mask, MaskCause.HALO);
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
        maskRails(tile, darks, darkFrames, Integer.MAX_VALUE, mask);
        maskHalos(tile, darks, darkFrames, mask);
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
        return flats.withDarks(
                neighbours,
                plan.methodOne()
                        .map(frames -> darkGrowth(frames, flats, pairs.get(0), pixels))
                        .orElse(0.0));
    }

    /**
     * What noise that lasts from read to read adds to V_ad − V_ab of eq. 59, in DN². It is the same difference in a pair
     * of darks, less their shot noise.
     */
    private double darkGrowth(Frames frames, PaperStatistics flats, PairDifference.Pair darks, UsablePixels pixels) {
        PairDifference difference = new PairDifference(darks, darkFrames, pixels, plan.estimators(), work);
        double rawGain = flats.rawGain(frames.a(), frames.b(), frames.d());
        ToDoubleFunction<FrameInterval> excess = ofFlats -> {
            FrameInterval interval = plan.inDarks(ofFlats);
            double variance = variance(difference.image(interval)) * dnPerCount * dnPerCount / 2;
            Cube dark = darks.one();
            double signal = work.first
                            .take(dark.plane(interval.to()), dark.plane(interval.from()), pixels)
                            .quantile(0.5)
                    - dark.drift(interval.from(), interval.to());
            return variance - Math.max(0, signal) * dnPerCount / rawGain;
        };
        return excess.applyAsDouble(new FrameInterval(frames.a(), frames.d())) - excess.applyAsDouble(frames.ab());
    }

    /** From the range between two quantiles, in counts². */
    private double variance(DifferenceImage image) {
        double upper = plan.estimators().quantile();
        return Math.pow((image.quantile(upper) - image.quantile(1 - upper)) / quantileSpan, 2);
    }

    private PaperStatistics.SecondMoments secondMoments(List<Cube> flats, UsablePixels pixels) {
        double[] variances = new double[plan.variances().size()];
        Neighbours[] neighbours = new Neighbours[plan.correlations().size()];
        Arrays.fill(neighbours, Neighbours.ZERO);
        LagSums cross = new LagSums();
        List<PairDifference.Pair> pairs = pairs(flats);
        double share = share(pairs);
        for (PairDifference.Pair pair : pairs) {
            progress.checkCancelled();
            PairDifference difference = new PairDifference(pair, flatFrames, pixels, plan.estimators(), work);
            for (PairedInterval next : intervals) {
                DifferenceImage image = difference.image(next.interval);
                if (next.varianceIndex >= 0) {
                    variances[next.varianceIndex] += share * variance(image);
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
        return new PaperStatistics.SecondMoments(variances, neighbours, nonOverlapping, 0);
    }

    /** The factor from one pair's covariance in counts² to its part in the mean for one exposure, in DN². */
    private double share(List<PairDifference.Pair> pairs) {
        return dnPerCount * dnPerCount / (2 * pairs.size());
    }

    /** Masks the broad events between any two successive frames. Each exposure is compared with the one before it. */
    private void maskHalos(Tile tile, List<Cube> cubes, int[] frames, short[] mask) {
        Halos halos = new Halos(tile.layout(), work.halos);
        if (!halos.canSearch()) {
            return;
        }
        int[] sample = tile.sample(mask, SAMPLE);
        for (int e = 1; e < cubes.size(); e++) {
            for (int k = 0; k < frames.length; k++) {
                short[] late = work.frames[frames[k]];
                Shorts.subtract(cubes.get(e).plane(frames[k]), cubes.get(e - 1).plane(frames[k]), late, tile.size());
                if (k > 0 && sample.length > 0) {
                    short[] early = work.frames[frames[k - 1]];
                    Spread step = Spread.over(sample, i -> (short) (late[i] - early[i]));
                    halos.mask(halos.difference(late, early, (int) step.median(), mask), step.sigma(), mask);
                }
            }
        }
    }

    /** Masks the pixels that are undefined or at a rail in any of these frames. See {@link Rails#flag}. */
    private void maskRails(Tile tile, List<Cube> cubes, int[] frames, int firstLit, short[] mask) {
        short[] flags = work.plane;
        Arrays.fill(flags, (short) 0);
        cubes.forEach(cube -> Rails.flag(tile, cube, frames, firstLit, mask, flags));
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
