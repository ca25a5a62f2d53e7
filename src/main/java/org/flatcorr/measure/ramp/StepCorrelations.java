package org.flatcorr.measure.ramp;

import java.util.Arrays;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.SplitCorrelator;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.Frames;

/**
 * The statistics of a {@link RampDesign} from the steps of one contrast, for each tile of a panel. A pair of pixels counts in
 * the tile of its first pixel.
 *
 * <p>Each is a sum of C_abcd, estimated as in Hirata &amp; Choi 2020, eq. 73, less the baseline of eqs. 74 and 75. The
 * baseline also takes off what is left of the steps' means. Step j runs from frame j to frame j + 1.
 */
final class StepCorrelations {
    /** The number of classes of lags in {@link RampDesign#STEP_LAGS}: zero, fast axis, slow axis and diagonal. */
    private static final int CLASSES = RampDesign.STEP_LAGS.size();

    private static final Lag[] ZERO = {new Lag(0, 0)};

    /** The lags of those classes, without their opposites. */
    private static final Lag[] NEAR = {new Lag(0, 0), new Lag(1, 0), new Lag(0, 1), new Lag(1, 1), new Lag(-1, 1)};

    private static final Lag[] DIAGONALS = {new Lag(1, 1), new Lag(-1, 1)};

    /** From this many steps on, the darks take the shortcut of {@link #measureDarkSteps}. */
    private static final int MANY_STEPS = 10;

    private final RampDesign design;
    private final ContrastWorkspace work;
    private final Residual[] steps;
    private final SplitCorrelator correlator;
    private final int size;
    private final int lastStep;
    private final int tiles;

    /** Each tile's pairs of pixels, as a {@link LagTable}. */
    private final double[][] pairs;

    private final double[][] values;

    /** For the steps and the mask in the workspace. */
    StepCorrelations(RampDesign design, SplitCorrelator correlator, ContrastWorkspace work) {
        this.design = design;
        this.correlator = correlator;
        this.work = work;
        steps = work.steps;
        size = correlator.parts().layout().size();
        lastStep = design.pattern().frames() - 1;
        tiles = correlator.parts().count();
        pairs = LagTable.of(correlator, work.mask, work.mask);
        values = new double[tiles][design.size()];
    }

    /** A tile's pairs of pixels, as a {@link LagTable}. */
    double[] pairs(int tile) {
        return pairs[tile];
    }

    /** Whether a tile has this many pairs at every lag, and in every baseline. */
    boolean hasPairs(int tile, int least) {
        return Arrays.stream(pairs[tile]).allMatch(n -> n >= least);
    }

    /** The statistics in counts², by tile and then in the design's order. Without pairs they are not numbers. */
    double[][] measure() {
        if (design.isForDarks() && lastStep >= MANY_STEPS) {
            measureDarkSteps();
            design.groups(RampDesign.GroupKind.TILT).forEach(this::measureTilt);
        } else {
            measureSteps();
        }
        measureCross();
        return values;
    }

    /** The nested, own and adjacent statistics all follow from each step's covariance with itself and with the next. */
    private void measureSteps() {
        double[][][] own = new double[lastStep + 1][][];
        double[][][] withNext = new double[lastStep][][];
        own[1] = covariance(steps[1], steps[1]);
        for (int j = 1; j < lastStep; j++) {
            own[j + 1] = covariance(steps[j + 1], steps[j + 1]);
            // Two steps together hold each one's own covariance and twice the one between them.
            work.adjacent.setSum(steps[j], steps[j + 1], size);
            steps[j].forgetBox();
            withNext[j] = covariance(work.adjacent, work.adjacent);
            for (int c = 0; c < CLASSES; c++) {
                for (int t = 0; t < tiles; t++) {
                    withNext[j][c][t] = (withNext[j][c][t] - own[j][c][t] - own[j + 1][c][t]) / 2;
                }
            }
        }
        for (RampDesign.Group group : design.groups()) {
            if (group.kind() != RampDesign.GroupKind.CROSS) {
                addTerms(group, own, withNext);
            }
        }
    }

    /** Sums a group's terms. Both tables are indexed by step, by class of lags, and by tile. */
    private void addTerms(RampDesign.Group group, double[][][] own, double[][][] withNext) {
        int firstClass = RampDesign.STEP_LAGS.indexOf(group.lags().get(0));
        for (Frames term : group.terms()) {
            int j = term.a();
            for (int k = 0; k < group.lags().size(); k++) {
                int c = firstClass + k;
                for (int t = 0; t < tiles; t++) {
                    values[t][group.offset() + k] += switch (group.kind()) {
                        case NESTED -> withNext[j - 1][c][t] + own[j][c][t] + withNext[j][c][t];
                        case OWN -> own[j][c][t];
                        case TILT -> own[j][CLASSES][t];
                        default -> withNext[j][c][t];
                    };
                }
            }
        }
    }

    /**
     * The darks' step statistics at half the cost. Over many steps a lag and its opposite sum to the same, and the read
     * noise, which only sets weights, needs no baseline.
     */
    private void measureDarkSteps() {
        int nested = design.groups(RampDesign.GroupKind.NESTED).get(0).offset();
        for (int j = 2; j < lastStep; j++) {
            work.adjacent.setSum(steps[j - 1], steps[j + 1], size);
            work.adjacent.setSum(work.adjacent, steps[j], size);
            double[][] covariance = covariance(work.adjacent, steps[j]);
            steps[j].forgetBox();
            for (int c = 0; c < CLASSES; c++) {
                for (int t = 0; t < tiles; t++) {
                    values[t][nested + c] += covariance[c][t];
                }
            }
        }
        int adjacent = design.groups(RampDesign.GroupKind.ADJACENT).get(0).offset();
        for (int j = 1; j < lastStep; j++) {
            long[] sums = correlator.product(steps[j], steps[j + 1]);
            for (int t = 0; t < tiles; t++) {
                values[t][adjacent] += sums[t] / pairs[t][LagTable.index(0, 0)];
            }
        }
    }

    /** The tilt by itself. Both diagonals have the same baseline, which drops out. */
    private void measureTilt(RampDesign.Group tilt) {
        for (int j = 1; j <= lastStep; j++) {
            long[][] sums = correlator.products(steps[j], steps[j], DIAGONALS);
            for (int t = 0; t < tiles; t++) {
                values[t][tilt.offset()] +=
                        (sums[t][0] / pairs[t][LagTable.index(1, 1)] - sums[t][1] / pairs[t][LagTable.index(-1, 1)])
                                / 2;
            }
        }
    }

    /** Each block of steps with all the charge before it: the non-overlapping correlation of eq. 58. */
    private void measureCross() {
        int summedTo = 1;
        for (RampDesign.Group group : design.groups(RampDesign.GroupKind.CROSS)) {
            Frames f = group.terms().get(0);
            sum(work.early, summedTo, f.b(), summedTo == 1);
            summedTo = f.b();
            sum(work.late, f.c(), f.d(), true);
            if (group.lags().size() == 1) {
                long[][] sums = correlator.products(work.early, work.late, ZERO, 0);
                for (int t = 0; t < tiles; t++) {
                    values[t][group.offset()] = sums[t][0] / pairs[t][LagTable.index(0, 0)]
                            - sums[t][1] / pairs[t][LagTable.baselineIndex(0)];
                }
            } else {
                double[][] products = LagTable.of(correlator, work.early, work.late);
                for (int t = 0; t < tiles; t++) {
                    for (int lag = 0; lag < LagTable.LAGS; lag++) {
                        values[t][group.offset() + lag] = LagTable.aboveBaseline(products[t], pairs[t], lag);
                    }
                }
            }
        }
    }

    /** Adds the signal from one frame to another to {@code out}, or if {@code afresh} sets it to that. */
    private void sum(Residual out, int from, int to, boolean afresh) {
        for (int j = from; j < to; j++) {
            if (afresh && j == from) {
                out.setCopy(steps[j], size);
            } else {
                out.setSum(out, steps[j], size);
            }
        }
    }

    /** The covariance less the baseline of its line, by class of {@link RampDesign#STEP_LAGS} and then by tile. The tilt follows the classes. */
    private double[][] covariance(Residual a, Residual b) {
        long[][] products = correlator.products(a, b, NEAR, 0, 1);
        double[][] covariance = new double[CLASSES + 1][tiles];
        double[] means = new double[NEAR.length];
        for (int t = 0; t < tiles; t++) {
            long[] sums = products[t];
            for (int k = 0; k < means.length; k++) {
                means[k] = sums[k] / pairs[t][LagTable.index(NEAR[k].dx(), NEAR[k].dy())];
            }
            // The sums are those at the NEAR lags, and then those of the two baselines.
            double sameLine = sums[NEAR.length] / pairs[t][LagTable.baselineIndex(0)];
            double nextLine = sums[NEAR.length + 1] / pairs[t][LagTable.baselineIndex(1)];
            covariance[0][t] = means[0] - sameLine;
            covariance[1][t] = means[1] - sameLine;
            covariance[2][t] = means[2] - nextLine;
            covariance[3][t] = (means[3] + means[4]) / 2 - nextLine;
            covariance[CLASSES][t] = (means[3] - means[4]) / 2;
        }
        return covariance;
    }
}
