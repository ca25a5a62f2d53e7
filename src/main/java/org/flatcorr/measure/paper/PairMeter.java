package org.flatcorr.measure.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.Histogram;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.Frames;
import org.flatcorr.stats.Gaussian;

/** Measures a {@link PaperPlan} on one tile after another, over pairs of exposures. An instance is for one thread. */
public final class PairMeter {
    /** Each exposure is paired with this many after it, in a ring. Up to 11 exposures, that makes all pairs. */
    private static final int PARTNERS = 5;

    private static final int MIN_PIXELS = 64;
    private static final int LEAD = 4;

    private final PaperPlan plan;
    private final Masking masking;
    private final double dnPerCount;
    private final int[] flatFrames;
    private final int[] darkFrames;
    private final List<FrameInterval> intervals;
    private final int[] varianceSlot;
    private final int[] correlationSlot;
    private final double clipLoss;
    private final double quantileSpan;
    private final Correlator.Workspace products;
    private final ClippedImage first;
    private final ClippedImage second;
    private final FlatLevels levels;
    private Correlator correlator;
    private final short[] flags;
    private final short[][] planes;

    public PairMeter(PaperPlan plan, Masking masking, double countsPerDn, int largestSize) {
        this.plan = plan;
        this.masking = masking;
        dnPerCount = 1 / countsPerDn;
        flatFrames = plan.flatFrames();
        darkFrames = plan.darkFramesUsed();
        intervals = Stream.concat(plan.variances().stream(), plan.correlations().stream())
                .distinct()
                .toList();
        varianceSlot = intervals.stream().mapToInt(plan.variances()::indexOf).toArray();
        correlationSlot =
                intervals.stream().mapToInt(plan.correlations()::indexOf).toArray();
        clipLoss = Gaussian.clippedCovariance(plan.estimators().epsilon());
        quantileSpan = 2 * Gaussian.quantile(plan.estimators().quantile());
        products = new Correlator.Workspace(largestSize);
        Histogram histogram = new Histogram();
        first = new ClippedImage(largestSize, histogram);
        second = new ClippedImage(largestSize, histogram);
        levels = new FlatLevels(largestSize, first, second);
        flags = new short[largestSize];
        planes = new short[flatFrames[flatFrames.length - 1] + 1][];
        IntStream.concat(IntStream.of(flatFrames), IntStream.of(darkFrames))
                .distinct()
                .forEach(frame -> planes[frame] = new short[largestSize]);
    }

    /** Measures the flats, and leaves their mask in {@code mask} for {@link #subtractDarks}. */
    public PaperStatistics measureFlats(Tile tile, List<Cube> flats, short[] mask, Progress progress) {
        PaperStatistics out = new PaperStatistics(plan);
        correlator = new Correlator(tile.layout(), products);
        levels.use(tile, flats, correlator);
        tile.mask(masking.active(), masking.bad(), mask);
        int candidates = correlator.count(mask);
        int unrailed = maskRails(tile, flats, flatFrames, true, mask);
        if (unrailed >= MIN_PIXELS) {
            levels.maskByResponse(plan.mask(), masking.spread(), mask, unrailed);
        }
        out.usable = correlator.count(mask);
        if (out.usable < MIN_PIXELS) {
            out.rejection = Optional.of(2 * unrailed < candidates ? Rejection.SATURATED : Rejection.FEW_PIXELS);
            return out;
        }
        first.use(tile, mask, out.usable);
        second.use(tile, mask, out.usable);
        levels.medians(plan, flatFrames, mask, planes, out.medians);
        Arrays.setAll(out.medians, i -> out.medians[i] * dnPerCount);
        plan.methodOne().ifPresent(f -> out.curvature = levels.curvature(f, epsilon()));
        LagSums cross = new LagSums();
        List<Cube[]> pairs = pairs(flats);
        double share = dnPerCount * dnPerCount / (2 * pairs.size());
        for (Cube[] pair : pairs) {
            progress.checkCancelled();
            subtract(pair, flatFrames, tile);
            addIntervals(share, out);
            plan.methodOne().ifPresent(f -> addNonOverlapping(f, cross));
        }
        out.nonOverlapping =
                cross.covariance(plan.estimators().baseline()).times(dnPerCount * dnPerCount / (2 * clipLoss));
        return out;
    }

    public void subtractDarks(Tile tile, List<Cube> darks, short[] mask, PaperStatistics out, Progress progress) {
        correlator = new Correlator(tile.layout(), products);
        int usable = maskRails(tile, darks, darkFrames, false, mask);
        if (usable < MIN_PIXELS) {
            out.rejection = Optional.of(Rejection.FEW_PIXELS);
            return;
        }
        first.use(tile, mask, usable);
        List<Cube[]> pairs = pairs(darks);
        for (Cube[] pair : pairs) {
            progress.checkCancelled();
            subtract(pair, darkFrames, tile);
            addDarkIntervals(-dnPerCount * dnPerCount / (2 * pairs.size()), out);
        }
    }

    private void addIntervals(double share, PaperStatistics out) {
        double p = plan.estimators().quantile();
        for (int i = 0; i < intervals.size(); i++) {
            load(first, intervals.get(i).from(), intervals.get(i).to());
            if (varianceSlot[i] >= 0) {
                double sigma = (first.quantile(p) - first.quantile(1 - p)) / quantileSpan;
                out.variances[varianceSlot[i]] += share * sigma * sigma;
            }
            if (correlationSlot[i] >= 0) {
                addNeighbours(share, correlationSlot[i], out);
            }
        }
    }

    private void addDarkIntervals(double share, PaperStatistics out) {
        for (int slot = 0; slot < plan.correlations().size(); slot++) {
            FrameInterval interval = plan.inDarks(plan.correlations().get(slot));
            load(first, interval.from(), interval.to());
            addNeighbours(share, slot, out);
        }
    }

    /** Masks undefined and saturated pixels, and counts what is left. Zero is saturation only after light came in. */
    private int maskRails(Tile tile, List<Cube> cubes, int[] frames, boolean lit, short[] mask) {
        Arrays.fill(flags, (short) 0);
        for (Cube cube : cubes) {
            for (int frame : frames) {
                Shorts.flagRails(
                        cube.planes()[frame], lit && frame > plan.mask().from(), flags, tile.size());
            }
        }
        Shorts.withoutFlagged(mask, flags, mask, tile.size());
        return correlator.count(mask);
    }

    private static List<Cube[]> pairs(List<Cube> cubes) {
        List<Cube[]> pairs = new ArrayList<>();
        int n = cubes.size();
        for (int k = 0; k < n; k++) {
            for (int l = k + 1; l < n; l++) {
                if (Math.min(l - k, n - (l - k)) <= PARTNERS) {
                    pairs.add(new Cube[] {cubes.get(k), cubes.get(l)});
                }
            }
        }
        return pairs;
    }

    private void subtract(Cube[] pair, int[] frames, Tile tile) {
        for (int frame : frames) {
            Shorts.subtract(pair[0].planes()[frame], pair[1].planes()[frame], planes[frame], tile.size());
        }
    }

    private void load(ClippedImage image, int from, int to) {
        image.load(planes[to], planes[from]);
    }

    private void addNeighbours(double share, int slot, PaperStatistics out) {
        first.clip(epsilon());
        double[] near = covariances(0);
        if (plan.estimators().leadTrail()) {
            double[] lead = covariances(-LEAD);
            double[] trail = covariances(LEAD);
            for (int k = 0; k < near.length; k++) {
                near[k] -= (lead[k] + trail[k]) / 2;
            }
        }
        double horizontal = near[0];
        double vertical = near[1];
        double diagonal = (near[2] + near[3]) / 2;
        double meanLoss = plan.estimators().leadTrail()
                ? 0
                : (first.variance() + 2 * (horizontal + vertical) + 4 * diagonal) / (first.keptCount() - 9);
        int at = PaperStatistics.NEIGHBOUR_VALUES * slot;
        out.correlations[at] += share * horizontal / clipLoss;
        out.correlations[at + 1] += share * vertical / clipLoss;
        out.correlations[at + 2] += share * diagonal / clipLoss;
        out.correlations[at + 3] += share * meanLoss / clipLoss;
    }

    /** The clipped image's covariance at the lags H, V and the two diagonals, each moved along the line. */
    private double[] covariances(int shift) {
        Lag[] lags = {new Lag(1 + shift, 0), new Lag(shift, 1), new Lag(1 + shift, 1), new Lag(shift - 1, 1)};
        long[] products = correlator.products(first.image, first.image, lags);
        long[] pairs = correlator.products(first.kept, first.kept, lags);
        double[] covariances = new double[lags.length];
        for (int k = 0; k < lags.length; k++) {
            covariances[k] = (double) products[k] / pairs[k] - first.mean() * first.mean();
        }
        return covariances;
    }

    private void addNonOverlapping(Frames f, LagSums sums) {
        load(first, f.a(), f.b());
        first.clip(epsilon());
        load(second, f.c(), f.d());
        second.clip(epsilon());
        sums.add(
                LagTable.of(correlator, first.image, second.image),
                LagTable.of(correlator, first.kept, second.kept),
                first.mean() * second.mean());
    }

    private double epsilon() {
        return plan.estimators().epsilon();
    }
}
