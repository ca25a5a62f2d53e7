package org.flatcorr.stats;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SpreadTest {
    @Test
    void givesTheCentreAndWidthOfAGaussian() {
        int n = 10_000;
        Spread spread = Spread.of(IntStream.range(0, n)
                .mapToDouble(i -> 7 + 3 * Gaussian.quantile((i + 0.5) / n))
                .toArray());
        assertEquals(7, spread.median(), 1e-9);
        // A quartile is off by up to half a rank, which is 1.6/n standard deviations.
        assertEquals(3, spread.sigma(), 3 * 3.0 / n);
    }

    @Test
    void wildAndUndefinedValuesDoNotMoveIt() {
        assertEquals(
                Spread.of(new double[] {1, 2, 3, 4, 5}),
                Spread.ofFinite(new double[] {1e9, Double.NaN, 2, 4, 3, Double.NEGATIVE_INFINITY, -1e9}));
    }

    @Test
    void isUndefinedWithoutValues() {
        assertEquals(new Spread(Double.NaN, Double.NaN), Spread.ofFinite(new double[] {Double.NaN}));
    }

    @Property(seed = "2", tries = 400)
    void itIsWhatSortingGives(
            @ForAll @IntRange(min = 1, max = 300) int n,
            @ForAll @IntRange(min = 1, max = 500) int distinct,
            @ForAll boolean odd) {
        double[] unusual = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
        Random random = new Random(31L * n + distinct);
        double[] sample = new double[n];
        Arrays.setAll(
                sample,
                i -> odd && random.nextInt(distinct) < 60 ? unusual[random.nextInt(3)] : random.nextInt(distinct) - 3);
        double[] sorted = sample.clone();
        Arrays.sort(sorted);

        assertEquals(
                new Spread(
                        (sorted[(n - 1) / 2] + sorted[n / 2]) / 2,
                        (sorted[n - 1 - n / 4] - sorted[n / 4]) / Spread.QUARTILES_APART),
                Spread.of(sample));
    }
}
