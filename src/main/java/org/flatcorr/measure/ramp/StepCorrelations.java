package org.flatcorr.measure.ramp;

import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.Frames;

/**
 * The statistics of a {@link RampDesign} from the steps of one contrast.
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

    /** From this many steps on, the darks take the shortcut of {@link #measureDarkSteps}. */
    private static final int MANY_STEPS = 10;

    private final RampDesign design;
    private final double[] pairs;
    private final ContrastWorkspace work;
    private final Residual[] steps;
    private final Correlator correlator;
    private final int size;
    private final int lastStep;
    private final double[] values;

    /** For the steps in the workspace, whose mask has the {@link LagTable} {@code pairs}. */
    StepCorrelations(RampDesign design, Tile tile, double[] pairs, ContrastWorkspace work) {
        this.design = design;
        this.pairs = pairs;
        this.work = work;
        steps = work.steps;
        correlator = new Correlator(tile.layout(), work.products);
        size = tile.size();
        lastStep = design.pattern().frames() - 1;
        values = new double[design.size()];
    }

    /** The statistics in counts², in the design's order. */
    double[] measure() {
        if (design.isForDarks() && lastStep >= MANY_STEPS) {
            measureDarkSteps();
        } else {
            measureSteps();
        }
        measureCross();
        return values;
    }

    /** The nested, own and adjacent statistics all follow from each step's covariance with itself and with the next. */
    private void measureSteps() {
        double[][] own = new double[lastStep + 1][];
        double[][] withNext = new double[lastStep][];
        own[1] = covariance(steps[1], steps[1]);
        for (int j = 1; j < lastStep; j++) {
            own[j + 1] = covariance(steps[j + 1], steps[j + 1]);
            // Two steps together hold each one's own covariance and twice the one between them.
            work.adjacent.setSum(steps[j], steps[j + 1], size);
            steps[j].forgetBox();
            withNext[j] = covariance(work.adjacent, work.adjacent);
            for (int c = 0; c < CLASSES; c++) {
                withNext[j][c] = (withNext[j][c] - own[j][c] - own[j + 1][c]) / 2;
            }
        }
        for (RampDesign.Group group : design.groups()) {
            if (group.kind() != RampDesign.GroupKind.CROSS) {
                addTerms(group, own, withNext);
            }
        }
    }

    /** Sums a group's terms. Both tables are indexed by step, and then by class of lags. */
    private void addTerms(RampDesign.Group group, double[][] own, double[][] withNext) {
        int firstClass = RampDesign.STEP_LAGS.indexOf(group.lags().get(0));
        for (Frames term : group.terms()) {
            int j = term.a();
            for (int k = 0; k < group.lags().size(); k++) {
                int c = firstClass + k;
                values[group.offset() + k] += switch (group.kind()) {
                    case NESTED -> withNext[j - 1][c] + own[j][c] + withNext[j][c];
                    case OWN -> own[j][c];
                    default -> withNext[j][c];
                };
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
            double[] covariance = covariance(work.adjacent, steps[j]);
            steps[j].forgetBox();
            for (int c = 0; c < CLASSES; c++) {
                values[nested + c] += covariance[c];
            }
        }
        int adjacent = design.groups(RampDesign.GroupKind.ADJACENT).get(0).offset();
        for (int j = 1; j < lastStep; j++) {
            values[adjacent] += correlator.product(steps[j], steps[j + 1], 0, 0) / pairs[LagTable.index(0, 0)];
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
                long[] sums =
                        correlator.products(work.early, work.late, ZERO, Correlator.ahead(0), Correlator.behind(0));
                values[group.offset()] =
                        sums[0] / pairs[LagTable.index(0, 0)] - (sums[1] + sums[2]) / pairs[LagTable.baselineIndex(0)];
            } else {
                double[] products = LagTable.of(correlator, work.early, work.late);
                for (int lag = 0; lag < LagTable.LAGS; lag++) {
                    values[group.offset() + lag] = LagTable.aboveBaseline(products, pairs, lag);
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

    /** The covariance at each class of {@link RampDesign#STEP_LAGS}, less the baseline of its line. */
    private double[] covariance(Residual a, Residual b) {
        long[] sums = correlator.products(a, b, NEAR, Correlator.ahead(0), Correlator.ahead(1), Correlator.behind(1));
        double[] means = new double[NEAR.length];
        for (int k = 0; k < means.length; k++) {
            means[k] = sums[k] / pairs[LagTable.index(NEAR[k].dx(), NEAR[k].dy())];
        }
        // The sums are those at the NEAR lags, and then the three sides of baselines that were asked for.
        // In its own line the baseline's two sides are alike, so one is taken twice.
        double sameLine = 2 * sums[NEAR.length] / pairs[LagTable.baselineIndex(0)];
        double nextLine = (sums[NEAR.length + 1] + sums[NEAR.length + 2]) / pairs[LagTable.baselineIndex(1)];
        return new double[] {
            means[0] - sameLine, means[1] - sameLine, means[2] - nextLine, (means[3] + means[4]) / 2 - nextLine
        };
    }
}
