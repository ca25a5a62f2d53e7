package org.flatcorr.model.theory;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.junit.jupiter.api.Test;

class PairKernelTest {
    @Test
    void theSeparationsAreThoseOfTwoElectronsThatDiffuse() {
        double xx = 0.2;
        double yy = 0.08;
        double xy = 0.07;
        int pairs = 400_000;
        Random random = new Random(1);
        Map<Lag, Integer> counts = new HashMap<>();
        for (int i = 0; i < pairs; i++) {
            double x = random.nextDouble();
            double y = random.nextDouble();
            int[] apart = new int[2];
            for (int sign : new int[] {1, -1}) {
                double dx = Math.sqrt(xx) * random.nextGaussian();
                double dy = dx * xy / xx + Math.sqrt(yy - xy * xy / xx) * random.nextGaussian();
                apart[0] += sign * (int) Math.floor(x + dx);
                apart[1] += sign * (int) Math.floor(y + dy);
            }
            counts.merge(new Lag(apart[0], apart[1]), 1, Integer::sum);
        }
        Kernel chances = PairKernel.separations(xx, yy, xy);
        for (Lag lag : Lag.MEASURED) {
            double expected = pairs * chances.at(lag);
            assertEquals(expected, counts.getOrDefault(lag, 0), 4 * Math.sqrt(expected + 1), lag.toString());
        }
    }

    @Test
    void aNarrowDiffusionCrossesAnEdgeAsItsWidth() {
        // Along one axis the chance of the next pixel is the mean of max(0, X), which is sqrt(2C/2π).
        double next = Math.sqrt(1e-4 / Math.PI);
        Kernel chances = PairKernel.separations(1e-4, 1e-4, 0);
        assertEquals(next * (1 - 2 * next), chances.at(1, 0), 1e-9);
        assertEquals(next * (1 - 2 * next), chances.at(0, -1), 1e-9);
        assertEquals(1, chances.sum(), 1e-9);
    }
}
