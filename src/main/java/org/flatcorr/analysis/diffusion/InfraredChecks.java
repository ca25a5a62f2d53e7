package org.flatcorr.analysis.diffusion;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.Mechanism;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Column;
import org.flatcorr.result.Fit;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;

/** Whether an infrared result can serve some visible flats, and what the user should know if it can. */
final class InfraredChecks {
    private static final String REMEDY =
            " Characterize the infrared flats with --fit ramp, and give that result as --infrared.";

    private InfraredChecks() {}

    /** Throws an {@link InputException} for a result that can serve no flats. */
    static void requireUsable(Result infrared, String name) {
        Provenance from = infrared.provenance();
        if (from.fit().equals(Optional.of(Fit.BASIC))
                || (from.fit().equals(Optional.of(Fit.ADVANCED))
                        && from.mechanism().equals(Optional.of(Mechanism.NONE)))) {
            throw new InputException(
                    "The infrared result " + name + " is of a fit that does not correct the gain and the IPC"
                            + " for the brighter-fatter effect. Their bias is as large as what pairs of electrons do."
                            + REMEDY);
        }
        for (Quantity quantity : List.of(
                Quantities.GAIN, Quantities.ALPHA_H, Quantities.ALPHA_V, Quantities.BETA, Quantities.SIGNAL_MAX)) {
            if (infrared.find(quantity).filter(Column::hasMap).isEmpty()) {
                throw new InputException(
                        "The infrared result " + name + " has no map of " + quantity.key() + "." + REMEDY);
            }
        }
        for (Quantity quantity : Stream.concat(Stream.of(Quantities.GAIN), FlatErrors.OTHERS.stream())
                .toList()) {
            if (infrared.find(quantity)
                    .filter(column -> !Double.isFinite(column.detector().error()))
                    .isPresent()) {
                throw new InputException("The infrared result " + name + " has no error of " + quantity.key()
                        + ", so the quantum yield would have none." + REMEDY);
            }
        }
    }

    /** Throws an {@link InputException} if the flats are of another array. */
    static void requireSameArray(Result infrared, String name, Ramp flat) {
        Geometry held = infrared.provenance().geometry();
        Geometry own = flat.geometry();
        if (held.width() != own.width() || held.height() != own.height()) {
            throw new InputException(Text.format(
                    "The infrared result %s is of an array of %dx%d pixels, but %s has %dx%d. Give as --infrared the result of this detector, in the same window.",
                    name, held.width(), held.height(), flat.name(), own.width(), own.height()));
        }
    }

    /** What is doubtful about setting the {@code visible} flats' fit against this result. */
    static List<String> warnings(Result infrared, String name, Result visible) {
        Provenance from = infrared.provenance();
        List<String> warnings = new ArrayList<>();
        if (from.fit().equals(Optional.of(Fit.ADVANCED))) {
            warnings.add("The infrared result " + name
                    + " is of the advanced fit, which assumes the cause of the kernel and a"
                    + " low-order response. The errors leave out what those assumptions cost.");
        }
        Set<String> identities =
                from.flats().stream().map(Provenance.Input::identity).collect(Collectors.toSet());
        visible.provenance().flats().stream()
                .filter(flat -> !flat.fingerprint().isEmpty() && identities.contains(flat.identity()))
                .findFirst()
                .ifPresent(
                        flat -> warnings.add(
                                flat.name() + " is also a flat of the infrared result " + name
                                        + ". Both fits then share their noise, and the quantum yield is too low. Give flats in visible light as --flats."));
        Optional<String> detector = from.keyword("DETECTOR");
        visible.provenance()
                .keyword("DETECTOR")
                .filter(own -> detector.isPresent() && !own.equals(detector.get()))
                .ifPresent(own -> warnings.add("The flats are of the detector " + own + ", and the infrared result "
                        + name + " of " + detector.get() + ". Any difference in gain passes for quantum yield."));
        if (!infrared.warnings().isEmpty()) {
            warnings.add("The infrared result " + name + " has "
                    + Wording.count(infrared.warnings().size(), "warning")
                    + " of its own, which may bear on these values. The first is: "
                    + infrared.warnings().get(0));
        }
        return warnings;
    }
}
