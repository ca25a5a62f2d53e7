package org.flatcorr.fit.checks;

import java.util.Map;
import java.util.Optional;
import org.flatcorr.base.Text;
import org.flatcorr.fit.response.LampClock;
import org.flatcorr.model.Detector;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.Consistency;
import org.flatcorr.stats.Estimate;

/** What traps do to a fit, and the check for them. See "Drift and trapping" in docs/systematics.md. */
final class TrapChecks {
    /** No traps or settling lamp are believed to change the current by more than this fraction. */
    private static final double MOST_TRAPPED = 0.05;
    /** Traps that only Σa hints at are taken to fill in this fraction of the ramp, where they do the most harm unseen. */
    private static final double TYPICAL_TIME = 0.2;
    /** A share of the current for which the effects are linear. */
    private static final double SMALL_SHARE = 1e-3;

    private TrapChecks() {}

    /** The check of the traps that were fitted, or else of those that could be behind the curve's bends. */
    static Optional<Check> of(Evidence fit) {
        return fit.clock()
                .trap()
                .map(trap -> fitted(fit, trap))
                .or(() -> fit.trapRival().flatMap(rival -> rival(fit, rival)));
    }

    /** The shifts from typical traps, if they were not fitted and gave this Σa. */
    static Map<Quantity, Double> imitating(Evidence fit, double sumA) {
        LampClock.Trap trap =
                new LampClock.Trap(new Estimate(SMALL_SHARE, 0), new Estimate(TYPICAL_TIME * fit.duration(), 0), 0);
        double beta = SMALL_SHARE
                / (2
                        * trap.time().value()
                        * fit.estimate(Quantities.CHARGE_PER_FRAME).value())
                / Detector.PPM;
        Map<Quantity, Double> shifts = Shifts.with(unfitted(fit, trap).shifts(), Quantities.BETA, beta);
        return Shifts.times(shifts, sumA / shifts.get(Quantities.SUM_A));
    }

    /** The clock takes the traps out of the mean ramps, but they still leave their noise. A lamp leaves none. */
    private static Check fitted(Evidence fit, LampClock.Trap trap) {
        return check(
                        trap,
                        fit.imprint((first, second) -> lost(trap, first, second))
                                .shifts())
                .withWarning(
                        trap.share().value() > 0
                                ? "The likeliest cause is trapping, or else a lamp that settles. It was taken out of the mean ramps. The gain and the kernel's centre still feel it."
                                : "The likeliest cause is a lamp that brightens after each reset. It was taken out of the mean ramps. Leave the lamp on between the flats.");
    }

    /** Empty if the rival takes too much charge, or the shot noise rules it out. */
    private static Optional<Check> rival(Evidence fit, Evidence.TrapRival rival) {
        if (!(Math.abs(rival.trap().share().value()) < MOST_TRAPPED)) {
            return Optional.empty();
        }
        Evidence.Imprint imprint = unfitted(fit, rival.trap());
        Estimate sumA = fit.estimate(Quantities.SUM_A);
        double expected = imprint.shifts().get(Quantities.SUM_A);
        if (imprint.amplitude().pull(1) < -Consistency.FAILS
                || (sumA.error() > 0 && Math.signum(expected) * sumA.pull(expected) < -Consistency.FAILS)) {
            return Optional.empty();
        }
        return Optional.of(
                check(rival.trap(), Shifts.with(imprint.shifts(), Quantities.BETA, rival.betaShift()))
                        .withWarning(
                                "The likeliest cause of the response curve's bends is trapping, or a lamp that settles, but one lamp level cannot tell. Add flats at a second lamp level."));
    }

    private static Check check(LampClock.Trap trap, Map<Quantity, Double> shifts) {
        return new Check(
                Text.format(
                        "against none (time constant %.2g frames)", trap.time().value()),
                Quantities.TRAPPED_CHARGE,
                trap.share().times(1 / Detector.PERCENT),
                Math.max(trap.sigmas(), Math.abs(trap.share().pull(0))),
                shifts,
                Optional.empty());
    }

    /** What traps leave in the statistics of a fit that has a steady current, and so puts its fall into the response. */
    private static Evidence.Imprint unfitted(Evidence fit, LampClock.Trap trap) {
        LampClock clock = new LampClock(Optional.empty(), Optional.of(trap));
        return fit.imprint((first, second) ->
                clock.at(first) + lost(trap, first, second) - first * (1 - trap.loss(first)) * (1 - trap.loss(second)));
    }

    /**
     * Traps take electrons that have arrived already. Those taken between two times were counted at the first and are not
     * at the second, so the covariance of the two counts lacks them. This is that change, in frame times of current. A
     * negative share is a lamp's, and has none.
     */
    private static double lost(LampClock.Trap trap, double first, double second) {
        return -Math.max(0, trap.loss(first)) * trap.time().value() * trap.filled(second - first);
    }
}
