package org.flatcorr.measure.reset;

import java.util.Arrays;
import org.flatcorr.stats.Gaussian;

/**
 * The standard deviation of noise about zero, from a quantile of its sizes. The quantile comes from a histogram with 32
 * bins to an octave, which is good to 2% and needs no sorting. An instance is for one thread.
 */
final class RobustNoise {
    /** A float's bits without these last ones are its bin. */
    private static final int DROPPED_BITS = 18;

    private final int[] counts = new int[1 << (Integer.SIZE - 1 - DROPPED_BITS)];

    /** The estimate from the first {@code count} values, of which a share {@code sound} or more must be noise. NaN is left out. */
    double sigma(float[] values, int count, double sound) {
        Arrays.fill(counts, 0);
        int defined = fill(values, count);
        int bin = 0;
        for (int below = counts[0]; below < sound * defined; below += counts[bin]) {
            bin++;
        }
        double size = Float.intBitsToFloat(bin << DROPPED_BITS | 1 << (DROPPED_BITS - 1));
        return defined == 0 ? Double.NaN : size / Gaussian.quantile((1 + sound) / 2);
    }

    private int fill(float[] values, int count) {
        int defined = 0;
        for (int i = 0; i < count; i++) {
            if (!Float.isNaN(values[i])) {
                counts[Float.floatToRawIntBits(Math.abs(values[i])) >> DROPPED_BITS]++;
                defined++;
            }
        }
        return defined;
    }
}
