package org.flatcorr.fit.response;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Vectors;

/** How the mean steps of all flats lie in one vector: flat after flat, each with the steps of its lamp level. */
public final class StepLayout {
    /** The index of the brightest lamp level. */
    public static final int BRIGHTEST = 0;

    private final List<ReadPattern> patterns;
    private final int[] levelOf;
    private final int[] offsets;

    /**
     * Lays out the flats.
     *
     * @param patterns the frames of each lamp level, timed from the reset; the brightest first
     * @param levelOf the level of each flat
     */
    public StepLayout(List<ReadPattern> patterns, int[] levelOf) {
        this.patterns = patterns;
        this.levelOf = levelOf;
        offsets = new int[levelOf.length + 1];
        for (int flat = 0; flat < levelOf.length; flat++) {
            offsets[flat + 1] = offsets[flat] + patternOfFlat(flat).frames() - 1;
        }
    }

    /** The same flats with their times taken from a clock. */
    StepLayout on(LampClock clock) {
        return new StepLayout(
                patterns.stream().map(pattern -> pattern.retimed(clock::at)).toList(), levelOf);
    }

    /** The time from the reset to the last frame of the longest flat. */
    double longestTime() {
        return patterns.stream()
                .mapToDouble(pattern -> pattern.time(pattern.frames()))
                .max()
                .orElseThrow();
    }

    public int levels() {
        return patterns.size();
    }

    int flats() {
        return levelOf.length;
    }

    public int size() {
        return offsets[flats()];
    }

    int levelOf(int flat) {
        return levelOf[flat];
    }

    int[] flatsOf(int level) {
        return IntStream.range(0, flats())
                .filter(flat -> levelOf[flat] == level)
                .toArray();
    }

    public ReadPattern pattern(int level) {
        return patterns.get(level);
    }

    ReadPattern patternOfFlat(int flat) {
        return patterns.get(levelOf[flat]);
    }

    /** The steps that all levels have together, counting those of one flat each. */
    int distinctSteps() {
        return patterns.stream().mapToInt(pattern -> pattern.frames() - 1).sum();
    }

    /** Where a flat's steps begin. */
    int offset(int flat) {
        return offsets[flat];
    }

    /** A copy of one flat's part of a vector. */
    double[] part(double[] vector, int flat) {
        return Arrays.copyOfRange(vector, offsets[flat], offsets[flat + 1]);
    }

    /** The mean of the parts of a level's flats. */
    public double[] mean(double[] vector, int level) {
        int[] flats = flatsOf(level);
        double[] mean = new double[pattern(level).frames() - 1];
        for (int flat : flats) {
            Vectors.addScaled(mean, part(vector, flat), 1.0 / flats.length);
        }
        return mean;
    }

    /** Some functions of a flat and a time. */
    interface Signals {
        double[] at(int flat, double time);
    }

    /**
     * For each of {@code count} functions, the vector of its steps between frames. A frame is the mean of its reads.
     */
    List<double[]> stepsOf(int count, Signals signals) {
        double[][] columns = new double[count][size()];
        for (int flat = 0; flat < flats(); flat++) {
            ReadPattern pattern = patternOfFlat(flat);
            double[] before = new double[count];
            for (int frame = 1; frame <= pattern.frames(); frame++) {
                double[] mean = new double[count];
                for (double read : pattern.reads(frame)) {
                    Vectors.addScaled(mean, signals.at(flat, read), 1.0 / pattern.readCount(frame));
                }
                for (int k = 0; frame > 1 && k < count; k++) {
                    columns[k][offsets[flat] + frame - 2] = mean[k] - before[k];
                }
                before = mean;
            }
        }
        return List.of(columns);
    }
}
