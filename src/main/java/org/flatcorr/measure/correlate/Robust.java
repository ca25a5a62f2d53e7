package org.flatcorr.measure.correlate;

import java.util.Arrays;

/** The median of a sample, and its standard deviation from the median absolute deviation. */
record Robust(double median, double sigma) {
    private static final double MAD_TO_SIGMA = 1.4826;

    /** Of the finite values among the first {@code count}, which it overwrites; NaN if there are none. */
    static Robust of(float[] sample, int count) {
        int finite = 0;
        for (int i = 0; i < count; i++) {
            if (Float.isFinite(sample[i])) {
                sample[finite++] = sample[i];
            }
        }
        if (finite == 0) {
            return new Robust(Double.NaN, Double.NaN);
        }
        Arrays.sort(sample, 0, finite);
        // The deviation of symmetric data is half the range between the quartiles. Half a DN covers integers' steps.
        double deviation = (sample[finite * 3 / 4] - sample[finite / 4]) / 2.0 + 0.5;
        return new Robust(sample[finite / 2], MAD_TO_SIGMA * deviation);
    }
}
