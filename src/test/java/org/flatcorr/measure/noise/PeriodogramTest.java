package org.flatcorr.measure.noise;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class PeriodogramTest {
    /** A moving sum of three impulses has the covariance 3, 2, 1. The length is no power of two. */
    @Test
    void theExpectedPowerIsThatOfTheImpulses() {
        Periodogram periodogram = new Periodogram(21);
        double[] sums = new double[periodogram.bins()];
        for (int impulse = -2; impulse < 21; impulse++) {
            float[] series = new float[21];
            Arrays.fill(series, Math.max(0, impulse), Math.min(21, impulse + 3), 1);
            double[][] transform = periodogram.transform(series, 0, impulse % 2 == 0);
            periodogram.addCross(transform, transform, sums);
        }
        assertArrayEquals(sums, periodogram.expected(lag -> Math.max(0, 3 - lag)), 1e-9);
    }
}
