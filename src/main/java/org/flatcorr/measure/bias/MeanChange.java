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

    /** For the elements {@code from} to {@code to}. Both are NaN if all are undefined or at a rail. */
    static MeanChange of(short[] pixels, short[] origin, int from, int to) {
        int[] changes = new int[to - from];
        int defined = 0;
        for (int i = from; i < to; i++) {
            if (pixels[i] != Short.MAX_VALUE && pixels[i] != Short.MIN_VALUE && origin[i] != Short.MAX_VALUE) {
                changes[defined++] = pixels[i] - origin[i];
            }
        }
        double[] sample = new double[Math.min(SPREAD_SAMPLE, defined)];
        for (int k = 0; k < sample.length; k++) {
            sample[k] = changes[k * defined / sample.length];
        }
        Spread rough = Spread.of(sample);
        double centre = rough.median();
        double variance = Double.NaN;
        // The counts added to each reach keep it open where the noise is below one count.
        double reach = 2 * CLIP_SIGMA * rough.sigma() + 2;
        for (int round = 0; round < 2; round++) {
            long sum = 0;
            long squares = 0;
            int count = 0;
            for (int i = 0; i < defined; i++) {
                if (Math.abs(changes[i] - centre) <= reach) {
                    sum += changes[i];
                    squares += (long) changes[i] * changes[i];
                    count++;
                }
            }
            if (count == 0) {
                break;
            }
            centre = (double) sum / count;
            variance = Math.max(0, (double) squares / count - centre * centre);
            reach = CLIP_SIGMA * Math.sqrt(variance) + 1;
        }
        return new MeanChange(centre, variance);
    }

    /** The same for whole arrays. */
    static MeanChange of(short[] pixels, short[] origin) {
        return of(pixels, origin, 0, pixels.length);
    }
}
