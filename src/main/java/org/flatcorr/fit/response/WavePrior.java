package org.flatcorr.fit.response;

import java.util.stream.IntStream;

/**
 * How large the waves of a {@link CurveBasis} are expected to be: a Matérn spectrum. It is flat up to a corner
 * frequency and falls beyond, with σ(ω) = amplitude·(1 + ω²/(ν·corner²))^(−ν/2).
 *
 * @param amplitude in DN, as the slope dF/du is
 * @param steepness ν. At 3 the curve is as smooth as a cubic spline; a higher one suits a ripple.
 */
record WavePrior(double amplitude, double corner, double steepness) {
    double[] widths(int waves) {
        return IntStream.range(0, waves)
                .mapToDouble(k -> CurveBasis.frequency(k) / corner)
                .map(ratio -> amplitude * Math.pow(1 + ratio * ratio / steepness, -steepness / 2))
                .toArray();
    }
}
