package org.flatcorr.result;

import java.util.function.Function;
import org.flatcorr.model.Lag;
import org.flatcorr.stats.Estimate;

/**
 * What flats can say of vertical trailing, in which a pixel is coupled to the line read before it. If that coupling
 * grows with charge by 2c, then α′ across the lines grows by c, and the kernel's two neighbours across the lines move
 * by +c and −c. So an α′ and an odd part of the kernel that are both there may be trailing. See "Degeneracies" in
 * docs/systematics.md.
 *
 * @param nlIpc α′ across the lines, in ppm/e
 * @param odd half the difference between the kernel's two neighbours across the lines, in ppm/e
 */
public record TrailingSigns(Estimate nlIpc, Estimate odd) {
    /** From a ramp fit's values; {@code transposed} if the lines run along their y. */
    public static TrailingSigns of(
            Function<Quantity, Estimate> results, Correlations correlations, boolean transposed) {
        return new TrailingSigns(
                results.apply(transposed ? Quantities.NLIPC_H : Quantities.NLIPC_V),
                KernelParts.odd(results, correlations, transposed ? new Lag(1, 0) : new Lag(0, 1)));
    }

    /** c: as much as the two have in common, in ppm/e. */
    public double size() {
        return Math.max(0, Math.min(nlIpc.value(), Math.abs(odd.value())));
    }

    /** The weaker of the two signs, in standard deviations; 0 if either value was held. */
    public double sigmas() {
        return nlIpc.error() > 0 && odd.error() > 0 ? Math.max(0, Math.min(nlIpc.pull(0), Math.abs(odd.pull(0)))) : 0;
    }
}
