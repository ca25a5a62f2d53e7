package org.flatcorr.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.flatcorr.ramp.Geometry.Axis;
import org.flatcorr.result.Result;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.MapSharing;
import org.flatcorr.result.section.diagnostics.NoisyMaps;
import org.junit.jupiter.api.Test;

class MapNoiseTest {
    private static NoisyMaps maps(double stated) {
        return new NoisyMaps(Axis.X, 16, 16, 16, stated);
    }

    private static MapNoise of(Result result) {
        return MapNoise.of(result, result.column(Quantities.GAIN)).orElseThrow();
    }

    @Test
    void noiseAloneIsNoStructure() {
        assertTrue(IntStream.range(0, 90)
                .noneMatch(seed -> of(maps(seed % 3).of((x, y) -> 0, seed)).hasStructure()));
    }

    @Test
    void aGradientIsSeenWithoutErrorsAndUnderErrorsThatAllShare() {
        for (double stated : new double[] {0, 1, 10}) {
            NoisyMaps maps = maps(stated);
            MapNoise noise = of(maps.of((x, y) -> 2.5 * maps.noise() * y, 1));
            assertTrue(noise.hasStructure());
            // 240 differences give the noise to 6%.
            assertEquals(1, noise.noise() / (2 * maps.noise()), 0.2);
        }
    }

    @Test
    void scatterBeyondTheErrorsIsStructure() {
        assertTrue(of(maps(0.6).of((x, y) -> 0, 1)).finding().contains("structure of"));
    }

    @Test
    void anErrorThatAChannelInheritsIsNoStructure() {
        NoisyMaps maps = maps(Math.sqrt(1.5));
        double[] inherited = new Random(1).doubles(16, -1.2, 1.2).toArray();
        Result result = maps.of((x, y) -> maps.noise() * inherited[(int) (16 * x)], 1);
        assertTrue(of(result).hasStructure());
        MapSharing sharing =
                new MapSharing(List.of(new MapSharing.Tested("sum_a", 9, Optional.of("each output channel"))));
        assertFalse(of(result.with(sharing)).hasStructure());
    }

    @Test
    void theHistogramAccountsForEverySuperPixel() {
        Result result = maps(1).of((x, y) -> x < 1 / 16.0 && y < 1 / 16.0 ? 100 : 0, 1);
        Chart chart = ReportCharts.histograms(result).get(0);
        assertEquals(255, Arrays.stream(chart.series().get(0).y()).sum());
        assertTrue(chart.caption().contains("1 of 256"), chart.caption());
    }
}
