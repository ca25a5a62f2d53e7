package org.flatcorr.measure.survey;

import java.util.stream.IntStream;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.stats.Spread;

/**
 * The stretch of the flats that can be fitted: after the reset has settled, and before saturation sets in.
 */
public final class UsableFrames {
    /** The fewest frames that the ramp fit takes. */
    public static final int FEWEST = 5;

    /** From this many frames on the first is left out, since the read after a reset is often disturbed. */
    private static final int PLENTY = 12;

    /** An early step that is this fraction off those after it has not settled. */
    private static final double UNSETTLED = 0.05;

    /** Saturation has set in when this fraction of the pixels fills up within {@link #SPAN} of the time so far. */
    private static final double FILLING = 0.01;

    private static final double SPAN = 0.1;

    /** The range ends this fraction of the time before that. */
    private static final double MARGIN = 0.07;

    /** A pixel that gains less than this fraction of its early rate is full. */
    private static final double STALLED = 0.6;

    /** No polynomial is trusted once the slope is down to this fraction, or falls by {@link #KNEE} within a span. */
    private static final double FLATTENED = 0.65;

    private static final double KNEE = 0.06;
    private static final double SIGMAS = 5;

    private final LightCurve curve;
    private final RampSample sample;
    private final int frames;
    private final int start;
    private final int settled;
    private final int onset;
    private final int safe;

    /** Judges the first {@code frames} frames of the brightest flat. */
    public UsableFrames(LightCurve curve, int frames, int resetFrame, Digitizer digitizer) {
        this.curve = curve;
        this.sample = curve.sample();
        this.frames = frames;
        int frame = Math.max(1, resetFrame);
        while (frame + 2 <= frames && isDark(frame)) {
            frame++;
        }
        start = frame;
        int window = window();
        onset = Math.min(filling(window, digitizer), flattening());
        int end = onset - 1;
        while (onset <= frames && end > start && (end > onset - window - 1 || time(end) > (1 - MARGIN) * time(onset))) {
            end--;
        }
        safe = end;
        while (frame + PLENTY / 2 <= safe && frame < start + 3 && isUnsettled(frame)) {
            frame++;
        }
        settled = Math.max(frame, safe - start + 1 >= PLENTY ? start + 1 : start);
    }

    /** The first frame from which the flats rise. */
    public int start() {
        return start;
    }

    /** Whether saturation sets in before the flats end. */
    public boolean saturates() {
        return onset <= frames;
    }

    /** The first frame in which saturation shows; one past the last if there is none. */
    public int onset() {
        return onset;
    }

    /** The last frame to use, giving up the margin to saturation as far as {@code needed} frames demand. */
    public int last(int needed) {
        return Math.max(safe, Math.min(start + needed - 1, onset - 1));
    }

    /** The first frame of the ramp fit. */
    public int first() {
        return settled;
    }

    private double time(int frame) {
        return curve.duration(start, frame);
    }

    private boolean isDark(int step) {
        double expected = curve.rate() * curve.duration(step, step + 1);
        return curve.rate(step, step + 1) * curve.duration(step, step + 1) < expected / 2 - SIGMAS * curve.noise();
    }

    private boolean isUnsettled(int step) {
        double later = curve.medianRate(step + 1, step + 4);
        double trend = Math.abs(curve.rate(step + 1, step + 2) - curve.rate(step + 3, step + 4));
        return Math.abs(curve.rate(step, step + 1) - later)
                > UNSETTLED * later + 2 * trend + SIGMAS * curve.noise() / curve.duration(step, step + 1);
    }

    /** The number of steps over which a single pixel's stall stands out from its noise. */
    private int window() {
        double signal = (1 - STALLED) * curve.rate() * time(frames) / Math.max(1, frames - start);
        double steps = Math.pow(SIGMAS * pixelNoise() / signal, 2);
        return Math.max(1, Math.min((int) Math.ceil(steps), (frames - start + 1) / 4));
    }

    /** The noise of one pixel's step, from the change between two steps, which has no fixed pattern. */
    private double pixelNoise() {
        if (start + 2 > frames) {
            return 0;
        }
        double ratio = curve.duration(start + 1, start + 2) / curve.duration(start, start + 1);
        double[] changes = IntStream.range(0, sample.pixels())
                .mapToDouble(p -> sample.signal(p, start + 1, start + 2) - ratio * sample.signal(p, start, start + 1))
                .filter(Double::isFinite)
                .toArray();
        return changes.length == 0 ? 0 : Spread.of(changes).sigma() / Math.sqrt(2);
    }

    /** The frame in which pixels begin to fill up in numbers. Hot pixels and cosmic rays fill theirs one by one. */
    private int filling(int window, Digitizer digitizer) {
        int early = Math.min(frames, start + Math.max(window, 2));
        double noise = (SIGMAS - 2) * pixelNoise() * Math.sqrt(window);
        int[] filled = new int[frames + 1];
        int lit = 0;
        for (int pixel = 0; pixel < sample.pixels(); pixel++) {
            // The smaller of two early rates, since a cosmic ray may have raised one.
            double rate = sample.signal(pixel, start, early) / time(early);
            int next = Math.min(frames, 2 * early - start);
            double later = next > early ? sample.signal(pixel, early, next) / curve.duration(early, next) : rate;
            rate = later > 0.8 * curve.rate() ? Math.min(rate, later) : rate;
            if (!(Math.abs(rate) > 0.3 * curve.rate()) || sample.isRailed(pixel, start, digitizer)) {
                continue;
            }
            lit++;
            for (int frame = start + 1; frame <= frames; frame++) {
                int from = Math.max(start, frame - window);
                double expected = rate * curve.duration(from, frame);
                if (sample.isRailed(pixel, frame, digitizer)
                        || sample.signal(pixel, from, frame) < STALLED * expected - noise) {
                    filled[frame]++;
                    break;
                }
            }
        }
        for (int frame = start + 1; frame <= frames; frame++) {
            int recent = filled[frame];
            for (int before = frame - 1; time(before) > (1 - SPAN) * time(frame); before--) {
                recent += filled[before];
            }
            if (recent > FILLING * lit + 2) {
                return frame;
            }
        }
        return frames + 1;
    }

    /** The frame at which the median ramp has flattened, or bends far more sharply than it did before. */
    private int flattening() {
        for (int frame = start + 2; frame <= frames; frame++) {
            int steps = Math.max(1, (int) (SPAN * (frame - start)));
            double now = curve.rate(frame - steps, frame);
            double before = curve.rate(frame - 2 * steps, frame - steps);
            double noise = 2 * SIGMAS * curve.noise() / curve.duration(frame - steps, frame);
            double usual =
                    Math.max(0, curve.rate() - before) * curve.duration(frame - steps, frame) / time(frame - steps);
            // The first steps may be steep from the reset's settling, and make no knee.
            boolean knee = frame - 2 * steps > start + 1 && before - now > KNEE * before + 2 * usual + noise;
            if (knee) {
return frame - steps;
}
if (now < FLATTENED * curve.rate() - noise) {
                return frame;
            }
        }
        return frames + 1;
    }
}
