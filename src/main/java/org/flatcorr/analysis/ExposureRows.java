package org.flatcorr.analysis;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.fit.exposures.Screening;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.section.ExposureTable;

/** Makes the result's table of exposures. */
final class ExposureRows {
    private ExposureRows() {}

    /** The exposures in the user's order, from the {@code screening} of all flats and the plan that was fitted. */
    static ExposureTable of(Exposures exposures, Screening screening, Plan fitted) {
        RampPlan plan = fitted.ramp.orElseThrow();
        return new ExposureTable(Stream.concat(
                        exposures.flats().stream().map(flat -> ofFlat(flat, screening, plan)),
                        exposures.darks().stream()
                                .map(dark -> new ExposureTable.ExposureRow(
                                        dark.name(),
                                        plan.darks().isPresent() && placeOf(dark, fitted.darks) >= 0
                                                ? ExposureTable.Use.DARK
                                                : ExposureTable.Use.LEFT_OUT,
                                        0,
                                        ExposureTable.FlatOffsets.NONE,
                                        Optional.empty())))
                .toList());
    }

    /** The place of an exposure in a list, which may hold it with fewer frames; −1 if it is not there. */
    private static int placeOf(Ramp ramp, List<Ramp> used) {
        return used.contains(ramp)
                ? used.indexOf(ramp)
                : used.stream().map(Ramp::name).toList().indexOf(ramp.name());
    }

    private static ExposureTable.ExposureRow ofFlat(Ramp flat, Screening screening, RampPlan plan) {
        int screened = placeOf(flat, screening.plan().flats());
        int place = placeOf(flat, plan.flats());
        int group = 1
                + IntStream.range(0, plan.comparisons().size())
                        .filter(c ->
                                plan.comparisons().get(c).members().stream().anyMatch(member -> member.flat() == place))
                        .findFirst()
                        .orElse(-1);
        return new ExposureTable.ExposureRow(
                flat.name(),
                place < 0
                        ? ExposureTable.Use.LEFT_OUT
                        : group > 0 ? ExposureTable.Use.CORRELATED : ExposureTable.Use.MEAN_RAMP,
                group,
                screened < 0 ? ExposureTable.FlatOffsets.NONE : screening.offsets(screened),
                screening.faults().stream()
                        .filter(fault -> fault.flats().contains(screened))
                        .map(fault -> fault.trait().words())
                        .findFirst());
    }
}
