package org.flatcorr.measure.survey;

import org.flatcorr.measure.tile.Digitizer;

/**
 * The stretch of the flats that can be fitted. In the order of time, a ramp has frames before the reset, its
 * {@link #start}, the {@link #first} settled frame, the {@link #last} safe one, and the {@link #onset} of
 * {@link Saturation}. See "Frames" in docs/ramp-fit.md.
 */
public final class UsableFrames {
    /** The fewest frames that the ramp fit takes. */
    public static final int FEWEST = 5;

    /** From this many frames on the first is left out, since the read after a reset is often disturbed. */
    private static final int PLENTY = 12;

    /** An early step that is this fraction off those after it is left out. The ramp fit handles a smaller anomaly. */
    private static final double UNSETTLED = 0.05;

    private static final int MOST_UNSETTLED_STEPS = 3;

    /** The range ends this fraction of the time before saturation, since the brightest pixels fill up earlier. */
    private static final double MARGIN = 0.07;

    /** A step counts as low or unsettled only beyond this many standard deviations of its noise. */
    private static final double SIGMAS = 5;

    private final LightCurve curve;
    private final int frames;
    private final int start;
    private final int onset;

    /** Whether the start is the first read after the reset or the light, and not one after a spoilt frame. */
    private final boolean fresh;

    /** The last frame that keeps the whole margin to saturation. */
    private final int safe;

    /** Judges the brightest flat from {@code firstFrame}, the first from the reset on, to frame {@code frames}. */
    public UsableFrames(LightCurve curve, int frames, int firstFrame, Digitizer digitizer) {
        this.curve = curve;
        this.frames = frames;
        start = firstRisingFrame(Math.max(curve.sample().first(), firstFrame));
        fresh = start > curve.sample().first() || start <= Math.max(1, firstFrame);
        Saturation saturation = new Saturation(curve, start, frames, digitizer);
        onset = saturation.onset();
        safe = saturates() ? lastSafeFrame(saturation.window()) : frames;
    }

    /** The first frame from which the flats rise. */
    public int start() {
        return start;
    }

    /** The first frame of the ramp fit. */
    public int first() {
        int frame = start;
        while (frame + PLENTY / 2 <= safe && frame < start + MOST_UNSETTLED_STEPS && isUnsettled(frame)) {
            frame++;
        }
        return Math.max(frame, fresh && safe - start + 1 >= PLENTY ? start + 1 : start);
    }

    /** The last frame to use, giving up the margin to saturation as far as {@code needed} frames demand. */
    public int last(int needed) {
        return Math.max(safe, Math.min(start + needed - 1, onset - 1));
    }

    /** Whether saturation sets in before the flats end. */
    public boolean saturates() {
        return onset <= frames;
    }

    /** The first frame in which saturation shows; one past the last if there is none. */
    public int onset() {
        return onset;
    }

    private int firstRisingFrame(int from) {
        int frame = from;
        while (frame + 2 <= frames && curve.rate(frame, frame + 1) < curve.rate() / 2 - allowance(frame)) {
            frame++;
        }
        return frame;
    }

    /** A stall is noticed up to {@code window} steps after it began, so those are left out as well as the margin. */
    private int lastSafeFrame(int window) {
        double latest = (1 - MARGIN) * curve.duration(start, onset);
        int frame = onset - 1;
        while (frame > start && (frame >= onset - window || curve.duration(start, frame) > latest)) {
            frame--;
        }
        return frame;
    }

    /** Whether the step from this frame differs from the next three by more than their trend and noise explain. */
    private boolean isUnsettled(int frame) {
        double later = curve.medianRate(frame + 1, frame + 4);
        double trend = Math.abs(curve.rate(frame + 1, frame + 2) - curve.rate(frame + 3, frame + 4));
        return Math.abs(curve.rate(frame, frame + 1) - later) > UNSETTLED * later + 2 * trend + allowance(frame);
    }

    /** What noise may do to the rate of the step from this frame, in DN per frame time. */
    private double allowance(int frame) {
        return SIGMAS * curve.noise() / curve.duration(frame, frame + 1);
    }
}
