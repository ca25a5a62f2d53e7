package org.flatcorr.fit.linearity;

import java.util.Arrays;
import org.flatcorr.measure.linearity.RampBlock;
import org.flatcorr.measure.linearity.StepTimes;
import org.flatcorr.measure.survey.Saturation;
import org.flatcorr.result.section.linearity.SharedCurve;

/**
 * The sound steps of one pixel in one flat, put through the shared curve. Each is given relative to the pixel's own rate in
 * that flat, so neither the lamp nor the flat field matters. An instance is scratch space for one thread.
 *
 * <p>The steps end where the pixel stalls, by the rule of {@link Saturation}, or reaches a rail. The step before that may
 * have been cut short, and is not fitted. Steps that lie far off the curve, as cosmic rays make them, are left out.
 */
public final class PixelSteps {
    /** Clipping here loses 7 Gaussian steps in 10⁶. */
    private static final double CLIP_SIGMA = 4.5;

    /** Fewer steps have no majority by which to tell a jump. */
    static final int FEWEST = 3;

    /** A pixel is dead if it gains less than this share of the flat's rate. */
    private static final double LIT = 0.05;

    /**
     * Read noise cancels between successive steps, and only that of the first and last read reaches a trend along the ramp.
     * It then counts as this many reads' variance, beside the shot noise of the whole rise.
     */
    private static final double TREND_READS = 6;

    private static final int COLUMNS = SharedCurve.COLUMNS;

    /** The number of steps to fit. The arrays below hold them from their start. */
    int count;

    /** Each step's number in the ramp. */
    final int[] index;

    /** Its corrected rate over {@link #rate}. Their weighted mean is 1. */
    final double[] relative;

    /** The inverse variance of that, as far as it counts in a smooth curve. */
    final double[] weight;

    /** By term: the share by which a term of 1 raises the step. */
    final double[][] shapes;

    /** The u of each frame. */
    final double[] position;

    /** The corrected rate, in DN per frame time. */
    double rate;

    /** The number of steps that were left out for lying off the curve. */
    int rejected;

    /** The highest u at which a step on the curve ended; −∞ without one. */
    double reached;

    /** The highest value of a pixel that saturated, as it is stored and rising with charge; else −∞. */
    double plateau;

    /** Whether the pixel was seen not to respond. */
    boolean dead;

    private final CurveModel model;
    private final double[] linear;
    private final double[] rates;
    private final double[] sorted;
    private final boolean[] sound;

    /** For flats of at most so many frames. */
    public PixelSteps(CurveModel model, int frames) {
        this.model = model;
        index = new int[frames];
        relative = new double[frames];
        weight = new double[frames];
        shapes = new double[SharedCurve.TERMS][frames];
        position = new double[frames];
        linear = new double[COLUMNS * frames];
        rates = new double[frames];
        sorted = new double[frames];
        sound = new boolean[frames];
    }

    /** Takes a pixel of a block, with its bias. */
    public void take(RampBlock block, int pixel, double bias) {
        count = 0;
        rejected = 0;
        reached = Double.NEGATIVE_INFINITY;
        plateau = Double.NEGATIVE_INFINITY;
        dead = false;
        StepTimes times = block.times();
        float[][] planes = block.planes();
        int end = times.frames() - 1;
        boolean railed = false;
        for (; end >= 0 && (Float.isNaN(planes[end][pixel]) || block.isRail(planes[end][pixel])); end--) {
            railed |= !Float.isNaN(planes[end][pixel]);
        }
        double shift = model.origin(bias) - bias;
        double[] drift = block.drift();
        for (int j = 0; j <= end; j++) {
            position[j] = planes[j][pixel] - drift[j] + shift;
        }
        if (end < FEWEST) {
            return;
        }
        double early = earlyRate(block);
        int last = stall(times, early, end);
        boolean saturated = railed || last < end;
        for (int j = last; saturated && j < times.frames(); j++) {
            plateau = planes[j][pixel] > plateau ? planes[j][pixel] : plateau;
        }
        int fitted = saturated ? last - 1 : last;
        while (last > 0 && position[last] > model.curve.end()) {
            last--;
        }
        fitted = Math.min(fitted, last);
        if (fitted >= FEWEST) {
            linearize(times, early, last);
            judge(block, fitted, last);
        }
    }

    /** The median raw rate of the first three steps, or the flat's own if one is undefined. */
    private double earlyRate(RampBlock block) {
        StepTimes times = block.times();
        double a = (position[1] - position[0]) / times.duration(0);
        double b = (position[2] - position[1]) / times.duration(1);
        double c = (position[3] - position[2]) / times.duration(2);
        double median = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
        return Double.isNaN(median) ? block.rate() : median;
    }

    /** The frame from which the pixel stalls and never recovers; {@code end} if it does not. */
    private int stall(StepTimes times, double early, int end) {
        if (!(early > 0) || !(isStalled(times, early, end - 1, end) || isStalled(times, early, end - 2, end - 1))) {
            return end;
        }
        int frame = 0;
        while (frame < end && !(isStalled(times, early, frame, frame + 1) && isStalled(times, early, frame, end))) {
            frame++;
        }
        return frame;
    }

    private boolean isStalled(StepTimes times, double early, int from, int to) {
        double expected = early * (times.time(to) - times.time(from));
        double rise = position[to] - position[from];
        // The early rate is about as noisy as a step. The first test spares the root.
        return rise < Saturation.limit(expected, 0)
                && rise
                        < Saturation.limit(
                                expected, Math.sqrt(2 * (model.noise.shot() * expected + 2 * model.noise.read())));
    }

    /** Looks the frames up to {@code last} up in the curve, and gives each step its corrected rate. */
    private void linearize(StepTimes times, double early, int last) {
        SharedCurve curve = model.curve;
        for (int j = 0; j <= last; j++) {
            curve.evaluate(position[j], linear, COLUMNS * j);
        }
        if (times.isAveraged()) {
            // The mean of the corrected reads is wanted, and not the corrected mean. Two points give it to third order.
            double corrected = early * curve.slope(position[1], 0, 0, 0);
            for (int j = 0; j <= last; j++) {
                double spread = times.scatter(j) * corrected / curve.slope(position[j], 0, 0, 0);
                linear[COLUMNS * j] =
                        (curve.linear(position[j] - spread, 0, 0, 0) + curve.linear(position[j] + spread, 0, 0, 0)) / 2;
            }
        }
        for (int j = 0; j < last; j++) {
            double rise = linear[COLUMNS * (j + 1)] - linear[COLUMNS * j];
            rates[j] = rise / times.duration(j);
            double perRise = rise == 0 ? 0 : 1 / rise;
            for (int k = 1; k < COLUMNS; k++) {
                shapes[k - 1][j] = (linear[COLUMNS * (j + 1) + k] - linear[COLUMNS * j + k]) * perRise;
            }
        }
    }

    /** Finds the rate and the sound steps among the first {@code fitted}. Those up to {@code last} may extend the range. */
    private void judge(RampBlock block, int fitted, int last) {
        StepTimes times = block.times();
        rate = (linear[COLUMNS * fitted] - linear[0]) / (times.time(fitted) - times.time(0));
        double time = times.time(fitted) - times.time(0);
        int kept = mark(times, fitted);
        if (kept < fitted) {
            rate = medianRate(fitted);
            for (int round = 0; round < 2; round++) {
                kept = mark(times, fitted);
                time = 0;
                double rise = 0;
                for (int j = 0; j < fitted; j++) {
                    time += sound[j] ? times.duration(j) : 0;
                    rise += sound[j] ? times.duration(j) * rates[j] : 0;
                }
                rate = rise / time;
            }
        }
        dead = rate < LIT * block.rate();
        rejected = dead ? 0 : fitted - kept;
        if (dead || kept < FEWEST) {
            return;
        }
        double reads = TREND_READS * (times.readVariance(0) + times.readVariance(fitted - 1)) / 4;
        double perTime = rate * rate / (model.noise.shot() * rate + reads * model.noise.read() / time);
        double perRate = 1 / rate;
        for (int j = fitted; j < last && isOnCurve(times, j, fitted); j++) {
            reached = position[j + 1];
        }
        int n = 0;
        for (int j = 0; j < fitted; j++) {
            if (sound[j]) {
                index[n] = j;
                relative[n] = rates[j] * perRate;
                weight[n] = perTime * times.duration(j);
                n++;
            }
        }
        for (int i = 0; n < fitted && i < n; i++) {
            for (double[] shape : shapes) {
                shape[i] = shape[index[i]];
            }
        }
        count = n;
        reached = Math.max(reached, position[index[n - 1] + 1]);
    }

    private int mark(StepTimes times, int fitted) {
        int kept = 0;
        for (int j = 0; j < fitted; j++) {
            sound[j] = isOnCurve(times, j, fitted);
            kept += sound[j] ? 1 : 0;
        }
        return kept;
    }

    /** Whether a step is as near the rate as noise allows, together with the ways in which pixels differ. */
    private boolean isOnCurve(StepTimes times, int step, int fitted) {
        double duration = times.duration(step);
        double miss = (rates[step] - rate) * duration * (1 / CLIP_SIGMA);
        double variance = model.noise.shot() * Math.abs(rate) * times.shotVariance(step)
                + model.noise.read() * times.readVariance(step);
        if (miss * miss <= variance) {
            return true;
        }
        double leeway = model.slack * model.slack;
        for (int k = 0; k < shapes.length; k++) {
            double mean = (linear[COLUMNS * fitted + k + 1] - linear[k + 1]) / (linear[COLUMNS * fitted] - linear[0]);
            double excess = shapes[k][step] - (Double.isFinite(mean) ? mean : 0);
            leeway += model.variances[k] * excess * excess;
        }
        return miss * miss <= variance + leeway * rate * rate * duration * duration;
    }

    /** NaN if no step is defined. */
    private double medianRate(int fitted) {
        int defined = 0;
        for (int j = 0; j < fitted; j++) {
            sorted[defined] = rates[j];
            defined += Double.isNaN(rates[j]) ? 0 : 1;
        }
        Arrays.sort(sorted, 0, defined);
        return defined == 0 ? Double.NaN : sorted[(defined - 1) / 2];
    }

    /** Puts the steps through a pixel's own curve, in place of the shared one. */
    void apply(double[] terms) {
        double sum = 0;
        double weights = 0;
        for (int i = 0; i < count; i++) {
            relative[i] *= 1 + terms[0] * shapes[0][i] + terms[1] * shapes[1][i] + terms[2] * shapes[2][i];
            sum += weight[i] * relative[i];
            weights += weight[i];
        }
        for (int i = 0; i < count; i++) {
            relative[i] *= weights / sum;
        }
    }

    /** The u half-way through one of the steps to fit. Unlike either end, it does not lean with the step's own noise. */
    double middle(int i) {
        return (position[index[i]] + position[index[i] + 1]) / 2;
    }

    /** How far that step would reach in u without noise. */
    double width(int i, StepTimes times) {
        return rate * times.duration(index[i]) / model.curve.slope(middle(i), 0, 0, 0);
    }
}
