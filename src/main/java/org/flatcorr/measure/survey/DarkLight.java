package org.flatcorr.measure.survey;

import java.util.Arrays;
import org.flatcorr.stats.Spread;

/**
 * The steady light in a dark, which may fall on a part of the array only.
 *
 * @param rate the mean over the array, in DN per frame time, less the drift of the reference pixels
 * @param error what noise and a wandering bias may make of it
 * @param fading whether it was clearly stronger in the first half of the dark, as persistence is
 */
public record DarkLight(double rate, double error, boolean fading) {
    /**
     * Light matters from this share of the flats'. The paper's fits subtract the darks' correlations, and so that share
     * of α. Dark currents are ten times lower, or more.
     */
    private static final double SHARE = 0.005;

    /** Some persistence follows every flat, and only in the first darks. It is reported from this share. */
    private static final double FADING_SHARE = 0.02;

    /** Light fades if it falls below this share of its earlier rate. */
    private static final double FADED = 0.85;

    /** Less than this, in DN per frame time, is a usual dark current, however faint the flats are. */
    private static final double DARK_CURRENT = 1;

    private static final double SIGMAS = 5;

    /** Each row is cut into this many parts, whose medians leave out the hot pixels. */
    private static final int PARTS = 4;

    /** The median of fewer pixels would follow a single cosmic ray. */
    private static final int SMALLEST_PART = 3;

    /** Judges the second half of a dark, where settling and persistence have faded. */
    public static DarkLight of(LightCurve dark) {
        RampSample sample = dark.sample();
        int last = dark.ramp().frames();
        int from = (sample.first() + last) / 2;
        double rate = rate(dark, from, last);
        // A wandering bias takes a random walk, where no reference pixels follow it.
        double noise = dark.noise() * (sample.hasReferences() ? 1 : Math.sqrt(last - from));
        // The first steps are left out of the earlier rate too, since a dark with steady light also settles.
        int settled = (sample.first() + from) / 2;
        return new DarkLight(
                rate, noise / dark.duration(from, last), settled < from && rate < FADED * rate(dark, settled, from));
    }

    private static double rate(LightCurve dark, int from, int to) {
        RampSample sample = dark.sample();
        double[] part = new double[Math.max(Math.min(SMALLEST_PART, sample.pixels()), sample.columns() / PARTS)];
        double[] medians = new double[sample.pixels() / part.length];
        for (int i = 0; i < medians.length; i++) {
            int offset = i * part.length;
            Arrays.setAll(part, p -> sample.signal(offset + p, from, to));
            medians[i] = Spread.ofFinite(part).median();
        }
        double rise = Arrays.stream(medians).filter(Double::isFinite).average().orElse(0);
        return (rise - sample.referencesAbove(to, sample, from)) / dark.duration(from, to);
    }

    /** Whether there is light for certain, and enough to matter beside flats of this rate. */
    public boolean matters(double flatRate) {
        return rate > (fading ? FADING_SHARE : SHARE) * flatRate && rate > Math.max(DARK_CURRENT, SIGMAS * error);
    }
}
