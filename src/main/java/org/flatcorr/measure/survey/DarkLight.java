package org.flatcorr.measure.survey;

import java.util.Arrays;
import org.flatcorr.stats.Spread;

/**
 * The steady light in a dark, which may fall on a part of the array only.
 *
 * @param rate the mean over the array, in DN per frame time, less the drift of the reference pixels
 * @param error what noise and a wandering bias may make of it
 */
public record DarkLight(double rate, double error) {
    /**
     * Light matters from this share of the flats'. The paper's fits subtract the darks' correlations, and so that share
     * of α. Dark currents are ten times lower, or more.
     */
    private static final double SHARE = 0.005;

    private static final double SIGMAS = 5;

    /** Each row is cut into this many parts, whose medians leave out the hot pixels. */
    private static final int PARTS = 4;

    /** Judges the second half of a dark, where settling and persistence have faded. */
    public static DarkLight of(LightCurve dark) {
        RampSample sample = dark.sample();
        int last = dark.ramp().frames();
        int from = (sample.first() + last) / 2;
        int length = Math.max(1, sample.columns() / PARTS);
        double[] medians = new double[sample.pixels() / length];
        double[] part = new double[length];
        for (int i = 0; i < medians.length; i++) {
            int offset = i * length;
            Arrays.setAll(part, p -> sample.signal(offset + p, from, last));
            medians[i] = Spread.ofFinite(part).median();
        }
        double rise = Arrays.stream(medians).filter(Double::isFinite).average().orElse(0)
                - sample.referencesAbove(last, sample, from);
        // A wandering bias takes a random walk, where no reference pixels follow it.
        double noise = dark.noise() * (sample.hasReferences() ? 1 : Math.sqrt(last - from));
        return new DarkLight(rise / dark.duration(from, last), noise / dark.duration(from, last));
    }

    /** Whether there is light for certain, and enough to matter beside flats of this rate. */
    public boolean matters(double flatRate) {
        return rate > SHARE * flatRate && rate > SIGMAS * error;
    }
}
