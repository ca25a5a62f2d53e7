package org.flatcorr.stats;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class WeightedMeanTest {
    private static Estimate fromScatter(double[] weights, double... values) {
        return new WeightedMean(weights).fromScatter(i -> values[i]);
    }

    @Test
    void equalWeightsGiveTheStandardErrorOfTheMean() {
        Estimate mean = fromScatter(new double[] {5, 5, 5, 5}, 1, 2, Double.NaN, 6);
        assertEquals(3, mean.value(), 1e-12);
        assertEquals(Math.sqrt((4 + 1 + 9) / 2.0 / 3), mean.error(), 1e-12);
    }

    @Test
    void unequalWeightsEnterTheErrorSquared() {
        Estimate mean = fromScatter(new double[] {1, 3}, 0, 4);
        assertEquals(3, mean.value(), 1e-12);
        assertEquals(Math.sqrt(2 * (Math.pow(0.25 * 3, 2) + Math.pow(0.75 * 1, 2))), mean.error(), 1e-12);
    }

    @Test
    void oneValueHasNoError() {
        assertEquals(new Estimate(4, Double.NaN), fromScatter(new double[] {1, 1}, 4, Double.NaN));
    }
}
