package org.flatcorr.stats;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The median of a small sample, and its standard deviation as the quartiles give it. */
public record Spread(double median, double sigma) {
    private static final double QUARTILES_APART = 1.349;

    /** Sorts {@code sample}. Both numbers are NaN for an empty one. */
    public static Spread of(double[] sample) {
        int n = sample.length;
        if (n == 0) {
            return new Spread(Double.NaN, Double.NaN);
        }
        Arrays.sort(sample);
        return new Spread(
                (sample[(n - 1) / 2] + sample[n / 2]) / 2, (sample[n - 1 - n / 4] - sample[n / 4]) / QUARTILES_APART);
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
