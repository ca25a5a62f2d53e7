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

    /** Added to a rise before dividing by it, so that two equal reads give shapes of 0. */
    private static final double NEVER_ZERO = 1e-30;

    private static final int COLUMNS = SharedCurve.COLUMNS;

    /** The steps before this one are fitted, as far as they are sound; 0 if the pixel has too few. */
    int fitted;

    /** By step: its corrected rise in DN, and its duration. Both are 0 for a step that is left out. */
    final double[] rises;

    double[] spans;

    /** The weight of a step, per frame time: the inverse variance of its relative rise, as far as that counts in a trend. */
    double weightPerTime;

    /** By term and by step: the share by which a term of 1 raises the step. */
    final double[][] shapes;

    /** The number of sound steps. The next five arrays hold them from their start, once they are {@link #list listed}. */
    int count;

    /** Each step's number in the ramp. */
    final int[] index;

    /** Its corrected rate over {@link #rate}. Their weighted mean is 1. */
    final double[] relative;

    final double[] weight;

    /** The middle of each step in u, and half its width. */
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
    private final double[] ownSpans;
    private final double[] sorted;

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
        rises = new double[frames];
        ownSpans = new double[frames];
        spans = ownSpans;
        sorted = new double[frames];
    }

    /** Takes a pixel of a block, with its bias. */
    public void take(RampBlock block, int pixel, double bias) {
        fitted = 0;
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
        int steps = saturated && !goesOn(times, early, last, end) ? last - 1 : last;
        while (last > 0 && position[last] > model.curve.end()) {
            last--;
        }
        steps = Math.min(steps, last);
        if (steps >= FEWEST) {
            linearize(last);
            if (times.isAveraged()) {
                allowForAveraging(times, early, last);
            }
            judge(block, steps, last);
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

    /** Looks the frames up to {@code last} up in the curve. The terms are written out, since this is the hot loop. */
    private void linearize(int last) {
        SharedCurve curve = model.curve;
        double[] lines = model.lines;
        double[] first = shapes[0];
        double[] second = shapes[1];
        double[] third = shapes[2];
        double u = position[0];
        int i = 2 * COLUMNS * curve.interval(u);
        double f = lines[i] + lines[i + 1] * u;
        double g1 = lines[i + 2] + lines[i + 3] * u;
        double g2 = lines[i + 4] + lines[i + 5] * u;
        double g3 = lines[i + 6] + lines[i + 7] * u;
        for (int j = 0; j < last; j++) {
            u = position[j + 1];
            i = 2 * COLUMNS * curve.interval(u);
            double nextF = lines[i] + lines[i + 1] * u;
            double next1 = lines[i + 2] + lines[i + 3] * u;
            double next2 = lines[i + 4] + lines[i + 5] * u;
            double next3 = lines[i + 6] + lines[i + 7] * u;
            double perRise = 1 / (nextF - f + NEVER_ZERO);
            rises[j] = nextF - f;
            first[j] = (next1 - g1) * perRise;
            second[j] = (next2 - g2) * perRise;
            third[j] = (next3 - g3) * perRise;
            f = nextF;
            g1 = next1;
            g2 = next2;
            g3 = next3;
        }
    }

    /** For groups the mean of the corrected reads is wanted, and not the corrected mean. Gauss's three-point rule gives it. */
    private void allowForAveraging(StepTimes times, double early, int last) {
        SharedCurve curve = model.curve;
        double corrected = early * curve.slope(position[1], 0, 0, 0);
        double before = 0;
        for (int j = 0; j <= last; j++) {
            double u = position[j];
            double spread = GAUSS_POINT * times.scatter(j) * corrected / curve.slope(u, 0, 0, 0);
            double outer = curve.linear(u - spread, 0, 0, 0) + curve.linear(u + spread, 0, 0, 0);
            double change = 5.0 / 18 * (outer - 2 * curve.linear(u, 0, 0, 0));
            if (j > 0) {
                rises[j - 1] += change - before;
            }
            before = change;
        }
    }

    /** Finds the rate and the sound steps among the first {@code steps}. Those up to {@code last} may extend the range. */
    private void judge(RampBlock block, int steps, int last) {
        StepTimes times = block.times();
        double time = times.time(steps) - times.time(0);
        double rise = 0;
        for (int j = 0; j < steps; j++) {
            rise += rises[j];
        }
        rate = rise / time;
        spans = times.durations();
        int kept = 0;
        while (kept < steps && (excess(times, kept) <= 0 || isOnCurve(times, kept, steps))) {
            kept++;
        }
        if (kept < steps) {
            time = clip(times, steps);
            kept = 0;
            for (int j = 0; j < steps; j++) {
                kept += spans[j] > 0 ? 1 : 0;
            }
        }
        dead = rate < LIT * block.rate();
        rejected = dead ? 0 : steps - kept;
        if (dead || kept < FEWEST) {
            return;
        }
        fitted = steps;
        count = kept;
        double reads = TREND_READS * (times.readVariance(0) + times.readVariance(steps - 1)) / 4;
        weightPerTime = rate * rate * time / (model.noise.shot() * rate * time + reads * model.noise.read());
        int top = steps;
        while (top < last && excess(times, top) <= 0) {
            top++;
        }
        while (top <= steps && spans[top - 1] == 0) {
            top--;
        }
        reached = position[top];
    }

    /** Starts again from the median rate, leaves out the steps that lie off it, and returns the time of the others. */
    private double clip(StepTimes times, int steps) {
        rate = medianRate(times, steps);
        spans = ownSpans;
        double time = 0;
        for (int round = 0; round < 2; round++) {
            time = 0;
            double rise = 0;
            for (int j = 0; j < steps; j++) {
                boolean sound = excess(times, j) <= 0 || isOnCurve(times, j, steps);
                spans[j] = sound ? times.duration(j) : 0;
                time += spans[j];
                rise += sound ? rises[j] : 0;
            }
            rate = rise / time;
        }
        for (int j = 0; j < steps; j++) {
            if (spans[j] == 0) {
                rises[j] = 0;
                for (double[] shape : shapes) {
                    shape[j] = 0;
                }
            }
        }
        return time;
    }

    /** Whether a step is as near the rate as noise allows, together with the ways in which pixels differ. */
    private boolean isOnCurve(StepTimes times, int step, int steps) {
        double leeway = model.slack * model.slack;
        for (int k = 0; k < shapes.length; k++) {
            double sum = 0;
            for (int j = 0; j < steps; j++) {
                sum += Double.isNaN(shapes[k][j]) ? 0 : shapes[k][j];
            }
            double shape = shapes[k][step] - sum / steps;
            leeway += model.variances[k] * shape * shape;
        }
        double rise = rate * times.duration(step);
        return excess(times, step) <= leeway * rise * rise;
    }

    /** The variance, in DN², that a step would need beyond its noise to be near enough to the rate. */
    private double excess(StepTimes times, int step) {
        double miss = (rises[step] - rate * times.duration(step)) * (1 / CLIP_SIGMA);
        return miss * miss
                - model.noise.shot() * Math.abs(rate) * times.shotVariance(step)
                - model.noise.read() * times.readVariance(step);
    }

    /** NaN if no step is defined. */
    private double medianRate(StepTimes times, int steps) {
        int defined = 0;
        for (int j = 0; j < steps; j++) {
            sorted[defined] = rises[j] / times.duration(j);
            defined += Double.isNaN(rises[j]) ? 0 : 1;
        }
        Arrays.sort(sorted, 0, defined);
        return defined == 0 ? Double.NaN : sorted[(defined - 1) / 2];
    }

    /**
     * Lists the sound steps, put through the curve of a pixel with these terms. It also finds where each would lie in u
     * without its noise: on the line through the ramp's first and last frame. A step's true place leans with its own noise,
     * which a flexible curve would take for a ripple.
     */
    void list(double[] terms) {
        double rise = 0;
        double time = 0;
        for (int j = 0, i = 0; j < fitted; j++) {
            if (spans[j] > 0) {
                index[i] = j;
                weight[i] = weightPerTime * spans[j];
                relative[i] =
                        rises[j] * (1 + terms[0] * shapes[0][j] + terms[1] * shapes[1][j] + terms[2] * shapes[2][j]);
                rise += relative[i++];
                time += spans[j];
            }
        }
        double ahead = 0;
        for (int i = 0; i < count; i++) {
            int j = index[i];
            relative[i] *= time / (rise * spans[j]);
            double seen = (position[j] + position[j + 1]) / 2;
            double perSlope = 1 / model.curve.slope(seen, 0, 0, 0);
            double expected = rate * spans[j];
            double excess = expected * (relative[i] - 1);
            middle[i] = seen - (ahead + excess / 2) * perSlope;
            halfWidth[i] = expected * perSlope / 2;
            ahead += excess;
        }
    }
}
