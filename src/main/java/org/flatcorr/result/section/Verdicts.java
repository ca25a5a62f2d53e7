package org.flatcorr.result.section;

import java.util.List;
import java.util.function.Function;
import org.flatcorr.base.Text;
import org.flatcorr.model.Lag;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.Order;
import org.flatcorr.result.Quantities;
import org.flatcorr.result.Quantity;
import org.flatcorr.result.Verdict;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Gaussian;

/** Judges between the brighter-fatter effect and non-linear IPC, from numbers that a result stores. */
public final class Verdicts {
    /** An effect is there from this many standard deviations, and hinted at from {@link #HINT}. */
    private static final double PRESENT = 4;

    private static final double HINT = 3;

    /** With a larger error on the kernel's centre, in ppm/e, a typical detector's BFE could go unseen. */
    private static final double BLIND = 0.3;

    /** The three slopes share data. Their errors are enlarged by this factor before they are combined. */
    private static final double SHARED = 1.25;

    /** The relative error of first-order predictions. */
    private static final double FIRST_ORDER = 0.15;

    private Verdicts() {}

    /** The verdict of the whole-ramp fit, which measures both effects at once. */
    public static Verdict ofRampFit(Function<Quantity, Estimate> results) {
        Estimate centre = results.apply(Quantities.BFE.at(0, 0));
        double kernel = Lag.MEASURED.stream()
                .mapToDouble(lag -> square(
                        results.apply(Quantities.BFE.at(lag.dx(), lag.dy())).pull(0)))
                .sum();
        double bfe = Math.max(Math.abs(centre.pull(0)), Gaussian.significance(kernel, Lag.MEASURED.size()));
        Estimate h = results.apply(Quantities.NLIPC_H);
        Estimate v = results.apply(Quantities.NLIPC_V);
        double nlIpc = Gaussian.significance(square(h.pull(0)) + square(v.pull(0)), 2);
        Verdict.Kind kind = kind(bfe, nlIpc, results.apply(Quantities.IPNL.at(0, 0)));
        Estimate sum = results.apply(Quantities.SUM_A);
        String statement = opening(kind)
                + Text.format(
                        " The brighter-fatter kernel as a whole stands at %.1f sigma, with a centre of %s ppm/e."
                                + " Non-linear IPC stands at %.1f sigma, with a mean of %s ppm/e.",
                        bfe,
                        centre,
                        nlIpc,
                        new Estimate((h.value() + v.value()) / 2, Math.hypot(h.error(), v.error()) / 2))
                + (Math.abs(sum.pull(0)) >= PRESENT
                        ? " The collecting efficiency changes with charge, by " + sum + " ppm/e."
                        : "");
        return new Verdict(kind, statement, bfe, nlIpc);
    }

    /** The verdict of the paper's three tests: where their slopes lie between the BFE line and the NL-IPC line. */
    public static Verdict ofTests(List<SlopeSeries> tests, Order order) {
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
        boolean between = share.pull(0) > -PRESENT && share.pull(1) < PRESENT;
        if (detection >= HINT && (!between || Gaussian.significance(misfit, 2) > PRESENT)) {
            return new Verdict(
                    Verdict.Kind.INCONCLUSIVE,
                    "The three tests follow neither the brighter-fatter effect, nor non-linear IPC, nor a mixture.",
                    bfe,
                    nlIpc);
        }
        Verdict.Kind kind = kind(bfe, nlIpc, kernel);
        String detail = detection < HINT
                ? Text.format(" The kernel is measured at only %.1f sigma.", detection)
                : Text.format(
                        " On a scale from 0 for the brighter-fatter effect alone to 1 for non-linear IPC alone, the three"
                                + " tests give %s.",
                        share);
        return new Verdict(kind, opening(kind) + detail, bfe, nlIpc);
    }

    private static Verdict.Kind kind(double bfe, double nlIpc, Estimate kernel) {
        if (bfe >= PRESENT) {
            return nlIpc >= PRESENT ? Verdict.Kind.MIXED : Verdict.Kind.BFE;
        }
        if (nlIpc >= PRESENT) {
            return Verdict.Kind.NLIPC;
        }
        boolean quiet = Math.max(bfe, nlIpc) < HINT && Math.abs(kernel.pull(0)) < HINT;
        return quiet && kernel.error() <= BLIND ? Verdict.Kind.NONE : Verdict.Kind.INCONCLUSIVE;
    }

    private static String opening(Verdict.Kind kind) {
        return switch (kind) {
            case BFE -> "The brighter-fatter effect is detected, and non-linear IPC is not.";
            case NLIPC -> "Non-linear IPC is detected, and the brighter-fatter effect is not.";
            case MIXED -> "Both the brighter-fatter effect and non-linear IPC are detected.";
            case NONE -> "Neither the brighter-fatter effect nor non-linear IPC is detected.";
            case INCONCLUSIVE ->
                "These data cannot settle whether there is a brighter-fatter effect or non-linear IPC.";
        };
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
