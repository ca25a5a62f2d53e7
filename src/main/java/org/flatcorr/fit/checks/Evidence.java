package org.flatcorr.fit.checks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.flatcorr.fit.response.LampClock;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/** What the checks may ask of a finished whole-ramp fit. Everything is in readout orientation. */
public interface Evidence {
    /**
     * The answer to "is there such a pattern in the statistics?".
     *
     * @param amplitude how many units of it there are
     * @param shifts what one unit does to each quantity
     */
    record Imprint(Estimate amplitude, Map<Quantity, Double> shifts) {}

    /** A statistic of one comparison of flats, by the group of the design that it is in. */
    interface Subset {
        boolean holds(int comparison, RampDesign.Group group);
    }

    RampPlan plan();

    /** The detector-wide value, with its statistical error. That is zero if the value was held. */
    Estimate estimate(Quantity quantity);

    Correlations correlations();

    /** The time from the reset to the last frame of the brightest flats. */
    double duration();

    /** What the mean ramps were found to do with time. */
    LampClock clock();

    /** The factor by which a drift of one lamp level alone is magnified, if a drift is fitted to all of them; else 1. */
    double driftLeverage();

    /** Traps that explain the bends of the response curve just as well, and how much lower β would then be. */
    record TrapRival(LampClock.Trap trap, double betaShift) {}

    Optional<TrapRival> trapRival();

    /**
     * What every quantity moves by if some fitted ones change by these amounts, in their units. Those may be the gain,
     * α, α′, Σa and the kernel's values.
     */
    Map<Quantity, Double> shifts(Map<Quantity, Double> changes);

    /** The pattern that such changes leave if they hold in only a subset of the statistics. */
    Imprint imprint(Map<Quantity, Double> changes, Subset subset);

    /** The pattern of an extra covariance between a pixel's charges at t₁ ≤ t₂, in units of the charge per frame. */
    Imprint imprint(DoubleBinaryOperator extraCovariance);

    /** Σa or one value of the kernel, in each output channel that has good tiles, in order. */
    List<Estimate> byChannel(Quantity quantity);
}
