package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.base.Progress;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.MapSharing;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;
import org.junit.jupiter.api.Test;

/** Maps that share what does not vary, on 256 super-pixels of 32×32. */
class SharedMapsTest {
    private static final String DETECTOR = "size=512 frames=22 charge-per-frame=2200 flats=4 darks=2 ";
    private static final int CELLS = 256;

    /** A super-pixel of 128×128 has 4 times less noise than these. */
    private static final double TO_FULL_SIZE = 0.25;

    private static Result run(Simulation simulation) {
        return Trial.run(simulation.exposures(Progress.SILENT), "grid=16x16");
    }

    private static Optional<String> sharedOver(Result result, String key) {
        return result.section(MapSharing.KIND).orElseThrow().entries().stream()
                .filter(entry -> entry.key().equals(key))
                .findFirst()
                .orElseThrow()
                .sharedOver();
    }

    /** The map is unbiased, has honest errors, and shows the whole of the true variation. */
    private static void assertFollows(Simulation simulation, Result result, Quantity quantity) {
        Column map = result.column(quantity);
        double[] truth = new double[CELLS];
        Arrays.setAll(
                truth,
                i -> simulation
                        .truth(result.grid()
                                .cell(i)
                                .intersect(simulation.geometry().active()))
                        .get(quantity));
        double mean = StatUtils.mean(truth);
        double[] pulls = new double[CELLS];
        double[] pattern = new double[CELLS];
        Arrays.setAll(pulls, i -> (map.values()[i] - truth[i]) / map.errors()[i]);
        Arrays.setAll(pattern, i -> (truth[i] - mean) / map.errors()[i]);
        // The super-pixels share the error of what they share, which is at most the detector's.
        assertEquals(
                0, StatUtils.mean(pulls), 4 * map.detector().error() / StatUtils.mean(map.errors()), quantity.key());
        assertEquals(1, Math.sqrt(StatUtils.variance(pulls)), 0.15, quantity.key());
        double strength = Math.sqrt(StatUtils.sumSq(pattern));
        if (strength > 1) {
            assertTrue(strength > 5, quantity.key() + " varies by only " + strength + " sigma");
            assertEquals(0, Vectors.dot(pulls, pattern) / strength, 3, "the blur of " + quantity.key());
        }
    }

    @Test
    void aUniformDetectorSharesAndItsMapsAreQuiet() {
        Simulation simulation = Trial.simulation(DETECTOR);
        Result result = run(simulation);
        for (String key : List.of("sum_a", "nlipc_h", "nlipc_v", "alpha_d")) {
            assertEquals(Optional.of("the detector"), sharedOver(result, key));
            assertFollows(simulation, result, Quantities.byKey(key).orElseThrow());
        }
        assertFollows(simulation, result, Quantities.GAIN);
        assertFollows(simulation, result, Quantities.ALPHA_H);
        assertTrue(TO_FULL_SIZE
                        * Spread.ofFinite(result.column(Quantities.GAIN).errors())
                                .median()
                < 0.0055 * 2.06);
        assertTrue(TO_FULL_SIZE
                        * Spread.ofFinite(result.column(Quantities.ALPHA_H).errors())
                                .median()
                < 0.085);
    }

    @Test
    void aStepInGainAPatchOfIpcAndAVaryingKernelComeBack() {
        Simulation simulation =
                Trial.simulation(DETECTOR + "channels=4 bfe-scale=3 vary=gain:channels:3,alpha:patch:30,bfe:waves:30");
        Result result = run(simulation);
        Stream.of(Quantities.GAIN, Quantities.ALPHA_H, Quantities.ALPHA_V, Quantities.BFE.at(0, 0))
                .forEach(quantity -> assertFollows(simulation, result, quantity));
    }

    @Test
    void whatVariesIsNotSharedOverTheDetector() {
        Simulation simulation = Trial.simulation(DETECTOR + "sum-a=-1.5 vary=sum-a:x:90");
        Result result = run(simulation);
        assertNotEquals(Optional.of("the detector"), sharedOver(result, "sum_a"));
        assertEquals(Optional.of("the detector"), sharedOver(result, "nlipc_h"));
        assertFollows(simulation, result, Quantities.SUM_A);
        assertFollows(simulation, result, Quantities.GAIN);
    }
}
