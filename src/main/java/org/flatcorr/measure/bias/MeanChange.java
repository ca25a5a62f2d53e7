package org.flatcorr.measure.bias;

import org.flatcorr.stats.Spread;

/**
 * The clipped mean change of some pixels between two frames. Unlike a median of integers it does not move in steps, and
 * it adds up from one interval to the next.
 */
final class MeanChange {
    /** Clipping here loses 6 Gaussian values in 10⁵, and stops hot or telegraphing pixels. */
    private static final double CLIP_SIGMA = 4;

    /** The pixels that give the first, rough limits. Those are twice as wide, so a few will do. */
    private static final int SPREAD_SAMPLE = 31;

    private MeanChange() {}

    /** For the elements {@code from} to {@code to}, in counts. NaN if all are undefined or at a rail. */
    static double of(short[] pixels, short[] origin, int from, int to) {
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
            reach = CLIP_SIGMA * Math.sqrt(Math.max(0, (double) squares / count - centre * centre)) + 1;
        }
        return centre;
    }

    /** The same for whole arrays. */
    static double of(short[] pixels, short[] origin) {
        return of(pixels, origin, 0, pixels.length);
    }
}
