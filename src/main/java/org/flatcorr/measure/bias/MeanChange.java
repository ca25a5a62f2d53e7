package org.flatcorr.measure.bias;

import org.flatcorr.stats.Spread;

/**
 * The clipped mean change of some pixels between two frames, in counts, and the variance about it. Unlike a median of
 * integers it does not move in steps, and it adds up from one interval to the next.
 */
record MeanChange(double mean, double variance) {
    /** Clipping here loses 6 Gaussian values in 10⁵, and stops hot or telegraphing pixels. */
    private static final double CLIP_SIGMA = 4;

    /** The pixels that give the first, rough limits. Those are twice as wide, so a few will do. */
    private static final int SPREAD_SAMPLE = 31;

    /** Of few pixels a quarter are taken, but no fewer than this. */
    private static final int LEAST_SAMPLE = 15;

    /** For the elements {@code from} to {@code to}. Both are NaN if all are undefined or at a rail. */
    static MeanChange of(short[] pixels, short[] origin, int from, int to) {
        int[] changes = new int[to - from];
        int defined = changes(pixels, origin, from, changes);
        double[] sample = new double[Math.min(defined, Math.max(LEAST_SAMPLE, Math.min(SPREAD_SAMPLE, defined / 4)))];
        for (int k = 0; k < sample.length; k++) {
            sample[k] = changes[k * defined / sample.length];
        }
        Spread rough = Spread.of(sample);
        double centre = rough.median();
        double variance = Double.NaN;
        // The counts added to each reach keep it open where the noise is below one count.
        double reach = 2 * CLIP_SIGMA * rough.sigma() + 2;
        for (int round = 0; round < 2; round++) {
            MeanChange inside =
                    within(changes, defined, (int) Math.ceil(centre - reach), (int) Math.floor(centre + reach));
            if (Double.isNaN(inside.mean)) {
                break;
            }
            centre = inside.mean;
            variance = inside.variance;
            reach = CLIP_SIGMA * Math.sqrt(variance) + 1;
        }
        return new MeanChange(centre, variance);
    }

    /** The same for whole arrays. */
    static MeanChange of(short[] pixels, short[] origin) {
        return of(pixels, origin, 0, pixels.length);
    }

    /** Fills the start of {@code changes} with those that are defined, and counts them. */
    private static int changes(short[] pixels, short[] origin, int from, int[] changes) {
        int defined = 0;
        for (int i = from; i < from + changes.length; i++) {
            if (pixels[i] != Short.MAX_VALUE && pixels[i] != Short.MIN_VALUE && origin[i] != Short.MAX_VALUE) {
                changes[defined++] = pixels[i] - origin[i];
            }
        }
        return defined;
    }

    /** Of those of the first {@code n} changes that lie from low to high; NaN if none does. */
    private static MeanChange within(int[] changes, int n, int low, int high) {
        long sum = 0;
        long squares = 0;
        int count = n;
        for (int i = 0; i < n; i++) {
            long change = changes[i];
            if (change < low || change > high) {
                count--;
            } else {
                sum += change;
                squares += change * change;
            }
        }
        double mean = (double) sum / count;
        return new MeanChange(mean, Math.max(0, (double) squares / count - mean * mean));
    }
}
