package org.flatcorr.measure.survey;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.stats.Spread;

/** Checks that the values are single raw reads in DN. See "Values" in docs/input-checks.md. */
final class ValueChecks {
    /** Values that are no integers, and all lie within this of zero, are no DN. A pixel swings by a volt or so. */
    private static final double VOLTS = 30;

    /** The first half of a flat of rates stays within this share of its level, which only non-linearity changes. */
    private static final double STEADY = 0.15;

    /** The bias of a converter is more than this share of a flat's level, unless it was taken off. */
    private static final double NO_BIAS = 0.1;

    private static final double TOP = 65535;

    /** No pixel is full below this many DN. */
    private static final double SATURATED = 8000;

    /** Rounding is white noise only while the noise of a step, that included, is this share of a step of the values. */
    private static final double RESOLVED = 0.8;

    /** A finding must stand out by this many standard deviations. */
    private static final double SIGMAS = 5;

    /** The least correlation of successive steps that counts. Two reads averaged give 0.17, less the read noise. */
    private static final double CORRELATED = 0.02;

    /** The steps over which that is measured. */
    private static final int MOST_STEPS = 24;

    /** Differences beyond this many standard deviations are cosmic rays, and are left out. */
    private static final double CLIP = 5;

    /** A bit is stuck if it stays as it is in this many values, in each of so many of the sample's columns. */
    private static final int BIT_VALUES = 40;

    private static final int STUCK_COLUMNS = 4;

    private ValueChecks() {}

    /** Refuses volts, and cubes of rates or of differences. */
    static void checkUnits(LightCurve flat, List<LightCurve> darks) {
        RampSample sample = flat.sample();
        int last = flat.ramp().frames();
        double span = sample.highest() - sample.lowest();
        double[] levels = IntStream.rangeClosed(Math.min(last, sample.first() + 1), last)
                .mapToDouble(frame -> Math.abs(sample.median(frame)))
                .toArray();
        Spread level = Spread.ofFinite(levels);
        double bias = sample.hasReferences()
                ? median(sample.referencesOf(0, last))
                : darks.isEmpty()
                        ? Double.NaN
                        : darks.get(0).sample().median(darks.get(0).ramp().frames());
        boolean noBias = Math.abs(bias) < NO_BIAS * level.median();
        boolean steady = levels.length > 2
                && Math.abs(levels[0] - level.median()) < STEADY * level.median()
                && Math.abs(levels[levels.length / 4] - level.median()) < STEADY * level.median();
        // A saturated flat is steady too, but far higher.
        if (noBias && steady && (!sample.isInteger() || (level.median() > VOLTS && level.median() < SATURATED))) {
            throw new InputException(Text.format(
                    "%s holds rates or differences, and no ramp: its frames stay near %.4g, with no bias. Give the raw"
                            + " reads in DN.",
                    flat.ramp().name(), level.median()));
        }
        if (!sample.isInteger() && Math.max(sample.highest(), -sample.lowest()) < VOLTS && flat.rise() > span / 2) {
            throw new InputException(Text.format(
                    "%s seems to be in volts or scaled to 1, and not in DN: it rises by only %.3g in all. Give the"
                            + " converter's raw values, or multiply by its DN per unit.",
                    flat.ramp().name(), flat.rise()));
        }
    }

    /** Reports values that move in other steps than 1 DN, or go beyond 16 bits. */
    static void checkSteps(LightCurve flat, List<LightCurve> darks, Notices notices) {
        double quantum = flat.quantum();
        String name = flat.ramp().name();
        double parts = 1 / quantum;
        if (stepNoise(flat) < RESOLVED * quantum) {
            notices.warn(Text.format(
                    "The values of %s are too coarse for any fit: they move in steps of %.3g DN, more than the noise of a"
                            + " frame's charge. Every value is biased. Take data with more bits, or with more light in"
                            + " each frame.",
                    name, quantum));
        } else if (quantum > 1 && quantum == Math.rint(quantum)) {
            String finding = Text.format(
                    "The values of %s move in steps of %s DN, as when a converter's bits are shifted left or cut. The gain"
                            + " is per stored DN, and %2$s times that per step.",
                    name, Text.number(quantum));
            if (darks.isEmpty() || stepNoise(darks.get(0)) < Math.sqrt(2) * quantum) {
                notices.warn(finding
                        + Text.format(" The read noise includes %.1f DN from that rounding.", quantum / Math.sqrt(12)));
            } else {
                notices.note(finding);
            }
        } else if (quantum > 0 && quantum < 1 && Math.abs(parts - Math.rint(parts)) < 0.01 && parts < 100) {
            notices.warn(Text.format(
                    "The values of %s move in steps of 1/%.0f DN, as in the mean of %2$.0f ramps or reads. In a mean of"
                            + " ramps the gain and the charge come out %2$.0f times too high, and beta and the kernel as"
                            + " much too low. Give single ramps; for averaged reads, give --groups.",
                    name, parts));
        } else if (quantum == 1
                && flat.sample().highest() - Math.min(0, flat.sample().lowest()) > TOP) {
            notices.warn(Text.format(
                    "The values of %s reach %.0f, beyond a 16-bit converter's, as in a sum of ramps or reads. In a sum of N"
                            + " ramps the charge comes out N times too high, and beta and the kernel as much too low."
                            + " Give single ramps, unless the converter has more bits.",
                    name, flat.sample().highest()));
        }
    }

    /** Reports a bit of the converter that never changes, in all output channels or in some. */
    static void checkBits(LightCurve flat, Notices notices) {
        RampSample sample = flat.sample();
        int last = flat.ramp().frames();
        if (flat.quantum() != 1
                || sample.lowest() < 0
                || sample.highest() > TOP
                || sample.pixels() / sample.columns() * (last - sample.first()) < BIT_VALUES) {
            return;
        }
        int[] varying = new int[sample.columns()];
        int[] counts = new int[varying.length];
        for (int frame = sample.first() + 1; frame <= last; frame++) {
            for (int pixel = 0; pixel < sample.pixels(); pixel++) {
                double now = sample.value(pixel, frame);
                double before = sample.value(pixel, frame - 1);
                if (Math.min(now, before) > 0 && Math.max(now, before) < TOP && now != before) {
                    varying[pixel % varying.length] |= (int) now ^ (int) before;
                    counts[pixel % varying.length]++;
                }
            }
        }
        // A higher bit could stay as it is by chance, if all pixels of a column take like steps.
        IntToDoubleFunction signal = pixel -> sample.value(pixel, last) - sample.value(pixel, sample.first());
        double inColumn = Spread.ofFinite(IntStream.range(sample.columns(), sample.pixels())
                                .mapToDouble(pixel ->
                                        signal.applyAsDouble(pixel) - signal.applyAsDouble(pixel - sample.columns()))
                                .toArray())
                        .sigma()
                / Math.sqrt(2);
        double highest = Math.min(flat.rise() / 8, 2 * inColumn);
        for (int bit = 1; bit <= highest; bit *= 2) {
            int tested = bit;
            long stuck = IntStream.range(0, varying.length)
                    .filter(c -> counts[c] >= BIT_VALUES && (varying[c] & tested) == 0)
                    .count();
            if (stuck >= STUCK_COLUMNS) {
                notices.warn(Text.format(
                        "In %.0f%% of the columns of %s, the bit of %d DN never changes. A stuck bit of the converter, or of its"
                                + " cable, biases every value. Mend it, or leave those channels out with --roi.",
                        100.0 * stuck / varying.length, flat.ramp().name(), bit));
            }
        }
    }

    /**
     * Reports averaged reads that the read pattern does not state. Two steps that meet in a single read share only its
     * noise, and so have a negative covariance. If they meet in the mean of n reads, they also share the charge that came
     * between those, with the covariance (n² − 1)/6n times that of one frame time. A {@code twin} of the same
     * brightness is subtracted, since pixels that differ in their non-linearity would look the same.
     */
    static void checkSingleReads(LightCurve flat, LightCurve twin, FrameRange range, Notices notices) {
        int steps = Math.min(MOST_STEPS, range.count() - 1);
        if (steps < 4
                || flat.ramp().pattern().readCount(1) > 1
                || !flat.ramp().pattern().isPeriodic()) {
            return;
        }
        double[][] gaps = new double[steps][flat.sample().pixels() / 2];
        for (int j = 0; j < steps; j++) {
            int frame = range.first() + j;
            IntToDoubleFunction noise = p ->
                    flat.sample().signal(p, frame, frame + 1) - twin.sample().signal(p, frame, frame + 1);
            Arrays.setAll(gaps[j], i -> noise.applyAsDouble(2 * i) - noise.applyAsDouble(2 * i + 1));
        }
        // The covariance of two steps is what half their mean squared difference lacks.
        double adjacent = meanSquaredDifference(gaps, 1);
        double correlation = 1 - adjacent / meanSquaredDifference(gaps, 2);
        if (correlation > CORRELATED + SIGMAS * Math.sqrt(2.0 / ((steps - 2) * gaps[0].length))) {
            notices.warn(Text.format(
                    "Successive steps of %s share %.0f%% of their noise, so each frame seems to be the mean of several"
                            + " reads, which its header does not state. That biases the gain and the read noise. Give --groups"
                            + " or --read-pattern.",
                    flat.ramp().name(), 100 * correlation));
        }
    }

    /** The noise of a pixel in one step, in DN. It is a plain standard deviation, since coarse values have no quartiles. */
    static double stepNoise(LightCurve curve) {
        RampSample sample = curve.sample();
        int frame = Math.min(sample.first() + 1, curve.ramp().frames() - 1);
        double[] gaps = new double[sample.pixels() / 2];
        Arrays.setAll(gaps, i -> sample.signal(2 * i, frame, frame + 1) - sample.signal(2 * i + 1, frame, frame + 1));
        return Math.sqrt(clippedMeanSquare(gaps, curve.quantum()) / 2);
    }

    private static double meanSquaredDifference(double[][] steps, int lag) {
        // Both lags take the same steps, since the noise changes along a ramp.
        return IntStream.range(0, steps.length - 2)
                .mapToDouble(j -> lag == 2
                        ? meanSquare(steps[j], steps[j + 2])
                        : (meanSquare(steps[j], steps[j + 1]) + meanSquare(steps[j + 1], steps[j + 2])) / 2)
                .sum();
    }

    private static double meanSquare(double[] one, double[] other) {
        double[] differences = new double[one.length];
        Arrays.setAll(differences, i -> one[i] - other[i]);
        return clippedMeanSquare(differences, 0);
    }

    private static double clippedMeanSquare(double[] values, double quantum) {
        double limit = CLIP * Math.max(quantum, Spread.ofFinite(values).sigma());
        return Arrays.stream(values)
                .filter(value -> Math.abs(value) <= limit)
                .map(value -> value * value)
                .average()
                .orElse(Double.NaN);
    }

    private static double median(float[] values) {
        return Spread.ofFinite(IntStream.range(0, values.length)
                        .mapToDouble(i -> values[i])
                        .toArray())
                .median();
    }
}
