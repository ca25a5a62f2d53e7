package org.flatcorr.fit.checks;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.flatcorr.model.Detector;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;

/** What the known faults do to the quantities of a fit, in their units. */
final class Shifts {
    private Shifts() {}

    /**
     * A current that rises over the ramp, for a reason other than the kernel, by as much as this Σa would make it. The
     * fit puts it into Σa, and takes that off a(0,0) to make a′(0,0). The mean ramp bends less by half of it (Hirata
     * &amp; Choi 2020, eq. 68).
     */
    static Map<Quantity, Double> ofDrift(Evidence fit, double sumA) {
        return with(
                fit.shifts(Map.of(Quantities.SUM_A, sumA, Quantities.BFE.at(0, 0), -sumA)), Quantities.BETA, -sumA / 2);
    }

    /** The Σa that a rise of the light over the ramp imitates. */
    static double sumAOf(Evidence fit, double percent) {
        return percent
                * Detector.PERCENT
                / (fit.estimate(Quantities.CHARGE_PER_FRAME).value() * fit.duration())
                / Detector.PPM;
    }

    static Map<Quantity, Double> times(Map<Quantity, Double> shifts, double factor) {
        return shifts.entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue() * factor));
    }

    /** For each quantity, the larger of two shifts. */
    static Map<Quantity, Double> larger(Map<Quantity, Double> one, Map<Quantity, Double> other) {
        Map<Quantity, Double> all = new HashMap<>(one);
        other.forEach((quantity, shift) -> all.merge(quantity, shift, (a, b) -> Math.abs(a) > Math.abs(b) ? a : b));
        return all;
    }

    /** The same shifts and one more. */
    static Map<Quantity, Double> with(Map<Quantity, Double> shifts, Quantity quantity, double more) {
        Map<Quantity, Double> all = new HashMap<>(shifts);
        all.merge(quantity, more, Double::sum);
        return all;
    }
}
