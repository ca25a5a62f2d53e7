package org.flatcorr.fit.response;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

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
     */
    public record Trap(Estimate share, double time) {
        /** The charge that a share of one has taken by a time t, in frame times of current. */
        double taken(double t) {
            return t + time * Math.expm1(-t / time);
        }
    }

    public static final LampClock STEADY = new LampClock(Optional.empty(), Optional.empty());

    private static final Estimate UNFITTED = new Estimate(0, Double.NaN);
    /** No term may change the current by more than this fraction, so that the clock never stops. */
    private static final double LARGEST = 0.3;

    /** A steady clock whose drift is to be fitted. */
    static LampClock drifting() {
        return new LampClock(Optional.of(UNFITTED), Optional.empty());
    }

    /** This clock with traps that are to be fitted. */
    LampClock withTrap(double time) {
        return new LampClock(drift, Optional.of(new Trap(UNFITTED, time)));
    }

    /** What the clock shows at a time since the reset. */
    public double at(double time) {
        double shown = time;
        double[] values = values();
        List<DoubleUnaryOperator> terms = terms();
        for (int k = 0; k < values.length; k++) {
            shown += values[k] * terms.get(k).applyAsDouble(Math.max(0, time));
        }
        return shown;
    }

    /** What one unit of each fitted term adds to the time that is shown: the drift, then the traps. */
    List<DoubleUnaryOperator> terms() {
        return Stream.<DoubleUnaryOperator>concat(
                        drift.stream().map(fitted -> t -> t * t / 2),
                        trap.stream().map(fitted -> t -> -fitted.taken(t)))
                .toList();
    }

    /** The clock after a step of the fit, which gives a change and an error for each of the {@link #terms}. */
    LampClock moved(double[] changes, double[] errors, double longestTime) {
        double[] values = values();
        Vectors.addScaled(values, changes, 1);
        int last = values.length - 1;
        return new LampClock(
                drift.map(old -> new Estimate(within(values[0], LARGEST / longestTime), errors[0])),
                trap.map(old -> new Trap(new Estimate(within(values[last], LARGEST), errors[last]), old.time)));
    }

    private double[] values() {
        return Stream.concat(drift.stream(), trap.stream().map(Trap::share))
                .mapToDouble(Estimate::value)
                .toArray();
    }

    private static double within(double value, double limit) {
        return Math.max(-limit, Math.min(limit, value));
    }
}
