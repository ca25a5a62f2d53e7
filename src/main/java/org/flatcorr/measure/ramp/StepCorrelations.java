package org.flatcorr.measure.ramp;

import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.Frames;

/** The statistics of a {@link RampDesign} from the steps of one contrast. An instance is for one thread. */
final class StepCorrelations {
    private static final int CLASSES = RampDesign.STEP_LAGS.size();

    private static final Lag[] ZERO = {new Lag(0, 0)};
    private static final Lag[] NEAR = {new Lag(0, 0), new Lag(1, 0), new Lag(0, 1), new Lag(1, 1), new Lag(-1, 1)};
    private static final int MANY_STEPS = 10;

    private final Correlator correlator;
    private final Residual pair;
    private final Residual early;
    private final Residual late;

    StepCorrelations(int largestSize, Correlator correlator) {
        this.correlator = correlator;
        pair = new Residual(largestSize);
        early = new Residual(largestSize);
        late = new Residual(largestSize);
    }

    /** Step j, counted from 0, runs from frame j + 1 to frame j + 2 of the design. */
    double[] measure(RampDesign design, Residual[] steps, double[] pairs, int size) {
        int count = design.pattern().frames() - 1;
        double[] values = new double[design.size()];
        if (design.isForDarks() && count >= MANY_STEPS) {
            addNested(design, steps, pairs, size, values);
        } else {
            addSteps(design, steps, pairs, size, values);
        }
        addCross(design, steps, pairs, size, values);
        return values;
    }

    private void addSteps(RampDesign design, Residual[] steps, double[] pairs, int size, double[] values) {
        int count = design.pattern().frames() - 1;
        double[][] own = new double[count][];
        double[][] adjacent = new double[count - 1][];
        for (int j = 0; j < count; j++) {
            own[j] = covariance(steps[j], steps[j], pairs);
            if (j > 0) {
                // Two steps together hold each one's own covariance and twice the one between them.
                pair.setSum(steps[j - 1], steps[j], size);
                steps[j - 1].forgetBox();
                adjacent[j - 1] = covariance(pair, pair, pairs);
                for (int c = 0; c < CLASSES; c++) {
                    adjacent[j - 1][c] = (adjacent[j - 1][c] - own[j - 1][c] - own[j][c]) / 2;
                }
            }
        }
        for (RampDesign.Group group : design.groups()) {
            if (group.kind() != RampDesign.Kind.CROSS) {
                addSteps(group, own, adjacent, values);
            }
        }
    }

    /**
     * The darks' step statistics at half the cost. Over many steps a lag and its opposite sum to the same, and the read
     * noise, which only sets weights, needs no baseline.
     */
    private void addNested(RampDesign design, Residual[] steps, double[] pairs, int size, double[] values) {
        int count = design.pattern().frames() - 1;
        int nested = design.groups(RampDesign.Kind.NESTED).get(0).offset();
        for (int j = 1; j < count - 1; j++) {
            pair.setSum(steps[j - 1], steps[j + 1], size);
            pair.setSum(pair, steps[j], size);
            double[] covariance = covariance(pair, steps[j], pairs);
            steps[j].forgetBox();
            for (int c = 0; c < CLASSES; c++) {
                values[nested + c] += covariance[c];
            }
        }
        double adjacent = 0;
        for (int j = 1; j < count; j++) {
            adjacent += correlator.product(steps[j - 1], steps[j], 0, 0) / pairs[LagTable.index(0, 0)];
        }
        values[design.groups(RampDesign.Kind.ADJACENT).get(0).offset()] = adjacent;
    }

    private void addCross(RampDesign design, Residual[] steps, double[] pairs, int size, double[] values) {
        int summed = 0;
        for (RampDesign.Group group : design.groups(RampDesign.Kind.CROSS)) {
            Frames f = group.terms().get(0);
            sum(early, steps, summed, f.b() - 1, summed == 0, size);
            summed = f.b() - 1;
            sum(late, steps, f.c() - 1, f.d() - 1, true, size);
            cross(group, pairs, values);
        }
    }

    private static void addSteps(RampDesign.Group group, double[][] own, double[][] adjacent, double[] values) {
        int firstClass = group.kind() == RampDesign.Kind.OWN ? 1 : 0;
        for (Frames term : group.terms()) {
            int j = term.a() - 1;
            for (int k = 0; k < group.lags().size(); k++) {
                int c = firstClass + k;
                values[group.offset() + k] += switch (group.kind()) {
                    case NESTED -> adjacent[j - 1][c] + own[j][c] + adjacent[j][c];
                    case OWN -> own[j][c];
                    default -> adjacent[j][c];
                };
            }
        }
    }

    private void cross(RampDesign.Group group, double[] pairs, double[] values) {
        if (group.lags().size() == 1) {
            long[] sums = correlator.products(early, late, ZERO, Correlator.ahead(0), Correlator.behind(0));
            values[group.offset()] =
                    sums[0] / pairs[LagTable.index(0, 0)] - (sums[1] + sums[2]) / pairs[LagTable.baselineIndex(0)];
            return;
        }
        double[] products = LagTable.of(correlator, early, late);
        for (int lag = 0; lag < LagTable.LAGS; lag++) {
            values[group.offset() + lag] = LagTable.aboveBaseline(products, pairs, lag);
        }
    }

    private static void sum(Residual out, Residual[] steps, int from, int to, boolean afresh, int size) {
        for (int j = from; j < to; j++) {
            if (afresh && j == from) {
                out.setCopy(steps[j], size);
            } else {
                out.setSum(out, steps[j], size);
            }
        }
    }

    /** At each class of {@link RampDesign#STEP_LAGS}, without the opposite lags. The baseline takes the means off as well. */
    private double[] covariance(Residual a, Residual b, double[] pairs) {
        long[] sums = correlator.products(a, b, NEAR, Correlator.ahead(0), Correlator.ahead(1), Correlator.behind(1));
        double[] means = new double[NEAR.length];
        for (int k = 0; k < means.length; k++) {
            means[k] = sums[k] / pairs[LagTable.index(NEAR[k].dx(), NEAR[k].dy())];
        }
        double along = 2 * sums[NEAR.length] / pairs[LagTable.baselineIndex(0)];
        double across = (sums[NEAR.length + 1] + sums[NEAR.length + 2]) / pairs[LagTable.baselineIndex(1)];
        return new double[] {means[0] - along, means[1] - along, means[2] - across, (means[3] + means[4]) / 2 - across};
    }
}
