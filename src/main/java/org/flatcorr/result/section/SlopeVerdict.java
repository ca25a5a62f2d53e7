package org.flatcorr.result.section;

import java.util.List;
import org.flatcorr.base.Text;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.Order;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.Verdicts;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Gaussian;

/** Judges between the brighter-fatter effect and non-linear IPC, from the three slopes of eqs. 84, 87 and 89. */
final class SlopeVerdict {
    /** The three slopes share data. Their errors are enlarged by this factor before they are combined. */
    private static final double SHARED = 1.25;

    /** The relative error of first-order predictions. */
    private static final double FIRST_ORDER = 0.15;

    private SlopeVerdict() {}

    /** The verdict of the paper's three tests: where their slopes lie between the BFE line and the NL-IPC line. */
    static Verdict of(List<SlopeSeries> tests, Order order) {
        Estimate share = new Estimate(0.5, Double.NaN);
        // The predictions' errors count as far as each hypothesis holds, so the share is found twice.
        for (int round = 0; round < 2; round++) {
            double weight = 0;
            double sum = 0;
            for (SlopeSeries test : tests) {
                double variance = variance(test, share.value(), order);
                weight += square(gap(test)) / variance;
                sum += gap(test) * excess(test) / variance;
            }
            share = new Estimate(sum / weight, 1 / Math.sqrt(weight));
        }
        double misfit = 0;
        double detection = 0;
        Estimate kernel = new Estimate(0, Double.NaN);
        for (SlopeSeries test : tests) {
            misfit += square(excess(test) - share.value() * gap(test)) / variance(test, share.value(), order);
            if (test.quantity().equals(Quantities.SLOPE_2B)) {
                // Here the two lines differ by about twice the kernel's centre.
                kernel = new Estimate(
                        gap(test) / 2, test.predicted(Mechanism.NLIPC).error() / 2);
                detection = Math.abs(kernel.pull(0));
            }
        }
        double bfe = Math.min(detection, Math.max(0, -share.pull(1)));
        double nlIpc = Math.min(detection, Math.max(0, share.pull(0)));
        if (Double.isNaN(bfe + nlIpc)) {
            return new Verdict(Verdict.Kind.INCONCLUSIVE, "One super-pixel gives the tests no errors.", 0, 0);
        }
        boolean between = share.pull(0) > -Verdicts.PRESENT && share.pull(1) < Verdicts.PRESENT;
        if (detection >= Verdicts.HINT && (!between || Gaussian.significance(misfit, 2) > Verdicts.PRESENT)) {
            return new Verdict(
                    Verdict.Kind.INCONCLUSIVE,
                    "The three tests follow neither the brighter-fatter effect, nor non-linear IPC, nor a mixture.",
                    bfe,
                    nlIpc);
        }
        Verdict.Kind kind = Verdicts.kind(bfe, nlIpc, kernel);
        String detail = detection < Verdicts.HINT
                ? Text.format(" The kernel is measured at only %.1f sigma.", detection)
                : Text.format(
                        " On a scale from 0 for the brighter-fatter effect alone to 1 for non-linear IPC alone, the three"
                                + " tests give %s.",
                        share);
        return new Verdict(kind, Verdicts.opening(kind) + detail, bfe, nlIpc);
    }

    private static double gap(SlopeSeries test) {
        return test.predicted(Mechanism.NLIPC).value()
                - test.predicted(Mechanism.BFE).value();
    }

    private static double excess(SlopeSeries test) {
        return test.slope().value() - test.predicted(Mechanism.BFE).value();
    }

    private static double variance(SlopeSeries test, double share, Order order) {
        double part = Math.max(0, Math.min(1, share));
        double predicted = (1 - part) * test.predicted(Mechanism.BFE).error()
                + part * test.predicted(Mechanism.NLIPC).error();
        double systematic = order == Order.LEADING ? FIRST_ORDER * gap(test) : 0;
        return square(SHARED) * (square(test.slope().error()) + square(predicted)) + square(systematic);
    }

    private static double square(double x) {
        return x * x;
    }
}
