package org.flatcorr.fit.response;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The terms that mean ramps are fitted with.
 *
 * @param order that of the polynomial
 * @param waves their prior; empty for a plain polynomial
 * @param settlingTime τ, in frame times, of a reset anomaly (A + B·t/τ)·exp(−t/τ) that is added to the signal and is no
 *     part of the response; empty if there is none. Each lamp level has its own A and B, and B makes up for a rough τ.
 *     The time t runs from the first fitted frame.
 */
record CurveShape(int order, Optional<WavePrior> waves, OptionalDouble settlingTime) {
    static CurveShape polynomial(int order) {
        return new CurveShape(order, Optional.empty(), OptionalDouble.empty());
    }

    CurveShape with(Optional<WavePrior> prior) {
        return new CurveShape(order, prior, settlingTime);
    }

    CurveShape settlingIn(OptionalDouble time) {
        return new CurveShape(order, waves, time);
    }

    /** The number of terms that the data have to pay for. A reset anomaly counts twice. */
    int terms() {
        return order + (waves.isPresent() ? 1 : 0) + (settlingTime.isPresent() ? 2 : 0);
    }

    /** The two functions of the reset anomaly, at a time after the first frame. */
    double[] anomaly(double sinceFirstFrame) {
        double x = sinceFirstFrame / settlingTime.orElseThrow();
        return new double[] {Math.exp(-x), x * Math.exp(-x)};
    }
}
