package org.flatcorr.fit.response;

import java.util.stream.IntStream;

/**
 * How large the waves of a {@link CurveBasis} are expected to be: a Matérn spectrum. It is flat up to a corner
 * frequency and falls beyond, with σ(ω) = σ₀·(1 + ω²/(ν·ω_c²))^(−ν/2). See "The response curve" in
 * docs/ramp-fit.md.
 *
 * @param amplitude σ₀ in DN, as the slope dF/du is
 * @param corner ω_c
 * @param steepness ν. At 3 the curve is as smooth as a cubic spline; a higher one suits a ripple.
 */
record WavePrior(double amplitude, double corner, double steepness) {
    /** σ(ω_k), the standard deviation of each w_k. */
    double[] widths(int waves) {
        return IntStream.range(0, waves)
                .mapToDouble(k -> CurveBasis.frequency(k) / corner)
                .map(ratio -> amplitude * Math.pow(1 + ratio * ratio / steepness, -steepness / 2))
                .toArray();
    }
}
