package org.flatcorr.io.read;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.flatcorr.base.Text;
import org.flatcorr.model.ReadPattern;

/**
 * When a ramp's frames were read.
 *
 * @param frameTime seconds per tick of the pattern's clock, where known
 */
record Timing(ReadPattern pattern, OptionalDouble frameTime) {
    /** How far, in ticks, a rounded time may be from a whole number of ticks and still count as one. */
    private static final double ROUNDING = 0.02;

    static Timing even(int frames) {
        return new Timing(ReadPattern.even(frames), OptionalDouble.empty());
    }

    /** Single reads at times in seconds. The shortest step between two of them is the tick. */
    static Timing ofSeconds(double[] seconds, String keyword) {
        int frames = seconds.length;
        if (Arrays.stream(seconds).allMatch(time -> time == seconds[0])) {
            return even(frames);
        }
        double tick = Double.POSITIVE_INFINITY;
        for (int i = 1; i < frames; i++) {
            if (!(seconds[i] > seconds[i - 1])) {
                throw bad(keyword + " is " + Text.number(seconds[i]) + " in frame " + (i + 1) + ", after "
                        + Text.number(seconds[i - 1]) + " in frame " + i);
            }
            tick = Math.min(tick, seconds[i] - seconds[i - 1]);
        }
        double[][] reads = new double[frames][1];
        reads[0][0] = Math.max(1, snapped(seconds[0] / tick));
        for (int i = 1; i < frames; i++) {
            reads[i][0] = reads[i - 1][0] + snapped((seconds[i] - seconds[i - 1]) / tick);
        }
        double frameTime = (seconds[frames - 1] - seconds[0]) / (reads[frames - 1][0] - reads[0][0]);
        return of(reads, OptionalDouble.of(frameTime));
    }

    static Timing of(double[][] reads, OptionalDouble frameTime) {
        try {
            return new Timing(ReadPattern.of(reads), frameTime);
        } catch (IllegalArgumentException e) {
            throw bad(e.getMessage());
        }
    }

    static Refusal bad(String detail) {
        return Refusal.unusable(
                "its read times cannot be used: " + detail, "Correct the file, or give the times with --read-pattern");
    }

    private static double snapped(double ticks) {
        return Math.abs(ticks - Math.rint(ticks)) <= ROUNDING ? Math.rint(ticks) : ticks;
    }
}
