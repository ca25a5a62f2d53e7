package org.flatcorr.result.quantity;

import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.model.Lag;
import org.flatcorr.model.theory.PairKernel;

/** What {@code diffusion} reports. See docs/diffusion.md. */
public final class DiffusionQuantities {
    private static final String AREA = "pixel^2";

    public static final Quantity QUANTUM_YIELD =
            new Quantity("quantum_yield", "%", "Chance that a photon frees a second electron");
    public static final Quantity XX =
            new Quantity("diffusion_xx", AREA, "Diffusion's variance along x", "diffusion_yy");
    public static final Quantity YY =
            new Quantity("diffusion_yy", AREA, "Diffusion's variance along y", "diffusion_xx");
    public static final Quantity XY = new Quantity("diffusion_xy", AREA, "Diffusion's covariance of x and y");

    /** The pair kernel Φ = ω/(1 + ω)·p₂ as measured, in the order of {@link PairKernel#MEASURED}. */
    public static final List<Quantity> PAIRS =
            PairKernel.MEASURED.stream().map(DiffusionQuantities::pair).toList();

    /** (Φ(1,1) − Φ(−1,1))/2, which the whole-ramp fit measures beside an apparent gain and IPC. */
    public static final Quantity PAIR_TILT =
            new Quantity("pair_tilt", "%", "Half the pair kernel's difference between the diagonals");

    /** Those that a report opens with, and whose maps come first. */
    public static final List<Quantity> HEADLINE = List.of(QUANTUM_YIELD, XX, YY, XY);

    /** In the order of the tables. */
    public static final List<Quantity> ALL =
            Stream.of(HEADLINE, PAIRS, List.of(PAIR_TILT)).flatMap(List::stream).toList();

    private DiffusionQuantities() {}

    /** The kernel is even, so exchanging x and y leaves each diagonal as it is. */
    private static Quantity pair(Lag lag) {
        String key = ("pair_" + lag.dx() + "_" + lag.dy()).replace('-', 'm');
        String partner = lag.dx() * lag.dy() == 0 ? "pair_" + lag.dy() + "_" + lag.dx() : key;
        return new Quantity(key, "%", "Pair kernel at (" + lag.dx() + "," + lag.dy() + ")", partner);
    }
}
