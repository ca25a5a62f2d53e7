package org.flatcorr.fit.checks;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flatcorr.fit.exposures.Disagreement;
import org.flatcorr.fit.exposures.Screening;
import org.flatcorr.model.Detector;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/** The checks between the flats that are in the fit: the first against the later ones, and any that disagree. */
final class ExposureChecks {
    private ExposureChecks() {}

    static List<Check> of(Evidence fit, Screening screening) {
        List<Disagreement> faults = screening.faults();
        return Stream.concat(
                        screening.firstAgainstLater().stream()
                                .filter(first -> faults.stream()
                                        .noneMatch(fault -> fault.trait() == first.trait()
                                                && fault.flats().equals(first.flats())))
                                .map(first -> ofFirst(fit, screening.names(first.flats()), first)),
                        faults.stream()
                                .map(fault ->
                                        check(fit, screening.names(fault.flats()) + " less the other flats", fault)))
                .toList();
    }

    /** The first flat can differ and not have been named already, if there are only two or the others differ too. */
    private static Check ofFirst(Evidence fit, String name, Disagreement first) {
        return check(fit, name + " less the later flats", first)
                .withWarning(
                        "The likeliest cause is a lamp that drifts as it settles, or traps that fill. Leave out the first flats, and take spare ones while the lamp settles.");
    }

    private static Check check(Evidence fit, String compared, Disagreement one) {
        Estimate gap = one.gap();
        return switch (one.trait()) {
            case SHAPE ->
                Check.of(
                        compared,
                        Quantities.LAMP_DRIFT,
                        gap,
                        Shifts.ofDrift(fit, Shifts.sumAOf(fit, gap.value() * one.share() * fit.driftLeverage())));
            case VARIANCE -> {
                Estimate gain = gap.times(
                        -Detector.PERCENT * fit.estimate(Quantities.GAIN).value());
                yield Check.of(
                        compared,
                        Quantities.GAIN,
                        gain,
                        fit.shifts(Map.of(Quantities.GAIN, gain.value() * one.share())));
            }
            case PATTERN ->
                Check.of(compared, Quantities.BFE.at(0, 0), gap, patternShifts(fit, gap.value() * one.share()));
        };
    }

    /** The gap was measured through the IPC, which leaves [K²](0,0) of a pattern's variance in the pixel. */
    private static Map<Quantity, Double> patternShifts(Evidence fit, double variance) {
        Map<Quantity, Double> perUnit = fit.shifts(Map.of(Quantities.BFE.at(0, 0), 1.0));
        return Shifts.times(perUnit, variance / perUnit.get(Quantities.IPNL.at(0, 0)));
    }
}
