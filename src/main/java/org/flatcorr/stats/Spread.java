package org.flatcorr.stats;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The median of a small sample, and its robust standard deviation: the range between the quartiles over 1.349, as in
 * Hirata &amp; Choi 2020, section 5.1. Up to a quarter of the values on either side may be wild.
 *
 * <p>The quartiles are values of the sample, so for integers the standard deviation moves in steps. It is 0 if the
 * middle half of the values are equal.
 */
public record Spread(double median, double sigma) {
    /** The standard deviations between the quartiles of a Gaussian. */
    public static final double QUARTILES_APART = 1.349;

    /** Reorders {@code sample}. Both numbers are NaN for an empty one. */
    public static Spread of(double[] sample) {
        int n = sample.length;
        if (n == 0) {
            return new Spread(Double.NaN, Double.NaN);
        }
        int numbers = Ranks.numbersFirst(sample);
        int half = Math.min(n / 2, numbers);
        Ranks.settle(sample, 0, numbers, n / 2);
        Ranks.settle(sample, half + 1, numbers, n - 1 - n / 4);
        Ranks.settle(sample, 0, half, n / 4);
        Ranks.settle(sample, n / 4 + 1, half, (n - 1) / 2);
        return new Spread(
                (sample[(n - 1) / 2] + sample[n / 2]) / 2, (sample[n - 1 - n / 4] - sample[n / 4]) / QUARTILES_APART);
    }

    /** The spread of those of {@code values} that are finite; NaN if none is. It leaves the array as it is. */
    public static Spread ofFinite(double[] values) {
        double[] finite = new double[values.length];
        int count = 0;
        for (double value : values) {
            if (Double.isFinite(value)) {
                finite[count++] = value;
            }
        }
        return of(Arrays.copyOf(finite, count));
    }

    /** The spread of {@code value} at each of {@code pixels}. */
    public static Spread over(int[] pixels, IntToDoubleFunction value) {
        double[] sample = new double[pixels.length];
        for (int i = 0; i < sample.length; i++) {
            sample[i] = value.applyAsDouble(pixels[i]);
        }
        return of(sample);
    }
}
