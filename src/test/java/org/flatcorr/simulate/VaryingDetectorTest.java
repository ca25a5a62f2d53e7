package org.flatcorr.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VaryingDetectorTest {
    private static final String QUIET = "border=0 gain=1 bias=0 read-noise=0 dark-current=0 ";

    private static Map<String, Double> truth(Simulation simulation, Region region) {
        return simulation.truth(region).entrySet().stream()
                .collect(Collectors.toMap(entry -> entry.getKey().key(), Map.Entry::getValue));
    }

    /** The array has 100×40 pixels, and the channels are 25 columns or 10 rows wide. */
    @ParameterizedTest
    @CsvSource({
        "vary=gain:x:10, 0, 7, 0.901",
        "vary=gain:x:10, 99, 7, 1.099",
        "vary=gain:y:10, 7, 39, 1.0975",
        "vary=gain:channels:3, 24, 15, 1.015",
        "vary=gain:channels:3, 25, 5, 0.985",
        "vary=gain:channels:3, 50, 15, 1.015",
        "vary=gain:channels:3 fast-axis=y, 0, 10, 0.985",
        "vary=gain:patch:-20, 25, 10, 0.8",
        "vary=gain:patch:-20, 74, 29, 0.8",
        "vary=gain:patch:-20, 24, 10, 1",
        "vary=gain:patch:-20, 74, 30, 1",
        "vary=gain:waves:10, 12, 2, 1.0653281",
        "vary=gain:patch:-20 vary=gain:channels:10, 30, 20, 0.76"
    })
    void eachShapeGivesItsFactorToThePixelAndTheTruth(String words, int x, int y, double factor) {
        String common = QUIET + "size=100x40 channels=4 frames=2 charge-per-frame=40000 beta=0 bfe=none ";
        Simulation simulation = Pixels.simulation(common + words);
        assertEquals(factor, truth(simulation, new Region(x, y, 1, 1)).get("gain"), 1e-6);
        double uniform = Pixels.frame(Pixels.ramp(common), 2)[y][x];
        assertEquals(uniform / factor, Pixels.frame(Pixels.first(simulation), 2)[y][x], 0.5 + 0.5 / factor);
    }

    /**
     * Away from its edge, a patch must be a uniform detector with the patch's value, and the rest one with the nominal
     * value. The runs share their random numbers, so they differ by little more than rounding: 1 DN at most, which is
     * 0.5 DN rms or less. The uniform detectors are checked against the theory in {@link ChargeTest}.
     */
    @ParameterizedTest
    @CsvSource({
        "gain, gain=1, gain=1.5",
        "alpha, alpha-h=4 alpha-v=2, alpha-h=6 alpha-v=3",
        "alpha-d, alpha-d=2, alpha-d=3",
        "beta, beta=2 higher-orders=2e-11, beta=3 higher-orders=3e-11",
        "bfe, bfe-scale=4 sum-a=-1, bfe-scale=6 sum-a=-1",
        "sum-a, sum-a=-1, sum-a=-1.5",
        "nlipc, nlipc-h=2 nlipc-v=1 sum-a=-2, nlipc-h=3 nlipc-v=1.5 sum-a=-2",
        "light, charge-per-frame=2000 nlipc=1 bfe=none, charge-per-frame=3000 nlipc=1 bfe=none"
    })
    void aPatchIsAUniformDetectorWithItsOwnValue(String what, String nominal, String raised) {
        String common = QUIET + "size=128 frames=16 substeps=4 ";
        Simulation varying = Pixels.simulation(common + nominal + " vary=" + what + ":patch:50");
        Simulation outside = Pixels.simulation(common + nominal);
        Simulation inside = Pixels.simulation(common + raised);
        Region centre = new Region(40, 40, 48, 48);
        Region rim = new Region(0, 0, 128, 24);
        assertEquals(0, rmsDifference(varying, inside, centre), 0.5);
        assertEquals(0, rmsDifference(varying, outside, rim), 0.5);
        assertTrue(rmsDifference(varying, outside, centre) > 3, "the patch has no effect");
        assertSameTruth(inside, varying, centre);
        assertSameTruth(outside, varying, rim);
    }

    private static void assertSameTruth(Simulation expected, Simulation found, Region region) {
        Map<String, Double> values = truth(found, region);
        truth(expected, region)
                .forEach((key, value) -> assertEquals(value, values.get(key), 1e-6 * Math.abs(value) + 1e-20, key));
    }

    private static double rmsDifference(Simulation one, Simulation other, Region region) {
        float[][] first = Pixels.frame(Pixels.first(one), 16);
        float[][] second = Pixels.frame(Pixels.first(other), 16);
        double squares = 0;
        for (int y = region.y(); y < region.yEnd(); y++) {
            for (int x = region.x(); x < region.xEnd(); x++) {
                squares += Math.pow(first[y][x] - second[y][x], 2);
            }
        }
        return Math.sqrt(squares / (double) region.area());
    }

    /** Sending charge with each pixel's own α would leave a line of 3% on either side of the step. */
    @Test
    void aStepInTheIpcLeavesAFlatFlat() {
        Ramp ramp = Pixels.ramp(QUIET + "size=8x1024 channels=2 frames=2 charge-per-frame=40000 beta=0 bfe=none"
                + " alpha=4 vary=alpha:channels:80");
        float[][] flat = Pixels.frame(ramp, 2);
        for (int x = 0; x < 8; x++) {
            int column = x;
            double mean = Arrays.stream(flat)
                    .mapToDouble(row -> row[column])
                    .average()
                    .orElseThrow();
            assertEquals(40000, mean, 4 * Math.sqrt(40000.0 / 1024));
        }
    }

    @Test
    void theGainOfARegionIsTheHarmonicMeanOverItsLightSensitivePixels() {
        Simulation simulation = Pixels.simulation("size=32 channels=2 gain=2 vary=gain:channels:50");
        assertEquals(
                16 / (12 / 2.5 + 4 / 1.5),
                truth(simulation, new Region(0, 0, 20, 32)).get("gain"),
                1e-9);
        assertThrows(IllegalArgumentException.class, () -> simulation.truth(new Region(0, 0, 4, 32)));
    }

    @Test
    void thePixelsDoNotDependOnTheThreads() {
        Simulation simulation = Pixels.simulation("size=200x150 channels=4 frames=4 nlipc=0.1 sum-a=-1 alpha-d=0.2"
                + " converter-ripple=3,4000 response-points=0:0,20000:19500,40000:38000"
                + " vary=gain:x:5,alpha:y:9,alpha-d:x:9,beta:waves:9,bfe:waves:30,sum-a:y:9,nlipc:x:9,light:patch:5");
        assertTrue(Arrays.deepEquals(
                Pixels.frame(Pixels.first(simulation.withThreads(1)), 4),
                Pixels.frame(Pixels.first(simulation.withThreads(5)), 4)));
    }
}
