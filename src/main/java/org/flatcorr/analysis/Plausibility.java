package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flatcorr.base.Text;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/** Warns of values that no detector has, with their likely causes. See "Results" in docs/input-checks.md. */
final class Plausibility {
    /** A value must be impossible by this many of its total errors. */
    private static final double SIGMAS = 4;

    /** The gains of infrared arrays lie between about 0.5 and 10 e/DN. These limits leave room for unusual electronics. */
    private static final double LEAST_GAIN = 0.05;

    private static final double MOST_GAIN = 50;

    /** Measured couplings are below 4%. */
    private static final double MOST_ALPHA = 8;

    /** A smaller β, in ppm/e, bends a full ramp by 0.1%, which a lamp can do. Real ones are 0.3 to 3. */
    private static final double LEAST_BETA = 0.02;

    /** The gain of values in electrons is 1 to within this, which covers the gain with which they were converted. */
    private static final double NEAR_ONE = 0.1;

    private Plausibility() {}

    /** The warnings for a result. {@code raw} tells whether the flats hold integers, as a converter gives them. */
    static List<String> warnings(Result result, boolean raw) {
        List<String> warnings = new ArrayList<>();
        Optional<Estimate> gain = measured(result, Quantities.GAIN);
        gain.filter(g -> g.value() < LEAST_GAIN || g.value() > MOST_GAIN)
                .ifPresent(g -> warnings.add("The gain is " + g + " e/DN, which no usual readout has. "
                        + (g.value() > MOST_GAIN
                                ? "The values may be in millivolts or scaled down, the mean of many ramps, or smoothed."
                                : "The values may be scaled up or shifted left, or the flats may have other noise than that of their photons.")
                        + " Give raw reads in DN."));
        gain.filter(g -> !raw && Math.abs(g.value() - 1) < NEAR_ONE)
                .ifPresent(
                        g -> warnings.add("The gain is " + g + " e/DN and the values are no integers, so they seem to"
                                + " be in electrons already. The gain is then only the factor by which their conversion was"
                                + " off. Give raw reads in DN."));
        Optional<Estimate> beta = measured(result, Quantities.BETA);
        beta.filter(b -> isBelow(b, -LEAST_BETA))
                .ifPresent(b -> warnings.add("Beta is negative, " + b + " ppm/e: the ramps bend upwards, and a"
                        + " detector's bend down. The frames may be in reverse order (--reverse-frames), the lamp may"
                        + " brighten during each flat, or the data may be linearized already."));
        beta.filter(b -> !raw && Math.abs(b.value()) + SIGMAS * b.total() < 5 * LEAST_BETA && !isBelow(b, -LEAST_BETA))
                .ifPresent(b -> warnings.add("Beta is only " + b + " ppm/e and the values are no integers, so the"
                        + " data seem to be linearized already. Give raw reads in DN."));
        for (Quantity quantity : List.of(Quantities.ALPHA_H, Quantities.ALPHA_V)) {
            Optional<Estimate> alpha = measured(result, quantity);
            alpha.filter(a -> isBelow(a, 0))
                    .ifPresent(a -> warnings.add(Text.format(
                            "The IPC is negative: %s is %s%%, which no capacitance gives. The data may be corrected for"
                                    + " IPC already, the darks may have correlated noise that the flats lack, or the"
                                    + " amplifier may overshoot from one pixel to the next.",
                            quantity.key(), a)));
            alpha.filter(a -> isBelow(a.times(-1), -MOST_ALPHA))
                    .ifPresent(a -> warnings.add(Text.format(
                            "The IPC is far beyond a detector's: %s is %s%%. The images may be smoothed, resampled or"
                                    + " compressed with loss. Give raw reads.",
                            quantity.key(), a)));
        }
        if (gain.isPresent()
                && result.find(Quantities.READ_NOISE)
                        .filter(noise -> !(noise.detector().value() > 0))
                        .isPresent()) {
            warnings.add(
                    "The flats show no read noise, which every read has. Each frame may be the mean of several reads,"
                            + " or the ramps may be smoothed in time. That biases the gain. Give --groups or"
                            + " --read-pattern.");
        }
        return warnings;
    }

    private static Optional<Estimate> measured(Result result, Quantity quantity) {
        return result.find(quantity).map(Column::detector).filter(estimate -> Double.isFinite(estimate.value()));
    }

    /** By its statistical error, since a fault widens the systematic one. Without an error it is below no limit. */
    private static boolean isBelow(Estimate estimate, double limit) {
        return estimate.value() + SIGMAS * estimate.error() < limit;
    }
}
