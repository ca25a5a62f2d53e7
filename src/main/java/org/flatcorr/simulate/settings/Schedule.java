package org.flatcorr.simulate.settings;

import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;

/**
 * When a simulated array is read and reset, on a clock that ticks once per frame time and shows 1 at the first read.
 *
 * @param reads the pattern of the longest exposure, with which all others start
 * @param resets the clock's values at which the pixels are reset, rising; the exposure starts at the first
 */
public record Schedule(ReadPattern reads, List<LampLevel> levels, int darkFrames, List<Integer> resets) {
    private static final int MAX_READS = 100_000;
    static final int MAX_FRAMES = 9999;

    /** A read pattern in whole frame times, as {@code 1,2-3,4-7}. */
    static final Syntax<ReadPattern> SYNTAX = Syntax.of(
            "READS",
            Schedule::parse,
            pattern -> IntStream.rangeClosed(1, pattern.frames())
                    .mapToObj(frame -> print(pattern.reads(frame)))
                    .collect(Collectors.joining(",")));

    public static Schedule of(OptionValues values) {
        int fallback = values.has(ResetGrid.GRID) && !values.has(SimulationOptions.FRAMES)
                ? ResetGrid.FRAMES
                : values.get(SimulationOptions.FRAMES);
        int usual = values.find(SimulationOptions.READ_PATTERN)
                .filter(given -> !values.has(SimulationOptions.FRAMES))
                .map(ReadPattern::frames)
                .orElse(fallback);
        List<LampLevel> levels = LampLevel.all(values, usual);
        int frames = levels.stream().mapToInt(LampLevel::frames).max().orElseThrow();
        int darkFrames =
                values.find(SimulationOptions.DARK_FRAMES).orElse(levels.get(0).frames());
        ReadPattern pattern = pattern(values, Math.max(frames, darkFrames));
        SortedSet<Integer> resets = new TreeSet<>();
        for (int frame : values.get(SimulationOptions.RESET_FRAMES)) {
            if (frame > frames) {
                throw new InputException("Option reset-frames names frame " + frame + ", but the ramp has " + frames
                        + ". Give frames from 0 to " + frames + ".");
            }
            resets.add(frame <= 1 ? frame : (int) pattern.reads(frame)[0]);
        }
        if (resets.first() > 1) {
            resets.add(1);
        }
        return new Schedule(pattern, levels, darkFrames, List.copyOf(resets));
    }

    public ReadPattern flats(LampLevel level) {
        return reads.slice(1, level.frames());
    }

    public ReadPattern darks() {
        return reads.slice(1, darkFrames);
    }

    /** The clock's value at the first reset. */
    public int start() {
        return resets.get(0);
    }

    /** The frame times from an exposure's first reset to its last read. */
    public int duration(ReadPattern pattern) {
        return lastRead(pattern) - start();
    }

    /** The light of the brightest level. */
    public double brightest() {
        return levels.stream().mapToDouble(LampLevel::light).max().orElseThrow();
    }

    /** The read pattern of {@code frames} frames that the options ask for. */
    public static ReadPattern pattern(OptionValues values, int frames) {
        if (values.has(SimulationOptions.READ_PATTERN)) {
            ReadPattern given = values.get(SimulationOptions.READ_PATTERN);
            if (values.has(SimulationOptions.GROUPS)) {
                throw new InputException("Options read-pattern and groups both set the reads. Give only one.");
            }
            if (given.frames() < frames) {
                throw new InputException("Option read-pattern lists " + given.frames() + " frames, but " + frames
                        + " are needed. List more, or ask for fewer.");
            }
            return given;
        }
        int[] groups = values.find(SimulationOptions.GROUPS).orElse(new int[] {1, 0});
        if (groups[0] < 1 || (long) frames * (groups[0] + groups[1]) > MAX_READS) {
            throw new InputException("Option groups is " + Text.list(groups) + ": a frame averages at least 1 read,"
                    + " and a ramp lasts at most " + MAX_READS + " reads.");
        }
        return ReadPattern.groups(frames, groups[0], groups[1]);
    }

    /** One frame's reads, as {@code 5} or {@code 5-8}. */
    public static String print(double[] reads) {
        return (int) reads[0] + (reads.length > 1 ? "-" + (int) reads[reads.length - 1] : "");
    }

    public static int lastRead(ReadPattern pattern) {
        double[] reads = pattern.reads(pattern.frames());
        return (int) reads[reads.length - 1];
    }

    private static ReadPattern parse(String text) {
        String[] frames = text.split(",", -1);
        if (frames.length > MAX_FRAMES) {
            throw new IllegalArgumentException("expected at most " + MAX_FRAMES + " frames");
        }
        double[][] reads = new double[frames.length][];
        for (int frame = 0, last = 0; frame < frames.length; frame++) {
            String[] ends = frames[frame].split("-", 2);
            int first = Syntax.parseInteger(ends[0], last + 1, MAX_READS);
            last = Syntax.parseInteger(ends[ends.length - 1], first, MAX_READS);
            reads[frame] = IntStream.rangeClosed(first, last).asDoubleStream().toArray();
        }
        return ReadPattern.of(reads);
    }
}
