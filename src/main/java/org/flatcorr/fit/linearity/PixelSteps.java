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
 * <p>The steps end where the pixel stalls, by the rule of {@link Saturation}, or reaches a rail. The step before that
 * is not fitted if it may have been cut short. Steps that lie far off the curve, as cosmic rays make them, are left out.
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

    /** The outer points of Gauss's three-point rule, in standard deviations of an even spread. */
    private static final double GAUSS_POINT = Math.sqrt(1.8);

    /** A full pixel creeps on by less than this share of its first rate. IPC gives it about 7% of its neighbours'. */
    private static final double CREEP = 0.25;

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

    /** The middle of each step in u, and half its width, once they are {@link #locate located}. */
    final double[] middle;

    final double[] halfWidth;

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
        middle = new double[frames];
        halfWidth = new double[frames];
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
        int fitted = saturated && !goesOn(times, early, last, end) ? last - 1 : last;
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

    /** Whether the pixel still rises after a frame, so that the step up to it cannot have been cut short. */
    private boolean goesOn(StepTimes times, double early, int frame, int end) {
        return frame < end
                && !times.isAveraged()
                && position[frame + 1] - position[frame] > CREEP * early * times.duration(frame);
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
            // The mean of the corrected reads is wanted, and not the corrected mean. Gauss's three-point rule gives it.
            double corrected = early * curve.slope(position[1], 0, 0, 0);
            for (int j = 0; j <= last; j++) {
                double spread = GAUSS_POINT * times.scatter(j) * corrected / curve.slope(position[j], 0, 0, 0);
                double outer =
                        curve.linear(position[j] - spread, 0, 0, 0) + curve.linear(position[j] + spread, 0, 0, 0);
                linear[COLUMNS * j] = (5 * outer + 8 * linear[COLUMNS * j]) / 18;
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
        for (int j = fitted; j < last && excess(times, j) <= 0; j++) {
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
        double excess = excess(times, step);
        if (excess <= 0) {
            return true;
        }
        double leeway = model.slack * model.slack;
        for (int k = 0; k < shapes.length; k++) {
            double mean = (linear[COLUMNS * fitted + k + 1] - linear[k + 1]) / (linear[COLUMNS * fitted] - linear[0]);
            double shape = shapes[k][step] - (Double.isFinite(mean) ? mean : 0);
            leeway += model.variances[k] * shape * shape;
        }
        double rise = rate * times.duration(step);
        return excess <= leeway * rise * rise;
    }

    /** The variance, in DN², that a step would need beyond its noise to be near enough to the rate. */
    private double excess(StepTimes times, int step) {
        double miss = (rates[step] - rate) * times.duration(step) * (1 / CLIP_SIGMA);
        return miss * miss
                - model.noise.shot() * Math.abs(rate) * times.shotVariance(step)
                - model.noise.read() * times.readVariance(step);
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

    /**
     * Finds where each step would lie in u without its noise: on the line through the ramp's first and last frame. A step's
     * true place leans with its own noise, which a flexible curve would take for a ripple with the period of the steps.
     */
    void locate(StepTimes times) {
        double ahead = 0;
        for (int i = 0; i < count; i++) {
            int j = index[i];
            double seen = (position[j] + position[j + 1]) / 2;
            double perSlope = 1 / model.curve.slope(seen, 0, 0, 0);
            double expected = rate * times.duration(j);
            double excess = expected * (relative[i] - 1);
            middle[i] = seen - (ahead + excess / 2) * perSlope;
            halfWidth[i] = expected * perSlope / 2;
            ahead += excess;
        }
    }
}
