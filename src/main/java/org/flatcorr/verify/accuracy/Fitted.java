package org.flatcorr.verify.accuracy;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;

/** The quantities that the ramp fit solves for. */
final class Fitted {
    /** Those that are not kernel values or taken from the mean ramp. */
    static final List<Quantity> SCALARS = List.of(
            Quantities.GAIN,
            Quantities.ALPHA_H,
            Quantities.ALPHA_V,
            Quantities.ALPHA_D,
            Quantities.NLIPC_H,
            Quantities.NLIPC_V,
            Quantities.SUM_A);

    static final List<Quantity> BFE = Quantities.BFE.values();
    static final List<Quantity> IPNL = Quantities.IPNL.values();

    /** The free parameters of the least-squares fit. */
    static final List<Quantity> FREE =
            Stream.concat(SCALARS.stream(), BFE.stream()).toList();

    /** With the two that also rest on the mean ramp. */
    static final List<Quantity> ALL = Stream.concat(
                    Stream.of(Quantities.CHARGE_PER_FRAME, Quantities.BETA), FREE.stream())
            .toList();

    private Fitted() {}

    /** The one of {@code quantities} for which {@code size} is furthest from zero, or is not a number. */
    static Quantity worst(List<Quantity> quantities, ToDoubleFunction<Quantity> size) {
        return Collections.max(
                quantities, Comparator.comparingDouble(quantity -> Math.abs(size.applyAsDouble(quantity))));
    }
}
