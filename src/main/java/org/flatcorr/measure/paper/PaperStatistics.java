package org.flatcorr.measure.paper;

import java.util.List;
import java.util.Optional;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.time.FrameInterval;

/** What the paper's estimators gave for one tile, in DN and in readout orientation. */
public final class PaperStatistics {
    /**
     * The covariance of neighbours in one difference image, less that of the darks.
     *
     * @param meanLoss how much subtracting the tile's own mean lowered each of the three
     */
    public record Neighbours(double horizontal, double vertical, double diagonal, double meanLoss) {}

    /** The numbers stored for each interval in {@link #correlations}. */
    static final int NEIGHBOUR_VALUES = 4;

    final double[] medians;
    final double[] variances;
    final double[] correlations;
    double curvature = Double.NaN;
    Kernel nonOverlapping = Kernel.ZERO;
    int usable;
    Optional<Rejection> rejection = Optional.empty();

    private final PaperPlan plan;

    PaperStatistics(PaperPlan plan) {
        this.plan = plan;
        medians = new double[plan.medians().size()];
        variances = new double[plan.variances().size()];
        correlations = new double[NEIGHBOUR_VALUES * plan.correlations().size()];
    }

    /** Why nothing was measured, if so. */
    public Optional<Rejection> rejection() {
        return rejection;
    }

    /** The number of pixels in the mask, before any clipping. */
    public int usable() {
        return usable;
    }

    /** M: the median of the flats' mean signal between two frames, less the reference level. */
    public double median(int from, int to) {
        return medians[indexOf(plan.medians(), from, to)];
    }

    /** V: the inter-quantile variance of one flat's signal between two frames. */
    public double variance(int from, int to) {
        return variances[indexOf(plan.variances(), from, to)];
    }

    public Neighbours neighbours(int from, int to) {
        int at = NEIGHBOUR_VALUES * indexOf(plan.correlations(), from, to);
        return new Neighbours(correlations[at], correlations[at + 1], correlations[at + 2], correlations[at + 3]);
    }

    /** The paper's frac_dslope: the slope from c to d over that from a to b, less one. */
    public double curvature() {
        return curvature;
    }

    /** C_abcd at the 25 lags. */
    public Kernel nonOverlapping() {
        return nonOverlapping;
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
