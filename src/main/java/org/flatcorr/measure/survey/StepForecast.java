package org.flatcorr.measure.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Spread;

/**
 * What the next step of an exposure should be like, from its last few sound ones: how far it rises, and how rough it is.
 * So it follows the bending of the response, and a lamp that drifts.
 */
final class StepForecast {
    /**
     * A step may miss its rise by this share. Responses, lamps and traps change a step by a few per cent from the last,
     * and a lost read changes it by 100%.
     */
    private static final double MISS = 0.25;

    /** Where the steps differ in length, a long one is foretold from short ones, and less well. */
    private static final double UNEVEN_MISS = 0.4;

    /** A rise is a whole number of steps if it is within this share of a step of one. */
    private static final double WHOLE = 0.15;

    /** A step is rough from this many times the forecast. The roughness of 500 pixels is good to 7%. */
    private static final double ROUGH = 2;

    /** On a tiny array, the logarithm of that ratio must also pass this over the root of the pixels: 6 of its errors. */
    private static final double ROUGH_NOISE = 9.4;

    /** The level of a whole frame may stray by this many times its scatter from step to step. */
    private static final double SIGMAS = 6;

    /** That scatter is taken for at least this share of the pixels' noise, and at most for all of it. */
    private static final double LEAST_SCATTER = 1.0 / 3;

    /** Without reference pixels it holds the bias's, and may be this many times the pixels' noise. */
    private static final double BARE_SCATTER = 3;

    /** Without light there is no step to measure by. Such a frame may stray by this many times its pixels' noise. */
    private static final double DARK_STRAY = 20;

    private static final int MEMORY = 3;

    /** The first forecast comes from this many steps. */
    private static final int OPENING = 5;

    /** A step with less than this share of the exposure's highest rate comes before the light. */
    private static final double UNLIT = 0.02;

    /** The change of an exposure between two frames. */
    record FrameStep(int from, int to, double duration, SampleImage change) {
        static FrameStep of(RampSample sample, int from, int to) {
            return new FrameStep(
                    from, to, sample.ramp().pattern().duration(from, to), SampleImage.change(sample, from, to));
        }

        double rate() {
            return change.level() / duration;
        }
    }

    private final ReadPattern pattern;
    private final boolean periodic;
    private final double quantum;
    private final boolean lit;
    private final double rough;

    /** What noise may do to the rise of a step, in DN. */
    private final double stray;

    private final double firstRate;
    private final List<FrameStep> recent;
    private final List<Double> rates = new ArrayList<>();

    /** For an exposure with these steps, of which there is at least one. */
    StepForecast(LightCurve curve, List<FrameStep> steps) {
        pattern = curve.ramp().pattern();
        periodic = pattern.isPeriodic();
        quantum = curve.quantum();
        rough = Math.max(ROUGH, Math.exp(ROUGH_NOISE / Math.sqrt(curve.sample().pixels())));
        double roughness = Math.max(quantum, median(opening(steps), step -> step.change.roughness()));
        // In a short ramp a fault enters most differences of steps, so their scatter is held near the pixels' noise.
        double most = (curve.sample().hasReferences() ? 1 : BARE_SCATTER) * roughness;
        double noise = SIGMAS * Math.max(LEAST_SCATTER * roughness, Math.min(scatter(steps), most));
        List<FrameStep> rising = opening(steps.stream()
                .filter(step -> step.change.level() > 2 * noise && step.rate() > UNLIT * curve.rate())
                .toList());
        lit = rising.size() >= Math.min(MEMORY, steps.size())
                && curve.rate() * median(rising, FrameStep::duration) > 2 * noise;
        stray = lit
                ? noise
                : Math.max(DARK_STRAY * roughness, 2 * SIGMAS * Math.min(scatter(steps), DARK_STRAY * roughness));
        recent = new ArrayList<>(lit ? rising : opening(steps));
        firstRate = lit && periodic ? unitRate(rising) : median(recent, FrameStep::rate);
        rates.addAll(List.of(firstRate, firstRate));
    }

    /** Whether the exposure has light enough to tell the time by. */
    boolean isLit() {
        return lit;
    }

    /** The expected rate, in DN per frame time. */
    double rate() {
        return median(rates, Double::doubleValue);
    }

    /** Whether the ramp has lost half of its first rate, and so is saturated. */
    boolean hasStalled() {
        return lit && rate() < firstRate / 2;
    }

    /** The rise of a step beyond its forecast, in units of what it may miss by. */
    double excess(FrameStep step) {
        double single = step.duration / (step.to - step.from);
        double reach = Math.max(1, single / median(recent, FrameStep::duration));
        double allowed = Math.max(stray * reach, (periodic ? MISS : UNEVEN_MISS) * Math.abs(firstRate) * single);
        return (step.change.level() - rate() * step.duration) / Math.max(allowed, Double.MIN_NORMAL);
    }

    /** The roughness of a step over its forecast, if it lasts this long. */
    double roughness(FrameStep step, double duration) {
        double expected = median(
                recent,
                known -> Math.max(quantum, known.change.roughness())
                        * Math.max(
                                Math.max(1, lit ? duration / known.duration : Math.sqrt(duration / known.duration)),
                                Math.sqrt(readShare(step) / readShare(known))));
        return expected > 0 ? step.change.roughness() / expected : 0;
    }

    boolean isRough(FrameStep step) {
        return roughness(step, step.duration) > rough;
    }

    /** Whether a step is as foretold. */
    boolean fits(FrameStep step) {
        return Math.abs(excess(step)) <= 1 && !isRough(step);
    }

    /** The number of frames by which a step is longer than stated, or shorter; 0 unless that explains it. */
    int extraFrames(FrameStep step) {
        if (!lit || !periodic || Math.abs(excess(step)) <= 1) {
            return 0;
        }
        double period = pattern.duration(1, 2);
        double frames = step.change.level() / (rate() * period);
        int whole = (int) Math.round(frames);
        int extra = whole - (step.to - step.from);
        // Groups cannot be moved closer together, since their reads might overlap.
        return whole >= 1
                        && Math.abs(frames - whole) < Math.min(MISS, WHOLE * Math.sqrt(whole))
                        && roughness(step, whole * period) <= rough
                        && (extra > 0 || pattern.readCount(1) == 1)
                ? extra
                : 0;
    }

    /** Learns from a sound step, which took this long. */
    void follow(FrameStep step, double duration) {
        FrameStep timed = new FrameStep(step.from, step.to, duration, step.change);
        recent.add(timed);
        rates.add(timed.rate());
        recent.subList(0, Math.max(0, recent.size() - OPENING)).clear();
        rates.subList(0, Math.max(0, rates.size() - MEMORY)).clear();
    }

    /**
     * The rate of a step in which no read is missing. That is the median, unless the steps are various multiples of the
     * smallest. One small step among equal ones is more likely cut short by the shutter.
     */
    private static double unitRate(List<FrameStep> steps) {
        double[] rates = steps.stream().mapToDouble(FrameStep::rate).sorted().toArray();
        boolean multiples = Arrays.stream(rates)
                .map(rate -> rate / rates[0])
                .allMatch(ratio -> Math.abs(ratio - Math.rint(ratio)) < MISS * WHOLE * ratio);
        boolean alone =
                rates.length > 1 && Math.rint(rates[1] / rates[0]) == Math.rint(rates[rates.length - 1] / rates[0]);
        return multiples && !alone ? rates[0] : median(steps, FrameStep::rate);
    }

    /** The variance that read noise gives a step, in units of that of one read. */
    private double readShare(FrameStep step) {
        return 1.0 / pattern.readCount(step.from) + 1.0 / pattern.readCount(step.to);
    }

    /** The standard deviation of the level of a step, in DN, from the differences between successive ones. */
    private static double scatter(List<FrameStep> steps) {
        double[] changes = new double[steps.size() - 1];
        Arrays.setAll(
                changes,
                i -> Math.abs(steps.get(i + 1).rate() - steps.get(i).rate())
                        * Math.min(steps.get(i).duration, steps.get(i + 1).duration));
        Arrays.sort(changes);
        return changes.length == 0 ? 0 : changes[(changes.length - 1) / 2];
    }

    private static List<FrameStep> opening(List<FrameStep> steps) {
        return steps.subList(0, Math.min(OPENING, steps.size()));
    }

    private static <T> double median(List<T> items, ToDoubleFunction<T> value) {
        return Spread.ofFinite(items.stream().mapToDouble(value).toArray()).median();
    }
}
