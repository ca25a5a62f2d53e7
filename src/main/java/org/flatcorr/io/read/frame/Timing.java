package org.flatcorr.io.read.frame;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.flatcorr.base.Text;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.model.time.ReadPattern;

/**
 * When a ramp's frames were read.
 *
 * @param frameTime seconds per tick of the pattern's clock, where known
 */
public record Timing(ReadPattern pattern, OptionalDouble frameTime, SettledBy basis) {
    /** How far, in ticks, a rounded time may be from a whole number of ticks and still count as one. */
    private static final double ROUNDING = 0.02;

    public static Timing even(int frames) {
        return even(frames, OptionalDouble.empty());
    }

    public static Timing even(int frames, OptionalDouble frameTime) {
        return new Timing(ReadPattern.even(frames), frameTime, SettledBy.DEFAULT);
    }

    /** Whether every frame has a time, and they are not all that of the whole exposure. */
    public static boolean tellApart(double[] seconds) {
        return Arrays.stream(seconds).noneMatch(Double::isNaN)
                && Arrays.stream(seconds).anyMatch(time -> time != seconds[0]);
    }

    /** Single reads at times in seconds. The shortest step between two of them is the tick. */
    public static Timing ofSeconds(double[] seconds) {
        int frames = seconds.length;
        double[] steps = new double[frames - 1];
        for (int i = 1; i < frames; i++) {
            steps[i - 1] = seconds[i] - seconds[i - 1];
            if (!(steps[i - 1] > 0)) {
                throw bad("the time in the header is " + Text.number(seconds[i]) + " in frame " + (i + 1) + ", after "
                        + Text.number(seconds[i - 1]) + " in frame " + i);
            }
        }
        double shortest = Arrays.stream(steps).min().orElseThrow();
        double tick = Arrays.stream(steps)
                .filter(step -> step <= shortest * (1 + 2 * ROUNDING))
                .average()
                .orElse(shortest);
        double[][] reads = new double[frames][1];
        reads[0][0] = firstRead(seconds[0] / tick, (seconds[frames - 1] - seconds[0]) / tick);
        for (int i = 1; i < frames; i++) {
            reads[i][0] = reads[i - 1][0] + snapped(steps[i - 1] / tick);
        }
        double frameTime = (seconds[frames - 1] - seconds[0]) / (reads[frames - 1][0] - reads[0][0]);
        return of(reads, OptionalDouble.of(frameTime));
    }

    /** A first time that is longer than the whole ramp is that of a running clock, not one since the reset. */
    private static double firstRead(double ticks, double span) {
        return ticks > span + 1 + ROUNDING ? 1 : Math.max(1, snapped(ticks));
    }

    public static Timing of(double[][] reads, OptionalDouble frameTime) {
        try {
            return new Timing(ReadPattern.of(reads), frameTime, SettledBy.HEADER);
        } catch (IllegalArgumentException e) {
            throw bad(e.getMessage());
        }
    }

    /** Asks {@code source} when first asked, so that the ramps of one file share a pattern. For one thread. */
    public static Supplier<Timing> once(Supplier<Timing> source) {
        Timing[] known = new Timing[1];
        return () -> {
            if (known[0] == null) {
                known[0] = source.get();
            }
            return known[0];
        };
    }

    public static Refusal bad(String detail) {
        return Refusal.unusable(
                "its read times cannot be used: " + detail, "Correct the file, or give the times with --read-pattern");
    }

    public Timing first(int frames) {
        return new Timing(pattern.slice(1, frames), frameTime, basis);
    }

    Timing withoutFirst() {
        return new Timing(pattern.slice(2, pattern.frames()), frameTime, basis);
    }

    /** These times after those of one more frame, which is read 0. */
    public Timing afterResetRead() {
        double[][] reads = new double[pattern.frames() + 1][];
        Arrays.setAll(reads, frame -> frame == 0 ? new double[] {0} : pattern.reads(frame));
        return new Timing(of(reads, frameTime).pattern, frameTime, basis);
    }

    private static double snapped(double ticks) {
        return Math.abs(ticks - Math.rint(ticks)) <= ROUNDING ? Math.rint(ticks) : ticks;
    }
}
