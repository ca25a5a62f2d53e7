package org.flatcorr.fit.checks;

import java.util.Map;
import java.util.Optional;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.Consistency;
import org.flatcorr.stats.Estimate;

/**
 * One comparison that should come out as zero, and what the result would be off by if its gap were real.
 *
 * @param compared in words; the gap is the first thing named less the second
 * @param quantity what is compared, in whose unit the gap is
 * @param sigmas the significance of as much of the gap as a sound detector should not have
 * @param shifts how far that much moves each quantity; one that is missing does not move
 * @param warning the likeliest cause and the remedy, for when the check fails; empty if another message has them
 */
public record Check(
        String compared,
        Quantity quantity,
        Estimate gap,
        double sigmas,
        Map<Quantity, Double> shifts,
        Optional<String> warning) {
    /** The shifts count in full from this many standard deviations above {@link Consistency#WIDENS}. */
    private static final double ONSET = 0.5;

    /** A check of which the whole gap counts. */
    static Check of(String compared, Quantity quantity, Estimate gap, Map<Quantity, Double> shifts) {
        return new Check(compared, quantity, gap, Math.abs(gap.pull(0)), shifts, Optional.empty());
    }

    Check withWarning(String text) {
        return new Check(compared, quantity, gap, sigmas, shifts, Optional.of(text));
    }

    boolean fails() {
        return sigmas >= Consistency.FAILS;
    }

    /** The systematic error that the check gives a quantity: its shift, or none of it if chance explains the gap. */
    double systematic(Quantity of) {
        return share() * Math.abs(shifts.getOrDefault(of, 0.0));
    }

    /** How much of the shifts counts as a systematic error, from 0 to 1. */
    double share() {
        return Math.max(0, Math.min(1, (sigmas - Consistency.WIDENS) / ONSET));
    }
}
