package org.flatcorr.fit.checks;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.fit.exposures.Screening;
import org.flatcorr.result.Column;
import org.flatcorr.result.Wording;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.Consistency;

/** All checks of one fit, and what follows from them: systematic errors, warnings, and a section of the result. */
public final class Systematics {
    /** The quantities that get a systematic error. */
    private static final List<Quantity> ESTIMATED = Stream.of(
                    List.of(Quantities.GAIN, Quantities.CHARGE_PER_FRAME, Quantities.BETA, Quantities.SUM_A),
                    List.of(Quantities.ALPHA, Quantities.ALPHA_H, Quantities.ALPHA_V, Quantities.ALPHA_D),
                    List.of(Quantities.NLIPC_H, Quantities.NLIPC_V, Quantities.BFE_SUM_RULE),
                    Quantities.IPNL.all(),
                    Quantities.BFE.all())
            .flatMap(List::stream)
            .toList();

    private final List<Check> checks;
    private final Consistency.UnseenDrift unseenDrift;
    private final boolean transposed;

    /**
     * Makes the checks.
     *
     * @param screening of the flats that are in the fit
     * @param transposed whether messages must exchange x and y, to suit the files
     */
    public Systematics(Evidence fit, Screening screening, boolean transposed) {
        this.transposed = transposed;
        checks = Stream.of(ExposureChecks.of(fit, screening), SplitChecks.of(fit), PhysicsChecks.of(fit))
                .flatMap(List::stream)
                .filter(check -> Double.isFinite(check.sigmas()))
                .toList();
        unseenDrift = PhysicsChecks.unseenDrift(fit);
    }

    /** The column with its systematic error. Several checks see the same fault, so the largest stands, not their sum. */
    public Column addTo(Column column) {
        if (!ESTIMATED.contains(column.quantity()) || column.detector().error() == 0) {
            return column;
        }
        return column.withSystematic(checks.stream()
                .mapToDouble(check -> check.systematic(column.quantity()))
                .max()
                .orElse(0));
    }

    /** The warning, if any check failed. One fault makes several fail, so only the worst names a cause. */
    public Optional<String> warning() {
        List<Check> failed = checks.stream()
                .filter(check -> check.fails() && check.warning().isPresent())
                .sorted(Comparator.comparingDouble(check -> -check.sigmas()))
                .toList();
        String others = failed.stream()
                .skip(1)
                .map(check -> Text.format("%s, %s (%.1f sigma)", key(check), check.compared(), check.sigmas()))
                .collect(Collectors.joining("; "));
        return failed.stream()
                .findFirst()
                .map(check -> Text.format(
                        "A consistency check fails by %.1f sigma: %s, %s, is %s. %s%s The systematic errors allow for it.",
                        check.sigmas(),
                        key(check),
                        check.compared(),
                        Wording.value(check.gap(), check.quantity()),
                        check.warning().orElseThrow(),
                        others.isEmpty() ? "" : " These fail too, perhaps for the same reason: " + others + "."));
    }

    public Consistency section() {
        return new Consistency(
                checks.stream()
                        .map(check ->
                                new Consistency.CheckRow(check.compared(), key(check), check.gap(), check.sigmas()))
                        .toList(),
                unseenDrift);
    }

    private String key(Check check) {
        return (transposed ? Quantities.transposed(check.quantity()) : check.quantity()).key();
    }
}
