package org.flatcorr.result;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/** Judges between the brighter-fatter effect and non-linear IPC, from numbers that a result stores. */
public final class Verdicts {
    /** An effect is there from this many standard deviations, and hinted at from {@link #HINT}. */
    public static final double PRESENT = 4;

    public static final double HINT = 3;

    /** With a larger error on the kernel's centre, in ppm/e, a typical detector's BFE could go unseen. */
    private static final double BLIND = 0.3;

    private Verdicts() {}

    /**
     * The verdict of the whole-ramp fit, which measures both effects at once. It goes by total errors.
     *
     * @param transposed whether the lines are read along the values' y
     */
    public static Verdict ofRampFit(
            Function<Quantity, Estimate> results, Correlations correlations, boolean transposed) {
        Quantity centre = Quantities.BFE.at(0, 0);
        List<Quantity> couplings = List.of(Quantities.NLIPC_H, Quantities.NLIPC_V);
        double bfe = Math.max(
                correlations.significance(results, List.of(centre)),
                correlations.significance(results, Quantities.BFE.values()));
        double nlIpc = correlations.significance(results, couplings);
        List<String> held = Stream.concat(Stream.of(centre), couplings.stream())
                .filter(quantity -> results.apply(quantity).error() == 0)
                .map(Quantity::key)
                .toList();
        Verdict.Kind kind =
                kind(bfe, nlIpc, results.apply(Quantities.IPNL.at(0, 0)).withTotalError());
        String statement = opening(kind)
                + Text.format(
                        " The brighter-fatter kernel as a whole stands at %.1f sigma, with a centre a′(0,0) of %s ppm/e."
                                + " Non-linear IPC stands at %.1f sigma, with a mean of %s ppm/e.",
                        bfe,
                        results.apply(centre),
                        nlIpc,
                        correlations
                                .sum(results, couplings, coupling -> 0.5)
                                .withSystematic(couplings.stream()
                                                .map(results)
                                                .mapToDouble(Estimate::systematic)
                                                .sum()
                                        / 2))
                + (held.isEmpty() ? "" : " Held by option fix, and so not tested: " + String.join(", ", held) + ".")
                + trailing(TrailingSigns.of(results, correlations, transposed))
                + (correlations.significance(results, List.of(Quantities.SUM_A)) >= PRESENT
                        ? " The collecting efficiency changes with charge, by " + results.apply(Quantities.SUM_A)
                                + " ppm/e."
                        : "");
        return new Verdict(kind, statement, bfe, nlIpc);
    }

    private static String trailing(TrailingSigns trailing) {
        return trailing.sigmas() < HINT
                ? ""
                : Text.format(
                        " Vertical trailing could be what looks like non-linear IPC: across the lines the IPC grows by %s ppm/e, which is %s more than along them, and the kernel has an odd part of %s. Hot pixels or single-pixel resets tell them apart.",
                        trailing.nlIpc().withSystematic(Double.NaN),
                        trailing.excess().withSystematic(Double.NaN),
                        trailing.odd().withSystematic(Double.NaN));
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
}
