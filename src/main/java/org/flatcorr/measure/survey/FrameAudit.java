package org.flatcorr.measure.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.measure.survey.FrameFault.Flaw;
import org.flatcorr.measure.survey.StepForecast.FrameStep;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.stats.Spread;

/**
 * Which frames of one exposure are sound, and when each was truly read. It sets aside the {@link SpoiltFrames}, and
 * walks along the rest, comparing each step with its {@link StepForecast}. What follows a step that misses tells why:
 *
 * <ul>
 *   <li>the ramp comes back on course, so the frames between are at fault;
 *   <li>it goes on a whole number of frames ahead or behind, so reads were lost or added;
 *   <li>it goes on from somewhere else, so nothing later can be used;
 *   <li>it never rises as before, which is saturation and no fault.
 * </ul>
 *
 * <p>See "Frames" in docs/input-checks.md.
 */
public final class FrameAudit {
    /** The most frames in a row that can be found out of line. */
    private static final int LONGEST_DETOUR = 3;

    /** A first step that misses by this many times what is allowed is no settling after the reset. */
    private static final double GROSS = 8;

    /** A first step is settling too, if the second misses its forecast by this share of what is allowed. */
    private static final double STILL_SETTLING = 0.25;

    /** A frame is scrambled if this share of its pixels gain 3σ more than before. In saturation none do. */
    private static final double GAINING = 0.05;

    /** A flat that stops below this share of another's signal is not saturated. */
    private static final double FAR_BELOW = 0.8;

    /** With fewer steps nothing can be foretold. */
    private static final int FEWEST_STEPS = 3;

    private final LightCurve curve;
    private final RampSample sample;
    private final List<FrameFault> faults = new ArrayList<>();

    /** By frame number. */
    private final double[] delays;

    private int start;
    private int lastRising;
    private boolean timed;

    private FrameAudit(LightCurve curve) {
        this.curve = curve;
        sample = curve.sample();
        start = sample.first();
        lastRising = curve.ramp().frames();
        delays = new double[lastRising + 1];
    }

    /** Audits the frames from the sample's first on. */
    public static FrameAudit of(LightCurve curve) {
        FrameAudit audit = new FrameAudit(curve);
        audit.setAsideSpoilt();
        audit.walk();
        return audit;
    }

    /** Audits flats. Together they also tell a light that went out from saturation, which comes at one signal in all. */
    public static List<FrameAudit> ofFlats(List<LightCurve> flats) {
        List<FrameAudit> audits = flats.stream().map(FrameAudit::of).toList();
        double highest = audits.stream()
                .filter(audit -> audit.faults.isEmpty())
                .mapToDouble(audit -> audit.height(audit.lastRising))
                .max()
                .orElse(0);
        for (FrameAudit audit : audits) {
            int last = audit.curve.ramp().frames();
            if (audit.lastRising < last
                    && audit.faults.isEmpty()
                    && Math.abs(audit.curve.rate(audit.lastRising, last)) < audit.curve.rate() / 2
                    && audit.height(last) > audit.height(audit.lastRising) / 2
                    && audit.height(last) < FAR_BELOW * highest) {
                audit.reject(new FrameFault(Flaw.STALLED, audit.lastRising + 1, last, 0));
            }
        }
        return audits;
    }

    private double height(int frame) {
        return SampleImage.change(sample, start, frame).level();
    }

    public LightCurve curve() {
        return curve;
    }

    /** In the order of their frames, with like faults of successive frames joined. */
    public List<FrameFault> faults() {
        List<FrameFault> joined = new ArrayList<>();
        for (FrameFault fault : faults.stream()
                .sorted(Comparator.comparingInt(FrameFault::first))
                .toList()) {
            int last = joined.size() - 1;
            if (last >= 0
                    && fault.flaw() != Flaw.LATE
                    && joined.get(last).flaw() == fault.flaw()
                    && joined.get(last).last() + 1 == fault.first()) {
                joined.set(last, new FrameFault(fault.flaw(), joined.get(last).first(), fault.last(), fault.detail()));
            } else {
                joined.add(fault);
            }
        }
        return joined;
    }

    /** By how many frame times a frame was read later than its pattern says; NaN if it cannot be used. */
    public double delay(int frame) {
        return delays[frame];
    }

    /** Whether the exposure has light enough to show a delay. */
    public boolean isTimed() {
        return timed;
    }

    /** The frame from which the exposure rises. */
    public int start() {
        return start;
    }

    /** The frame at which it saturates, or its last. */
    public int lastRising() {
        return lastRising;
    }

    private void setAsideSpoilt() {
        int last = curve.ramp().frames();
        double[] early = IntStream.range(start, Math.min(last, start + 2 * FEWEST_STEPS + 1))
                .mapToDouble(j -> SampleImage.change(sample, j, j + 1).roughness())
                .filter(roughness -> roughness > 0)
                .toArray();
        double noise = Math.max(
                curve.quantum(), early.length == 0 ? 1 : Spread.of(early).median());
        SpoiltFrames spoilt = new SpoiltFrames(curve, noise);
        Optional<FrameFault> wrap = spoilt.wrap();
        IntStream.range(start, wrap.map(FrameFault::first).orElse(last + 1))
                .forEach(frame -> spoilt.at(frame).ifPresent(this::reject));
        wrap.ifPresent(this::reject);
    }

    private void walk() {
        int[] frames = IntStream.range(start, delays.length)
                .filter(frame -> !Double.isNaN(delays[frame]))
                .toArray();
        List<FrameStep> steps = IntStream.range(1, frames.length)
                .mapToObj(i -> FrameStep.of(sample, frames[i - 1], frames[i]))
                .toList();
        if (steps.size() < FEWEST_STEPS) {
            return;
        }
        StepForecast forecast = new StepForecast(curve, steps);
        timed = forecast.isLit();
        int next = 0;
        while (timed && next < steps.size() - 1 && isBeforeTheLight(steps.get(next), forecast)) {
            start = steps.get(next++).to();
        }
        next = pastSettling(steps, next, forecast);
        while (next < steps.size() && !forecast.hasStalled()) {
            next = take(steps, next, forecast);
        }
        if (next < steps.size()) {
            lastRising = steps.get(next).from();
        }
    }

    /** A step that is low because its second frame is at fault, or was put in, is not. */
    private boolean isBeforeTheLight(FrameStep step, StepForecast forecast) {
        return step.rate() < forecast.rate() / 2
                && forecast.extraFrames(step) == 0
                && !forecast.fits(FrameStep.of(sample, step.from(), Math.min(step.to() + 1, delays.length - 1)));
    }

    /** Passes the first steps as long as they miss by less and less, as they do after a reset. */
    private int pastSettling(List<FrameStep> steps, int first, StepForecast forecast) {
        FrameStep step = steps.get(first);
        if (first + 1 == steps.size() || forecast.fits(step) || rejoins(steps, first, forecast) > first) {
            return first;
        }
        double miss = forecast.excess(step);
        boolean settled =
                Math.abs(forecast.excess(steps.get(first + 1))) < STILL_SETTLING && forecast.fits(steps.get(first + 1));
        if (settled && forecast.extraFrames(step) != 0) {
            return first;
        }
        if (settled && (Math.abs(miss) > GROSS || forecast.roughness(step, step.duration()) > GROSS)) {
            reject(SpoiltFrames.described(sample, step.from(), Math.abs(miss) > 1 ? Flaw.STRAY : Flaw.SCRAMBLED));
            return first + 1;
        }
        int next = first + 1;
        while (next < steps.size()
                && !forecast.fits(steps.get(next))
                && isCalmer(steps.get(next), steps.get(next - 1), forecast)) {
            next++;
        }
        return next;
    }

    private static boolean isCalmer(FrameStep step, FrameStep before, StepForecast forecast) {
        double ratio = forecast.excess(step) / forecast.excess(before);
        return Math.abs(forecast.excess(step)) > 1
                ? ratio > 0 && ratio < 1 && forecast.extraFrames(step) == 0
                : step.change().roughness() < before.change().roughness();
    }

    /** Judges one step, and gives the place of the next to judge. */
    private int take(List<FrameStep> steps, int place, StepForecast forecast) {
        FrameStep step = steps.get(place);
        if (forecast.fits(step)) {
            forecast.follow(step, step.duration());
            return place + 1;
        }
        boolean onLevel = Math.abs(forecast.excess(step)) <= 1;
        int back = rejoins(steps, place, forecast);
        if (back > place) {
            steps.subList(place, back)
                    .forEach(off ->
                            reject(SpoiltFrames.described(sample, off.to(), onLevel ? Flaw.SCRAMBLED : Flaw.STRAY)));
            return back + 1;
        }
        int extra = forecast.extraFrames(step);
        if (extra != 0) {
            double delay = extra * curve.duration(1, 2);
            IntStream.range(step.to(), delays.length).forEach(frame -> delays[frame] += delay);
            if (extra > 0) {
                faults.add(new FrameFault(Flaw.LATE, step.to(), extra));
            }
            forecast.follow(step, step.duration() + delay);
            return place + 1;
        }
        // What is left is saturation, where the ramp falls short and never rises as before, or else a break.
        boolean goesOn = steps.subList(place + 1, steps.size()).stream().anyMatch(forecast::fits);
        boolean fallsShort = timed && forecast.excess(step) <= 1 && !(onLevel && pixelsGain(steps, place));
        if (fillsUp(step.to()) ? !(timed && goesOn) : fallsShort && !goesOn) {
            lastRising = step.from();
        } else {
            faults.add(new FrameFault(breakAt(step, place == steps.size() - 1, forecast), step.to(), 0));
            Arrays.fill(delays, step.to(), delays.length, Double.NaN);
        }
        return steps.size();
    }

    private Flaw breakAt(FrameStep step, boolean last, StepForecast forecast) {
        if (last) {
            return Math.abs(forecast.excess(step)) <= 1 ? Flaw.SCRAMBLED : Flaw.STRAY;
        }
        return timed && step.rate() < 0 && height(step.to()) < 2 * forecast.rate() * step.duration()
                ? Flaw.RESET
                : Flaw.BREAK;
    }

    /** The place of the step after which the ramp is back on the course that it left at {@code place}; else −1. */
    private int rejoins(List<FrameStep> steps, int place, StepForecast forecast) {
        for (int later = place + 1; later < Math.min(steps.size(), place + 1 + LONGEST_DETOUR); later++) {
            FrameStep across = FrameStep.of(
                    sample, steps.get(place).from(), steps.get(later).to());
            // A long step may be rougher, but it must also lack what made the first one so.
            if (forecast.fits(across)
                    && (Math.abs(forecast.excess(steps.get(place))) > 1
                            || across.change().roughness()
                                    < 0.75 * steps.get(place).change().roughness())) {
                return later;
            }
        }
        return -1;
    }

    /** Some readouts store saturation at the far end of their range, so that the ramp seems to leap. */
    private boolean fillsUp(int frame) {
        return sample.railed(frame, Digitizer.PLAIN) > GAINING && sample.ramp().isUnsigned16();
    }

    /** Whether many pixels gain more in a step than the one before lets them. */
    private boolean pixelsGain(List<FrameStep> steps, int place) {
        if (place == 0) {
            return false;
        }
        FrameStep step = steps.get(place);
        FrameStep before = steps.get(place - 1);
        double ratio = step.duration() / before.duration();
        double drift = sample.referencesAbove(step.to(), sample, step.from())
                - ratio * sample.referencesAbove(before.to(), sample, before.from());
        double limit = drift + 3 * before.change().roughness() * Math.hypot(Math.max(1, ratio), ratio);
        return IntStream.range(0, sample.pixels())
                        .filter(p -> sample.signal(p, step.from(), step.to())
                                        - ratio * sample.signal(p, before.from(), before.to())
                                > limit)
                        .count()
                > GAINING * sample.pixels();
    }

    private void reject(FrameFault fault) {
        faults.add(fault);
        Arrays.fill(delays, fault.first(), fault.last() + 1, Double.NaN);
    }
}
