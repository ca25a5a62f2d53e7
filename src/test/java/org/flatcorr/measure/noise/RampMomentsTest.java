package org.flatcorr.measure.noise;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Vectors;
import org.junit.jupiter.api.Test;

class RampMomentsTest {
    private static final ReadPattern UNEVEN = ReadPattern.of(
            new double[] {1}, new double[] {2, 3}, new double[] {5}, new double[] {6, 7, 8, 9}, new double[] {14, 15});

    /** Σe² and Σe·e′ of a ramp that has this value at each read. */
    private static double[] sums(RampMoments moments, DoubleUnaryOperator atRead) {
        double[] ramp = IntStream.rangeClosed(1, UNEVEN.frames())
                .mapToDouble(frame ->
                        Arrays.stream(UNEVEN.reads(frame)).map(atRead).average().orElseThrow())
                .toArray();
        double slope = IntStream.range(0, ramp.length)
                .mapToDouble(k -> moments.slopeWeight(k) * ramp[k])
                .sum();
        double[] sums = new double[2];
        double before = 0;
        for (int k = 0; k < moments.steps(); k++) {
            double residual = ramp[k + 1] - ramp[k] - slope * moments.duration(k);
            sums[0] += residual * residual;
            sums[1] += residual * before;
            before = residual;
        }
        return sums;
    }

    /** The means of quadratic sums are their totals over the independent impulses of the noise. */
    @Test
    void whiteNoiseAndARandomWalkAreToldApartExactly() {
        RampMoments moments = new RampMoments(UNEVEN);
        double[] total = new double[2];
        IntStream.rangeClosed(1, 15).forEach(tick -> {
            Vectors.addScaled(total, sums(moments, read -> read == tick ? 1 : 0), 9);
            Vectors.addScaled(total, sums(moments, read -> read >= tick ? 1 : 0), 2);
        });
        assertEquals(2, moments.walkVariance(total[0], total[1]), 1e-9);
        assertEquals(9, moments.whiteVariance(total[0], 2), 1e-9);
    }
}
