package org.flatcorr.measure.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.time.FrameInterval;

/**
 * What the estimators of Hirata &amp; Choi 2020, section 5, gave for one tile. Values are in DN and DN², with x along
 * the fast-read axis. They mean nothing if there is a {@link #rejection}. Asking for an interval that the {@link
 * PaperPlan} does not have is an {@link IllegalArgumentException}.
 */
public final class PaperStatistics {
    /** The medians, in the order of the plan's list, and frac_dslope. */
    record FirstMoments(double[] medians, double curvature) {}

    /** The variances and the neighbour covariances, in the order of the plan's lists, C_abcd, and {@link #darkGrowth}. */
    record SecondMoments(double[] variances, Neighbours[] neighbours, Kernel nonOverlapping, double darkGrowth) {}

    private final PaperPlan plan;
    private final int usable;
    private final FirstMoments first;
    private final SecondMoments second;
    private final Optional<Rejection> rejection;

    PaperStatistics(PaperPlan plan, int usable, FirstMoments first, SecondMoments second) {
        this(plan, usable, first, second, Optional.empty());
    }

    private PaperStatistics(
            PaperPlan plan, int usable, FirstMoments first, SecondMoments second, Optional<Rejection> rejection) {
        this.plan = plan;
        this.usable = usable;
        this.first = first;
        this.second = second;
        this.rejection = rejection;
    }

    /** For a tile that was rejected before anything was measured. */
    static PaperStatistics unmeasured(PaperPlan plan, int usable, Rejection reason) {
        Neighbours[] neighbours = new Neighbours[plan.correlations().size()];
        Arrays.fill(neighbours, Neighbours.ZERO);
        return new PaperStatistics(
                plan,
                usable,
                new FirstMoments(new double[plan.medians().size()], Double.NaN),
                new SecondMoments(new double[plan.variances().size()], neighbours, Kernel.ZERO, 0),
                Optional.of(reason));
    }

    PaperStatistics rejected(Rejection reason) {
        return new PaperStatistics(plan, usable, first, second, Optional.of(reason));
    }

    /** A copy of the neighbour covariances, in the order of the plan's list. */
    Neighbours[] allNeighbours() {
        return second.neighbours.clone();
    }

    PaperStatistics withDarks(Neighbours[] neighbours, double darkGrowth) {
        return new PaperStatistics(
                plan,
                usable,
                first,
                new SecondMoments(second.variances, neighbours, second.nonOverlapping, darkGrowth),
                rejection);
    }

    /** The same with something that is no signal taken off each interval, in DN. */
    public PaperStatistics less(ToDoubleFunction<FrameInterval> rise) {
        double[] medians = new double[first.medians.length];
        Arrays.setAll(
                medians,
                i -> first.medians[i] - rise.applyAsDouble(plan.medians().get(i)));
        double curvature = plan.methodOne()
                .map(frames -> {
                    double ratio = (double) frames.cd().length() / frames.ab().length();
                    double early = median(frames.a(), frames.b());
                    double late = (1 + first.curvature) * ratio * early - rise.applyAsDouble(frames.cd());
                    return late / (ratio * (early - rise.applyAsDouble(frames.ab()))) - 1;
                })
                .orElse(Double.NaN);
        return new PaperStatistics(plan, usable, new FirstMoments(medians, curvature), second, rejection);
    }

    /** The part of V_ad − V_ab that the darks show to be slow noise, and no shot noise; 0 without two darks. */
    public double darkGrowth() {
        return second.darkGrowth;
    }

    /** Why the tile has no statistics, if so. */
    public Optional<Rejection> rejection() {
        return rejection;
    }

    /** The number of pixels in the mask, before any clipping. */
    public int usable() {
        return usable;
    }

    /** M_ab (eq. 60): the median of the flats' mean signal between two frames, less the reference level. */
    public double median(int from, int to) {
        return first.medians[indexOf(plan.medians(), from, to)];
    }

    /** V_ab: the variance of one flat's signal between two frames, from the range between two quantiles. */
    public double variance(int from, int to) {
        return second.variances[indexOf(plan.variances(), from, to)];
    }

    /** The raw gain ĝ_abad = (M_ad − M_ab)/(V_ad − V_ab) of eq. 59, in e/DN. Read noise cancels in it. */
    public double rawGain(int a, int b, int d) {
        return (median(a, d) - median(a, b)) / (variance(a, d) - variance(a, b));
    }

    /** C_H, C_V and C_D (eq. 65) between two frames, less those of the darks if there are two. */
    public Neighbours neighbours(int from, int to) {
        return second.neighbours[indexOf(plan.correlations(), from, to)];
    }

    /** frac_dslope (eq. 67): the slope from c to d over that from a to b, less one. NaN without Method 1's frames. */
    public double curvature() {
        return first.curvature;
    }

    /** The non-overlapping C_abcd (eq. 73 or 75) at the 25 lags. NaN without Method 1's frames. */
    public Kernel nonOverlapping() {
        return second.nonOverlapping;
    }

    private static int indexOf(List<FrameInterval> intervals, int from, int to) {
        for (int i = 0; i < intervals.size(); i++) {
            if (intervals.get(i).from() == from && intervals.get(i).to() == to) {
                return i;
            }
        }
        throw new IllegalArgumentException("frames " + from + " to " + to + " were not measured");
    }
}
