package org.flatcorr.fit.checks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.fit.response.LampClock;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.result.Quantities;
import org.flatcorr.result.Quantity;
import org.flatcorr.result.Trailing;
import org.flatcorr.result.section.Consistency;
import org.flatcorr.stats.Estimate;

/** The checks against what physics demands of a detector, and the effects that imitate a sound one. */
final class PhysicsChecks {
    private static final Quantity CENTRE = Quantities.BFE.at(0, 0);
    /** A kernel that falls as 1/r³ has this many times its outermost 16 values' sum beyond them. A steeper one has less. */
    private static final double TAILS = 1.6;
    /** No traps or settling lamp are believed to change the current by more than this fraction. */
    private static final double MOST_TRAPPED = 0.05;

    private final Evidence fit;
    private final Estimate sumA;

    private PhysicsChecks(Evidence fit) {
        this.fit = fit;
        sumA = fit.estimate(Quantities.SUM_A);
    }

    static List<Check> of(Evidence fit) {
        PhysicsChecks checks = new PhysicsChecks(fit);
        return Stream.of(checks.sumRule(), checks.conservation(), checks.traps(), checks.trailing())
                .flatMap(Optional::stream)
                .toList();
    }

    /** The drift that one error of Σa hides, if it was not fitted. */
    static Optional<Consistency.UnseenDrift> unseenDrift(Evidence fit) {
        double error = fit.estimate(Quantities.SUM_A).error();
        return fit.clock().drift().isPresent() || error == 0
                ? Optional.empty()
                : Optional.of(new Consistency.UnseenDrift(error / Shifts.sumAOf(fit, 1), error / 2, error));
    }

    /** The 25 values of a′ sum to minus its tails, which lie between zero and {@link #TAILS} times its outer ring. */
    private Optional<Check> sumRule() {
        if (fit.estimate(CENTRE).error() == 0) {
            return Optional.empty();
        }
        Estimate gap = sum(Quantities.BFE.values());
        double ring = Lag.MEASURED.stream()
                .filter(lag -> Math.max(Math.abs(lag.dx()), Math.abs(lag.dy())) == Kernel.MEASURED_RADIUS)
                .mapToDouble(lag ->
                        fit.estimate(Quantities.BFE.at(lag.dx(), lag.dy())).value())
                .sum();
        double excess = gap.value() > 0 ? gap.value() : Math.min(0, gap.value() + TAILS * Math.max(0, ring));
        Check check = new Check(
                "centre less its sum rule",
                CENTRE,
                gap,
                Math.abs(excess) / gap.error(),
                fit.shifts(Map.of(CENTRE, excess)),
                Optional.empty());
        // A drift opens the gap by −Σa, and has its own warning.
        Estimate withSumA = sum(Stream.concat(Quantities.BFE.values().stream(), Stream.of(Quantities.SUM_A))
                .toList());
        if (conservation().filter(Check::fails).flatMap(Check::warning).isPresent()
                && Math.abs(withSumA.pull(0)) < Consistency.FAILS) {
            return Optional.of(check);
        }
        return Optional.of(check.withWarning((excess > 0
                        ? Text.format(
                                "The likeliest cause is a pixel pattern that differs between flats, by %.2g%% rms. Take the flats one straight after another, at one temperature.",
                                Math.sqrt(excess * Detector.PPM) / Detector.PERCENT)
                        : "The likeliest cause is trapping, or telegraph noise that the darks do not show. Take darks as long as the flats, and flats at a second lamp level.")
                + " Meanwhile bfe_0_0_sum_rule is the better value of the centre."));
    }

    /** Σa is zero if charge is conserved. Once a drift has been fitted, what is left of it is the detector's. */
    private Optional<Check> conservation() {
        if (sumA.error() == 0 || fit.clock().drift().isPresent()) {
            return Optional.empty();
        }
        double percent = sumA.value() / Shifts.sumAOf(fit, 1);
        String cause = percent > 0
                ? Text.format("a lamp that brightens by %.2g%% during each flat", percent)
                : Text.format(
                        "%s, so that the current falls by %.2g%% during each flat",
                        rivalTraps().isPresent() ? "trapping" : "trapping, or a lamp that fades", -percent);
        return Optional.of(
                Check.of("against zero", Quantities.SUM_A, sumA, Shifts.ofDrift(fit, sumA.value()))
                        .withWarning(
                                "The likeliest cause is " + cause
                                        + ". One lamp level cannot tell such a drift from a real sum_a or from beta. Add flats at a second lamp level."));
    }

    /** Traps that were fitted still leave their noise. Those that are only a rival reading leave all of their effect. */
    private Optional<Check> traps() {
        return fit.clock()
                .trap()
                .map(
                        trap -> ofTraps(
                                        trap,
                                        trap.share().value() > 0
                                                ? fit.imprint((first, second) -> lost(trap, first, second))
                                                        .shifts()
                                                : Map.of())
                                .withWarning(
                                        trap.share().value() > 0
                                                ? "The likeliest cause is trapping, or else a lamp that settles. It was taken out of the mean ramps. The kernel's centre still feels it, and bfe_0_0_sum_rule does not."
                                                : "The likeliest cause is a lamp that brightens after each reset. It was taken out of the mean ramps. Leave the lamp on between the flats."))
                .or(this::rivalTraps);
    }

    /** The reading of the curve's bends as traps, unless it takes too much charge or the shot noise rules it out. */
    private Optional<Check> rivalTraps() {
        return fit.trapRival()
                .filter(rival -> Math.abs(rival.trap().share().value()) < MOST_TRAPPED)
                .flatMap(rival -> {
                    LampClock.Trap trap = rival.trap();
                    LampClock clock = new LampClock(Optional.empty(), Optional.of(trap));
                    DoubleUnaryOperator current = time -> 1 + trap.share().value() * Math.expm1(-time / trap.time());
                    // The fit has a steady current, and puts its fall into the response at both times.
                    Evidence.Imprint imprint = fit.imprint((first, second) -> clock.at(first)
                            + (trap.share().value() > 0 ? lost(trap, first, second) : 0)
                            - first * current.applyAsDouble(first) * current.applyAsDouble(second));
                    double expected = imprint.shifts().get(Quantities.SUM_A);
                    boolean ruledOut = imprint.amplitude().pull(1) < -Consistency.FAILS
                            || (sumA.error() > 0 && Math.signum(expected) * sumA.pull(expected) < -Consistency.FAILS);
                    return ruledOut
                            ? Optional.empty()
                            : Optional.of(
                                    ofTraps(trap, Shifts.with(imprint.shifts(), Quantities.BETA, rival.betaShift()))
                                            .withWarning(
                                                    "That reads the response curve's bends as trapping, or as a lamp that settles, which fits as well. One lamp level cannot tell. Add flats at a second lamp level."));
                });
    }

    private static Check ofTraps(LampClock.Trap trap, Map<Quantity, Double> shifts) {
        return Check.of(
                Text.format("a current that settles in %.2g frame times, against none", trap.time()),
                Quantities.TRAPPED_CHARGE,
                trap.share().times(1 / Detector.PERCENT),
                shifts);
    }

    /**
     * Traps take electrons that have arrived already. Those taken between two times were counted at the first and are not
     * at the second, so the covariance of the two counts lacks them. This is that change, in frame times of current.
     */
    private static double lost(LampClock.Trap trap, double first, double second) {
        return -trap.share().value()
                * trap.time()
                * Math.expm1(-first / trap.time())
                * Math.expm1((first - second) / trap.time());
    }

    /** The verdict speaks of trailing, and a lopsided kernel is no fault, so this check has no warning. */
    private Optional<Check> trailing() {
        Trailing trailing = Trailing.of(fit::estimate, fit.correlations(), false);
        double size = trailing.size();
        double odd = Math.copySign(size, trailing.odd().value());
        return Optional.of(new Check(
                "what vertical trailing could explain",
                Quantities.NLIPC_V,
                new Estimate(
                        size, Math.max(trailing.nlIpc().error(), trailing.odd().error())),
                trailing.sigmas(),
                fit.shifts(
                        Map.of(Quantities.NLIPC_V, size, Quantities.BFE.at(0, 1), odd, Quantities.BFE.at(0, -1), -odd)),
                Optional.empty()));
    }

    private Estimate sum(List<Quantity> values) {
        return fit.correlations().sum(fit::estimate, values, value -> 1);
    }
}
