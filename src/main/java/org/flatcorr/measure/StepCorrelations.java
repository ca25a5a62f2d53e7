package org.flatcorr.measure;

import org.flatcorr.model.Frames;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;

/** The statistics of a {@link RampDesign} from the steps of one contrast. An instance is for one thread. */
final class StepCorrelations {
    private static final int CLASSES = RampDesign.STEP_LAGS.size();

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

    /** The pixel pairs of a mask, as a {@link LagTable}. */
    double[] pairs(Residual mask) {
        double[] table = new double[LagTable.SIZE];
        for (int lag = 0; lag <= LagTable.LAGS / 2; lag++) {
            Lag at = Lag.MEASURED.get(lag);
            table[lag] = (double) correlator.product(mask, mask, at.dx(), at.dy());
            table[LagTable.LAGS - 1 - lag] = table[lag];
        }
        for (int dy = 0; dy <= Kernel.MEASURED_RADIUS; dy++) {
            table[LagTable.baselineIndex(dy)] = (double) correlator.baseline(mask, mask, dy);
            table[LagTable.baselineIndex(-dy)] = table[LagTable.baselineIndex(dy)];
        }
        return table;
    }

    /** Step j, counted from 0, runs from frame j + 1 to frame j + 2 of the design. */
    double[] measure(RampDesign design, Residual[] steps, double[] pairs, int size) {
        int count = design.pattern().frames() - 1;
        double[][] own = new double[count][];
        double[][] adjacent = new double[count - 1][];
        for (int j = 0; j < count; j++) {
            own[j] = autocovariance(steps[j], pairs);
            if (j > 0) {
                // Two steps together hold each one's own covariance and twice the one between them.
                pair.setSum(steps[j - 1], steps[j], size);
                steps[j - 1].forgetBox();
                adjacent[j - 1] = autocovariance(pair, pairs);
                for (int c = 0; c < CLASSES; c++) {
                    adjacent[j - 1][c] = (adjacent[j - 1][c] - own[j - 1][c] - own[j][c]) / 2;
                }
            }
        }
        double[] values = new double[design.size()];
        int summed = 0;
        for (RampDesign.Group group : design.groups()) {
            if (group.kind() == RampDesign.Kind.CROSS) {
                Frames f = group.terms().get(0);
                sum(early, steps, summed, f.b() - 1, summed == 0, size);
                summed = f.b() - 1;
                sum(late, steps, f.c() - 1, f.d() - 1, true, size);
                cross(group, pairs, values);
            } else {
                addSteps(group, own, adjacent, values);
            }
        }
        return values;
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
            values[group.offset()] = correlator.product(early, late, 0, 0) / pairs[LagTable.index(0, 0)]
                    - correlator.baseline(early, late, 0) / pairs[LagTable.baselineIndex(0)];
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

    /** An image with itself at the {@link RampDesign#STEP_LAGS}. The baseline takes the image's mean off as well. */
    private double[] autocovariance(Residual image, double[] pairs) {
        double along = 2 * correlator.ahead(image, image, 0) / pairs[LagTable.baselineIndex(0)];
        double across = correlator.baseline(image, image, 1) / pairs[LagTable.baselineIndex(1)];
        return new double[] {
            mean(image, pairs, 0, 0) - along,
            mean(image, pairs, 1, 0) - along,
            mean(image, pairs, 0, 1) - across,
            (mean(image, pairs, 1, 1) + mean(image, pairs, -1, 1)) / 2 - across
        };
    }

    private double mean(Residual image, double[] pairs, int dx, int dy) {
        return correlator.product(image, image, dx, dy) / pairs[LagTable.index(dx, dy)];
    }
}
