package org.flatcorr.result;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Gaussian;

/** Judges between the brighter-fatter effect and non-linear IPC, from numbers that a result stores. */
public final class Verdicts {
    /** An effect is there from this many standard deviations, and hinted at from {@link #HINT}. */
    public static final double PRESENT = 4;

    public static final double HINT = 3;

    /** With a larger error on the kernel's centre, in ppm/e, a typical detector's BFE could go unseen. */
    private static final double BLIND = 0.3;

    private Verdicts() {}

    /** The verdict of the whole-ramp fit, which measures both effects at once. */
    public static Verdict ofRampFit(Function<Quantity, Estimate> results) {
        Estimate centre = results.apply(Quantities.BFE.at(0, 0));
        double kernel =
                significance(Quantities.BFE.values().stream().map(results).toList());
        double bfe = Math.max(isHeld(centre) ? 0 : Math.abs(centre.pull(0)), kernel);

        Estimate h = results.apply(Quantities.NLIPC_H);
        Estimate v = results.apply(Quantities.NLIPC_V);
        double nlIpc = significance(List.of(h, v));
        List<String> held = Stream.of(Quantities.BFE.at(0, 0), Quantities.NLIPC_H, Quantities.NLIPC_V)
                .filter(quantity -> isHeld(results.apply(quantity)))
                .map(Quantity::key)
                .toList();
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
                + (held.isEmpty() ? "" : " Held by option fix, and so not tested: " + String.join(", ", held) + ".")
                + (!isHeld(sum) && Math.abs(sum.pull(0)) >= PRESENT
                        ? " The collecting efficiency changes with charge, by " + sum + " ppm/e."
                        : "");
        return new Verdict(kind, statement, bfe, nlIpc);
    }

    /** The finding, given the significance of each effect and the measured centre of [K²a′ + KK′] in ppm/e. */
    public static Verdict.Kind kind(double bfe, double nlIpc, Estimate kernel) {
        if (bfe >= PRESENT) {
            return nlIpc >= PRESENT ? Verdict.Kind.MIXED : Verdict.Kind.BFE;
        }
        if (nlIpc >= PRESENT) {
            return Verdict.Kind.NLIPC;
        }
        boolean quiet = Math.max(bfe, nlIpc) < HINT && Math.abs(kernel.pull(0)) < HINT;
        return quiet && kernel.error() <= BLIND ? Verdict.Kind.NONE : Verdict.Kind.INCONCLUSIVE;
    }

    /** The first sentence of a statement. */
    public static String opening(Verdict.Kind kind) {
        return switch (kind) {
            case BFE -> "The brighter-fatter effect is detected, and non-linear IPC is not.";
            case NLIPC -> "Non-linear IPC is detected, and the brighter-fatter effect is not.";
            case MIXED -> "Both the brighter-fatter effect and non-linear IPC are detected.";
            case NONE -> "Neither the brighter-fatter effect nor non-linear IPC is detected.";
            case INCONCLUSIVE ->
                "These data cannot settle whether there is a brighter-fatter effect or non-linear IPC.";
        };
    }

    /** How far some values together are from zero, in standard deviations. Those that were held do not count. */
    private static double significance(List<Estimate> values) {
        List<Estimate> fitted = values.stream().filter(value -> !isHeld(value)).toList();
        return fitted.isEmpty()
                ? 0
                : Gaussian.significance(
                        fitted.stream()
                                .mapToDouble(value -> square(value.pull(0)))
                                .sum(),
                        fitted.size());
    }

    private static boolean isHeld(Estimate value) {
        return value.error() == 0;
    }

    private static double square(double x) {
        return x * x;
    }
}
