package org.flatcorr.measure.survey;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flatcorr.measure.survey.FrameFault.Flaw;
import org.flatcorr.stats.Spread;

/**
 * Finds the frames of an exposure whose stored values alone show that they are no reads: rows of one fill value, rows
 * that repeat the frame before, rows that leap away and back, and values that wrap around. See "Frames" in
 * docs/input-checks.md.
 */
final class SpoiltFrames {
    private static final int TOP = 65535;

    /** Equal rows are no chance if this many pixels differ in other steps. Coarse values are often equal. */
    private static final int CHANGING = 15;

    /** A row leaps if it is this many times its pixels' noise beyond both neighbours in time. No stripe is so strong. */
    private static final double LEAP = 20;

    /** A frame without noise shows where the noise is this many times the rounding. */
    private static final double RESOLVED = 3;

    /** The median of a row is that of about this many of its pixels. */
    private static final int ROW_PIXELS = 24;

    /** A frame has wrapped once this share of its pixels has, and two more. Hot pixels wrap one by one. */
    private static final double WRAPPING = 0.01;

    /** The fewest and most bits of a converter whose values can wrap. */
    private static final int FEWEST_BITS = 12;

    private static final int MOST_BITS = 16;

    private final LightCurve curve;
    private final RampSample sample;
    private final int frames;

    /** By row and then by frame: whether it has one fill value, its median, and how many pixels differ from before. */
    private final boolean[][] filled;

    private final double[][] levels;
    private final int[][] changed;

    /** The noise of a pixel in an early step, in DN. */
    private final double noise;

    SpoiltFrames(LightCurve curve, double noise) {
        this.curve = curve;
        this.noise = noise;
        sample = curve.sample();
        frames = sample.ramp().frames();
        filled = new boolean[sample.rows()][frames + 1];
        levels = new double[sample.rows()][frames + 1];
        changed = new int[sample.rows()][frames + 1];
        for (int row = 0; row < sample.rows(); row++) {
            float[] before = sample.row(row, sample.first());
            for (int frame = sample.first(); frame <= frames; frame++) {
                float[] values = sample.row(row, frame);
                filled[row][frame] = isFill(values[0]) && isConstant(values, values[0]);
                levels[row][frame] = sample.sign() * median(values);
                for (int c = 0; c < values.length; c++) {
                    changed[row][frame] += Math.abs(values[c] - before[c]) > 0 ? 1 : 0;
                }
                before = values;
            }
        }
    }

    /** The fault of one frame, if it has one of these. */
    Optional<FrameFault> at(int frame) {
        int[] blank = rows(row -> isBlank(row, frame));
        int[] repeated = rows(row -> isRepeated(row, frame));
        int most = sample.rows() - 1;
        if (blank.length >= most && blank[blank.length - 1] == most) {
            double value = sample.row(blank[0], frame)[0];
            return fault(Double.isNaN(value) ? Flaw.UNDEFINED : Flaw.BLANK, frame, Double.isNaN(value) ? 0 : value);
        }
        if (repeated.length >= most && repeated[repeated.length - 1] == most) {
            return fault(Flaw.REPEATED, frame, 0);
        }
        if (blank.length + repeated.length > 0) {
            return fault(Flaw.UNFINISHED, frame, 0);
        }
        if (isInterpolated(frame)) {
            return fault(Flaw.INTERPOLATED, frame, 0);
        }
        int leaping = rows(row -> leaps(row, frame)).length;
        return leaping > 0 && 2 * leaping < sample.rows() ? fault(Flaw.STRAY_ROWS, frame, 0) : Optional.empty();
    }

    /** The fault of a frame that is out of line: {@code flaw}, unless the frame holds a single value. */
    static FrameFault described(RampSample sample, int frame, Flaw flaw) {
        float value = sample.row(0, frame)[0];
        return IntStream.range(0, sample.rows()).allMatch(row -> isConstant(sample.row(row, frame), value))
                        && !Float.isNaN(value)
                ? new FrameFault(Flaw.BLANK, frame, value)
                : new FrameFault(flaw, frame, 0);
    }

    /** The first frame in which pixels pass one end of a converter's range, and come in at the other. */
    Optional<FrameFault> wrap() {
        int[] before = new int[MOST_BITS + 1];
        for (int frame = sample.first() + 1; frame <= frames; frame++) {
            int[] wrapping = wrappingByBits(frame);
            for (int bits = FEWEST_BITS; bits <= MOST_BITS; bits++) {
                if (wrapping[bits] > WRAPPING * sample.pixels() + 2) {
                    // The first to wrap are those with most charge, so masking them would select on the noise.
                    int first = before[bits] > 0 ? frame - 1 : frame;
                    return Optional.of(new FrameFault(Flaw.WRAPPED, first, frames, 1 << bits));
                }
            }
            before = wrapping;
        }
        return Optional.empty();
    }

    /** How many pixels wrap on the way to a frame, for each number of bits. */
    private int[] wrappingByBits(int frame) {
        double step = curve.rate() * curve.duration(frame - 1, frame);
        int[] byBits = new int[MOST_BITS + 1];
        for (int pixel = 0; pixel < sample.pixels(); pixel++) {
            if (sample.signal(pixel, frame, frame - 1) > 1 << (FEWEST_BITS - 1)) {
                byBits[wrappedBits(sample.value(pixel, frame - 1), sample.value(pixel, frame), step)]++;
            }
        }
        return byBits;
    }

    /** The bits of the converter, signed or not, on which a step of about this size leads between two values; or 0. */
    private static int wrappedBits(double before, double after, double step) {
        double low = Math.min(before, after);
        double high = Math.max(before, after);
        for (int bits = FEWEST_BITS; bits <= MOST_BITS; bits++) {
            double range = 1 << bits;
            double bottom = low < 0 ? -range / 2 : 0;
            if (low >= bottom
                    && high < bottom + range
                    && !isFill(after)
                    && !isFill(before)
                    && Math.abs(range - (high - low) - step) < step / 2) {
                return bits;
            }
        }
        return 0;
    }

    /** Saturation fills a row too, but not its reference pixels. So does the subtraction of the first frame. */
    private boolean isBlank(int row, int frame) {
        if (!filled[row][frame]
                || IntStream.rangeClosed(sample.first(), frames)
                                .filter(k -> !filled[row][k])
                                .count()
                        < 2) {
            return false;
        }
        float value = sample.row(row, frame)[0];
        if (Float.isNaN(value)) {
            return true;
        }
        if (value == 0 && frame == sample.first()) {
            double step = curve.rate() * curve.duration(frame, frame + 1);
            return !(Math.abs(levels[row][frame + 1]) < 2 * step + LEAP * noise) || filled[row][frame + 1];
        }
        if (sample.hasReferences()) {
            return isConstant(sample.referencesOf(row, frame), value);
        }
        boolean toTheEnd = IntStream.rangeClosed(frame, frames).allMatch(k -> filled[row][k]);
        return !toTheEnd || !(value == (sample.sign() > 0 ? TOP : 0) || fillsGradually(row, value));
    }

    /** Whether some of a row's pixels have the value before all do, as where saturation is stored as 0. */
    private boolean fillsGradually(int row, float value) {
        int last = frames;
        while (filled[row][last]) {
            last--;
        }
        float[] values = sample.row(row, last);
        return IntStream.range(0, values.length).filter(c -> values[c] == value).count() > 2;
    }

    /** The values of a saturated row may stand still, but then not those of its reference pixels. */
    private boolean isRepeated(int row, int frame) {
        if (frame == sample.first() || changed[row][frame] > 0 || filled[row][frame] || filled[row][frame - 1]) {
            return false;
        }
        float[] values = sample.row(row, frame);
        int before = frame - 1;
        while (before > sample.first() + 1 && changed[row][before] == 0) {
            before--;
        }
        int usual = changed[row][before == sample.first() ? Math.min(frames, frame + 1) : before];
        // The row did change before, and the ramp was still rising then, or is a dark.
        return usual >= Math.min(CHANGING, values.length)
                && !isConstant(values, values[0])
                && Arrays.equals(sample.referencesOf(row, frame), sample.referencesOf(row, frame - 1))
                && (before == sample.first()
                        || curve.rate(before - 1, before) > curve.rate() / 2 - curve.noise()
                        || curve.rate() < LEAP * curve.noise());
    }

    /** Whether a lost frame was made up from its neighbours. It then lacks a noise of its own, but for rounding. */
    private boolean isInterpolated(int frame) {
        double rounding = Math.max(curve.quantum(), noise / LEAP);
        return frame > sample.first()
                && frame < frames
                && noise > RESOLVED * rounding
                && changed[0][frame] >= CHANGING
                && IntStream.range(0, sample.pixels())
                        .noneMatch(
                                p -> Math.abs(sample.signal(p, frame - 1, frame) - sample.signal(p, frame, frame + 1))
                                        > 2 * rounding);
    }

    /** Whether a row leaves the course that it has before and after. Charge never does, even in a cosmic ray. */
    private boolean leaps(int row, int frame) {
        if (frame == sample.first() || frame == frames || filled[row][frame - 1] || filled[row][frame + 1]) {
            return false;
        }
        double[] level = levels[row];
        double margin = LEAP * noise;
        return level[frame + 1] > level[frame - 1] - margin / 2
                && (level[frame] < level[frame - 1] - margin || level[frame] > level[frame + 1] + margin)
                && (frame < sample.first() + 2
                        || level[frame - 1] < level[frame - 2] + margin + 2 * expected(frame - 1))
                && (frame + 2 > frames || level[frame + 2] < level[frame + 1] + margin + 2 * expected(frame + 2));
    }

    private double expected(int frame) {
        return Math.max(0, curve.rate()) * curve.duration(frame - 1, frame);
    }

    private int[] rows(IntPredicate test) {
        return IntStream.range(0, sample.rows()).filter(test).toArray();
    }

    private static Optional<FrameFault> fault(Flaw flaw, int frame, double detail) {
        return Optional.of(new FrameFault(flaw, frame, detail));
    }

    /** Whether a value is one with which files and buffers are filled: no bits, all bits, or undefined. */
    private static boolean isFill(double value) {
        return value == 0 || value == TOP || Double.isNaN(value);
    }

    private static boolean isConstant(float[] values, float value) {
        for (float other : values) {
            if (other != value && !(Float.isNaN(other) && Float.isNaN(value))) {
                return false;
            }
        }
        return true;
    }

    private static double median(float[] values) {
        double[] some = new double[Math.min(ROW_PIXELS, values.length)];
        Arrays.setAll(some, i -> values[i * values.length / some.length]);
        return Spread.ofFinite(some).median();
    }
}
