package org.flatcorr.fit.response;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.flatcorr.stats.Estimate;

/**
 * The part of the mean ramps that follows time and not signal. At a time t after the reset the current is its first
 * value times 1 + drift·t − trapped·(1 − exp(−t/τ)). The clock shows the integral of that: the time in which a steady
 * current would bring as much charge. Shot noise, the BFE and the response all go by charge, so the rest of the fit
 * needs only to take its read times from this clock. See "Drift and trapping" in docs/systematics.md.
 *
 * @param drift per frame time; empty if it is not fitted
 */
public record LampClock(Optional<Estimate> drift, Optional<Trap> trap) {
    /**
     * Traps that come to take a share of the current. A lamp that settles looks the same, and has a negative share if it
     * brightens.
     *
     * @param time τ, in frame times
     * @param sigmas how significant the traps are. The share's own error also has the doubt about τ, and so says less.
     */
    public record Trap(Estimate share, Estimate time, double sigmas) {
        /** The fraction of the current that is lost at a time t. */
        public double loss(double t) {
            return share.value() * filled(t);
        }

        /** 1 − exp(−t/τ). */
        public double filled(double t) {
            return -Math.expm1(-t / time.value());
        }

        /** The charge that a share of one has taken by a time t, in frame times of current. */
        private double taken(double t) {
            return t - time.value() * filled(t);
        }

        /** What the share and τ each add to the time that is shown, per unit. */
        private Stream<DoubleUnaryOperator> terms() {
            return Stream.of(t -> -taken(t), t -> share.value() * (filled(t) - t / time.value() * (1 - filled(t))));
        }
    }

    public static final LampClock STEADY = new LampClock(Optional.empty(), Optional.empty());

    private static final Estimate UNFITTED = new Estimate(0, Double.NaN);
    /** No term may change the current by more than this fraction, so that the clock never stops. */
    private static final double LARGEST = 0.3;
    /** One step of the fit changes τ by at most this fraction. */
    private static final double LONGEST_STEP = 0.1;

    /** A steady clock whose drift is to be fitted. */
    static LampClock drifting() {
        return new LampClock(Optional.of(UNFITTED), Optional.empty());
    }

    /** This clock with traps that are to be fitted, starting from a time constant. */
    LampClock withTrap(double time, double sigmas) {
        return new LampClock(drift, Optional.of(new Trap(UNFITTED, new Estimate(time, Double.NaN), sigmas)));
    }

    /** What the clock shows at a time since the reset. */
    public double at(double time) {
        double lit = Math.max(0, time);
        return time
                + drift.map(rate -> rate.value() * lit * lit / 2).orElse(0.0)
                - trap.map(traps -> traps.share.value() * traps.taken(lit)).orElse(0.0);
    }

    /** What one unit of each fitted term adds to the time that is shown: the drift, then the traps' share and τ. */
    List<DoubleUnaryOperator> terms() {
        return Stream.<DoubleUnaryOperator>concat(
                        drift.stream().map(rate -> t -> t * t / 2),
                        trap.stream().flatMap(Trap::terms))
                .toList();
    }

    /** The clock after a step of the fit, which gives a change and an error for each of the {@link #terms}. */
    LampClock moved(double[] changes, double[] errors, double longestTime) {
        int first = drift.isPresent() ? 1 : 0;
        return new LampClock(
                drift.map(old -> new Estimate(within(old.value() + changes[0], LARGEST / longestTime), errors[0])),
                trap.map(old -> new Trap(
                        new Estimate(within(old.share.value() + changes[first], LARGEST), errors[first]),
                        new Estimate(
                                old.time.value() + within(changes[first + 1], LONGEST_STEP * old.time.value()),
                                errors[first + 1]),
                        old.sigmas)));
    }

    private static double within(double value, double limit) {
        return Math.max(-limit, Math.min(limit, value));
    }
}
