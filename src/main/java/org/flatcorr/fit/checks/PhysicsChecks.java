package org.flatcorr.fit.checks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.result.TrailingSigns;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.Consistency;
import org.flatcorr.stats.Estimate;

/** The checks against what physics demands of a detector, and the effects that imitate a sound one. */
final class PhysicsChecks {
    private static final Quantity CENTRE = Quantities.BFE.at(0, 0);
    /** A kernel that falls as 1/r³ has this many times its outermost 16 values' sum beyond them. A steeper one has less. */
    private static final double TAILS = 1.6;

    private final Evidence fit;
    private final Estimate sumA;
    private final Check conservation;

    private PhysicsChecks(Evidence fit) {
        this.fit = fit;
        sumA = fit.estimate(Quantities.SUM_A);
        conservation = conservation();
    }

    static List<Check> of(Evidence fit) {
        PhysicsChecks checks = new PhysicsChecks(fit);
        return Stream.of(checks.sumRule(), Optional.of(checks.conservation), TrapChecks.of(fit), checks.trailing())
                .flatMap(Optional::stream)
                .toList();
    }

    /** An upper limit on the drift that the errors do not hold: what they leave of Σa's gap, plus two of its errors. */
    static Consistency.UnseenDrift unseenDrift(Evidence fit) {
        Check check = new PhysicsChecks(fit).conservation;
        double sumA = (1 - check.share()) * Math.abs(check.gap().value())
                + 2 * check.gap().error();
        return new Consistency.UnseenDrift(
                sumA / Shifts.sumAOf(fit, 1),
                sumA / 2,
                sumA,
                fit.clock().drift().isPresent());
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
        if (conservation.fails() && Math.abs(withSumA.pull(0)) < Consistency.FAILS) {
            return Optional.of(check);
        }
        return Optional.of(check.withWarning((excess > 0
                        ? Text.format(
                                "The likeliest cause is a pixel pattern that differs between flats, by %.2g%% rms. Take the flats one straight after another, at one temperature.",
                                Math.sqrt(excess * Detector.PPM) / Detector.PERCENT)
                        : "The likeliest cause is trapping, or telegraph noise that the darks do not show. Take darks as long as the flats, and flats at a second lamp level.")
                + " Meanwhile bfe_0_0_sum_rule is the better value of the centre."));
    }

    /** Σa is zero if charge is conserved, so any Σa may be a drift that was not fitted. */
    private Check conservation() {
        Check check = sumA.error() > 0 ? ofFittedSum() : ofHeldSum();
        double percent = check.gap().value() / Shifts.sumAOf(fit, 1);
        return check.withWarning(
                fit.clock().drift().isPresent()
                        ? "The likeliest cause is a lamp that drifts differently at each level, count-rate non-linearity, or else a real sum_a. The first two move beta. Let the lamp settle at each level, and compare each level's own result."
                        : Text.format(
                                "The likeliest cause is %s by about %.2g%% during each flat. One lamp level cannot tell that from a real sum_a, and it moves beta. Add flats at a second lamp level.",
                                percent > 0
                                        ? "a lamp that drifts up"
                                        : "trapping, persistence, or a lamp that drifts down, so that the current falls",
                                Math.abs(percent)));
    }

    private Check ofFittedSum() {
        // Between two levels, traps would have been fitted.
        boolean mayBeTraps = sumA.value() < 0 && fit.clock().drift().isEmpty();
        Map<Quantity, Double> ofDrift = Shifts.ofDrift(fit, sumA.value());
        return Check.of(
                "against zero",
                Quantities.SUM_A,
                sumA,
                mayBeTraps ? Shifts.larger(ofDrift, TrapChecks.imitating(fit, sumA.value())) : ofDrift);
    }

    /** With Σa held, a drift is left in the residuals. */
    private Check ofHeldSum() {
        Evidence.Imprint drift = fit.imprint(Map.of(Quantities.SUM_A, 1.0, CENTRE, -1.0), (comparison, group) -> true);
        return Check.of(
                "against the value that is held",
                Quantities.SUM_A,
                drift.amplitude(),
                Shifts.times(
                        Shifts.with(drift.shifts(), Quantities.BETA, -0.5),
                        drift.amplitude().value()));
    }

    /** The verdict speaks of trailing, and a lopsided kernel is no fault, so this check has no warning. */
    private Optional<Check> trailing() {
        TrailingSigns trailing = TrailingSigns.of(fit::estimate, fit.correlations(), false);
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
