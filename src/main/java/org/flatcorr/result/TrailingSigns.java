package org.flatcorr.result;

import java.util.List;
import java.util.function.Function;
import org.flatcorr.model.Lag;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/**
 * What flats can say of vertical trailing, in which a pixel is coupled to the line read before it. If that coupling
 * grows with charge by 2c, then α′ across the lines grows by c, and the kernel's two neighbours across the lines move
 * by +c and −c. So an α′ across the lines may be trailing if there is a second sign: an odd part of the kernel, or less
 * α′ along the lines. See "Degeneracies" in docs/systematics.md. All values are in ppm/e.
 *
 * @param nlIpc α′ across the lines
 * @param excess that less α′ along the lines
 * @param odd half the difference between the kernel's two neighbours across the lines
 * @param even their mean
 */
public record TrailingSigns(Estimate nlIpc, Estimate excess, Estimate odd, double even) {
    /** Lopsided pixels can hide an odd part of this share of the even one. The paper's kernel has 0.08. */
    private static final double LOPSIDED = 0.1;

    /** From a ramp fit's values; {@code transposed} if the lines run along their y. */
    public static TrailingSigns of(
            Function<Quantity, Estimate> results, Correlations correlations, boolean transposed) {
        Quantity across = transposed ? Quantities.NLIPC_H : Quantities.NLIPC_V;
        Lag lag = transposed ? new Lag(1, 0) : new Lag(0, 1);
        return new TrailingSigns(
                results.apply(across),
                correlations.sum(
                        results, List.of(Quantities.NLIPC_H, Quantities.NLIPC_V), one -> one.equals(across) ? 1 : -1),
                KernelParts.odd(results, correlations, lag),
                KernelParts.even(results, correlations, lag).value());
    }

    /** c: as much of α′ as the odd part allows. */
    public double size() {
        double hidden = Math.min(excess.value(), Math.abs(odd.value()) + LOPSIDED * Math.abs(even));
        return Math.max(0, Math.min(nlIpc.value(), Math.max(Math.abs(odd.value()), hidden)));
    }

    /** The weaker of α′ and the second sign, in standard deviations; 0 if α′ or the kernel was held. */
    public double sigmas() {
        if (nlIpc.error() == 0 || odd.error() == 0) {
            return 0;
        }
        return Math.max(0, Math.min(nlIpc.pull(0), Math.max(Math.abs(odd.pull(0)), excess.pull(0))));
    }
}
