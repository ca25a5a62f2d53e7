package org.flatcorr.measure.survey;

import java.util.Arrays;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.stats.Spread;

/**
 * The one rule for saturation, and the frame at which it sets in. A pixel, a tile or a median ramp is saturated when it
 * gains less than 60% of the signal expected of it, and clearly less than noise allows. See "Frames" in
 * docs/ramp-fit.md.
 */
public final class Saturation {
    /**
     * The 60%. A Roman H4RG-10 still has 70% of its first slope at 53,000 DN, and loses the rest within 5,000 DN more.
     */
    private static final double STALLED = 0.6;

    /** A shortfall is clear from this many standard deviations. */
    private static final double SIGMAS = 5;

    /** Saturation has set in when this fraction of the pixels, and two more, fill up within one {@link #SPAN}. */
    private static final double FILLING = 0.01;

    /** The stretch over which filling and bending are judged, as a fraction of the time so far. */
    private static final double SPAN = 0.1;

    /** A knee is a fall of the median slope by this fraction from one span to the next, beyond its trend so far. */
    private static final double KNEE = 0.06;

    /** Pixels with less than this fraction of the median's rate are dead or shaded, and are not judged. */
    private static final double LIT = 0.3;

    /** An early rate is plausible from this fraction of the median's. A lower one may already be saturated. */
    private static final double PLAUSIBLE = 0.8;

    private final LightCurve curve;
    private final RampSample sample;
    private final Digitizer digitizer;
    private final int start;
    private final int frames;
    private final double stepNoise;
    private final int window;

    /** Judges a flat from frame {@code start}, where it begins to rise, to frame {@code frames}. */
    Saturation(LightCurve curve, int start, int frames, Digitizer digitizer) {
        this.curve = curve;
        this.sample = curve.sample();
        this.digitizer = digitizer;
        this.start = start;
        this.frames = frames;
        stepNoise = stepNoise();
        double shortfall = (1 - STALLED) * curve.rate() * time(frames) / Math.max(1, frames - start);
        int needed = (int) Math.ceil(Math.pow(SIGMAS * stepNoise / shortfall, 2));
        window = Math.max(1, Math.min(needed, (frames - start + 1) / 4));
    }

    /** The rise below which something is saturated, given the one expected and the rms noise of their difference. */
    public static double limit(double expected, double noise) {
        return Math.min(STALLED * expected, expected - SIGMAS * noise);
    }

    /** The number of steps over which a single pixel's stall stands out from its noise. */
    int window() {
        return window;
    }

    /** The first frame in which saturation shows; one past the last if there is none. */
    int onset() {
        int filling = whenPixelsFill();
        return Math.min(filling, whenTheMedianBends(filling));
    }

    private double time(int frame) {
        return curve.duration(start, frame);
    }

    /** The noise of one pixel's step, from the change between two steps, which has no fixed pattern. */
    private double stepNoise() {
        if (start + 2 > frames) {
            return 0;
        }
        double ratio = curve.duration(start + 1, start + 2) / curve.duration(start, start + 1);
        double[] changes = new double[sample.pixels()];
        Arrays.setAll(
                changes, p -> sample.signal(p, start + 1, start + 2) - ratio * sample.signal(p, start, start + 1));
        double sigma = Spread.ofFinite(changes).sigma();
        return Double.isNaN(sigma) ? 0 : sigma / Math.sqrt(2);
    }

    /** The frame in which pixels begin to fill up in numbers. Hot pixels and cosmic rays fill theirs one by one. */
    private int whenPixelsFill() {
        int[] filledAt = new int[frames + 2];
        int lit = 0;
        for (int pixel = 0; pixel < sample.pixels(); pixel++) {
            double rate = earlyRate(pixel);
            if (Math.abs(rate) > LIT * curve.rate() && !sample.isRailed(pixel, start, digitizer)) {
                lit++;
                filledAt[firstFullFrame(pixel, rate)]++;
            }
        }
        for (int frame = start + 1; frame <= frames; frame++) {
            int recent = filledAt[frame];
            for (int before = frame - 1; time(before) > (1 - SPAN) * time(frame); before--) {
                recent += filledAt[before];
            }
            if (recent > FILLING * lit + 2) {
                return frame;
            }
        }
        return frames + 1;
    }

    /** The smaller of a pixel's rates in two early stretches, since a cosmic ray may have raised one. */
    private double earlyRate(int pixel) {
        int middle = Math.min(frames, start + Math.max(window, 2));
        int end = Math.min(frames, 2 * middle - start);
        double first = sample.signal(pixel, start, middle) / time(middle);
        double second = end > middle ? sample.signal(pixel, middle, end) / curve.duration(middle, end) : first;
        return second > PLAUSIBLE * curve.rate() ? Math.min(first, second) : first;
    }

    /** The first frame in which a pixel has stalled or is at the converter's rail; one past the last if never. */
    private int firstFullFrame(int pixel, double rate) {
        // The early rate is about as noisy as the rise that it is compared with.
        double noise = stepNoise * Math.sqrt(2.0 * window);
        for (int frame = start + 1; frame <= frames; frame++) {
            int from = Math.max(start, frame - window);
            if (sample.isRailed(pixel, frame, digitizer)
                    || sample.signal(pixel, from, frame) < limit(rate * curve.duration(from, frame), noise)) {
                return frame;
            }
        }
        return frames + 1;
    }

    /**
     * The frame at which the median ramp has stalled, or at which it begins to bend far more sharply than before.
     *
     * @param filling the frame at which pixels fill up. A knee there is theirs, and has no earlier beginning.
     */
    private int whenTheMedianBends(int filling) {
        for (int frame = start + 2; frame <= frames; frame++) {
            int steps = Math.max(1, (int) (SPAN * (frame - start)));
            int spanStart = frame - steps;
            double now = curve.rate(spanStart, frame);
            double before = curve.rate(spanStart - steps, spanStart);
            double noise = 2 * curve.noise() / curve.duration(spanStart, frame);
            double trend = Math.max(0, curve.rate() - before) * curve.duration(spanStart, frame) / time(spanStart);
            // The first steps may be steep from the reset's settling, and make no knee.
            if (spanStart - steps > start + 1 && before - now > KNEE * before + 2 * trend + SIGMAS * noise) {
                return frame + 1 >= filling ? frame : spanStart;
            }
            if (now < limit(curve.rate(), noise)) {
                return frame;
            }
        }
        return frames + 1;
    }
}
