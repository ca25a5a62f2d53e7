package org.flatcorr.analysis.linearity;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.LinearityQuantities;
import org.flatcorr.result.section.linearity.LinearityFlag;
import org.flatcorr.result.section.linearity.LinearityPlanes;
import org.flatcorr.result.section.linearity.PixelLinearity;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.junit.jupiter.api.Test;

/**
 * N flats that reach Q electrons give a pixel's bend an error that moves its ramp off a line by about 0.4/√(N·Q) of the range:
 * 0.018% for 60 flats of 90,000 e. Limits for the worst pixel are 5 of those or more.
 */
class LinearityRunTest {
    private static Result run(List<Ramp> flats, List<Ramp> darks) {
        return run(flats, darks, OptionValues.NONE);
    }

    private static Result run(List<Ramp> flats, List<Ramp> darks, OptionValues values) {
        return LinearityRun.run(new Exposures(flats, darks, PixelMask.NONE), values, Progress.SILENT, warning -> {});
    }

    private static PixelLinearity found(Result result) {
        return result.section(PixelLinearity.KIND).orElseThrow();
    }

    private static List<Ramp> both(List<Ramp> some, List<Ramp> others) {
        return Stream.concat(some.stream(), others.stream()).toList();
    }

    private static boolean warns(Result result, String words) {
        return result.warnings().stream().anyMatch(warning -> warning.contains(words));
    }

    @Test
    void curvesThatDifferByTenPerCentEachComeOutStraight() {
        ToyDetector toy = new ToyDetector(10, 5, 0.1, 1);
        toy.cosmicRays = 0.002;
        Result result = run(toy.ramps(80, 2200, 22), toy.ramps(8, 0, 4));
        PixelLinearity found = found(result);
        assertEquals(List.of(), result.warnings());
        assertEquals(0, toy.worst(found), 0.001);
        for (int p = 0; p < 50; p++) {
            assertTrue(found.has(p % 10, p / 10, LinearityFlag.UNSATURATED));
            assertTrue(Float.isNaN(found.planes().saturation()[p]));
            assertEquals(toy.bias[p], found.planes().bias()[p], 35);
        }
        Stream.of(found.planes().terms()).forEach(term -> Arrays.fill(term, 0));
        assertTrue(toy.worst(found) > 0.002, "the shared curve alone must not do");
    }

    @Test
    void termsAreShrunkAsFarAsThePixelsAreAlike() {
        ToyDetector alike = new ToyDetector(32, 32, 0, 2);
        // A free bend would leave the worst of these pixels about 0.3% off.
        assertEquals(0, alike.worst(found(run(alike.ramps(3, 3000, 15), alike.ramps(3, 0, 4)))), 0.001);

        ToyDetector toy = new ToyDetector(32, 32, 0.1, 3);
        Result result = run(toy.ramps(3, 3000, 15), toy.ramps(3, 0, 4));
        PixelLinearity found = found(result);
        double[] pulls = IntStream.range(0, 1024)
                .mapToDouble(p -> {
                    double origin = found.linearize(p % 32, p / 32, toy.raw(p, 0));
                    double top = found.linearize(p % 32, p / 32, toy.raw(p, 44000));
                    return 100 * ((top - origin) / 44000 - 1) / found.planes().error()[p];
                })
                .toArray();
        assertEquals(1, Math.sqrt(StatUtils.variance(pulls)), 0.15);
        double signal = result.estimate(LinearityQuantities.QUOTED_SIGNAL).value();
        double loss = 50 * (1 - Math.sqrt(1 - 4 * ToyDetector.BETA * signal));
        assertEquals(0, result.estimate(LinearityQuantities.NONLINEARITY).pull(loss), 3);
        assertEquals(0.1 * loss, result.estimate(LinearityQuantities.SCATTER).value(), 0.02 * loss);
    }

    @Test
    void eachPixelGetsItsOwnWellOrAFlag() {
        ToyDetector toy = new ToyDetector(50, 1, 0.1, 4);
        toy.fillAt(45000, 0.05);
        toy.response[0] = 0;
        toy.darkRate[1] = 500;
        toy.darkRate[2] = 50000;
        toy.well[3] = 1e9;
        PixelLinearity found = found(run(toy.ramps(60, 2500, 23), toy.ramps(4, 0, 4)));
        assertTrue(found.has(0, 0, LinearityFlag.DEAD) && found.has(0, 0, LinearityFlag.NOT_FITTED));
        assertTrue(found.has(1, 0, LinearityFlag.HOT) && !found.has(1, 0, LinearityFlag.NOT_FITTED));
        assertTrue(found.has(2, 0, LinearityFlag.NOT_FITTED) && !found.isInRange(2, 0, 3000));
        assertTrue(found.has(3, 0, LinearityFlag.UNSATURATED));
        for (int p = 4; p < 50; p++) {
            double full = toy.raw(p, 1e6);
            // It is the highest of the noisy reads.
            assertEquals(full + 40, found.planes().saturation()[p], 50);
            assertTrue(!found.isInRange(p, 0, full) && found.isInRange(p, 0, full - 1500), "pixel " + p);
        }
        assertEquals(0, toy.worst(found), 0.001);
    }

    @Test
    void saturationStoredAsZeroEndsTheRamp() {
        ToyDetector toy = new ToyDetector(10, 5, 0.1, 5);
        toy.fillAt(45000, 0.05);
        toy.saturatesToZero = true;
        Result result = run(toy.ramps(60, 2500, 24), toy.ramps(4, 0, 4));
        PixelLinearity found = found(result);
        assertEquals(List.of(), result.warnings());
        for (int p = 0; p < 50; p++) {
            assertEquals(toy.raw(p, 1e6) - 450, found.planes().saturation()[p], 500);
        }
        assertEquals(0, toy.worst(found), 0.001);
    }

    @Test
    void theRangeEndsBelowAKneeThatTheTermsCannotFollow() {
        ToyDetector toy = new ToyDetector(16, 16, 0.1, 6);
        toy.fillAt(45000, 0.05);
        toy.knee = 20;
        PixelLinearity found = found(run(toy.ramps(16, 1800, 32), toy.ramps(4, 0, 4)));
        assertEquals(0, toy.worst(found), 0.01);
        for (int p = 0; p < 256; p++) {
            assertTrue(found.isInRange(p % 16, p / 16, toy.raw(p, 0.7 * toy.well[p])), "pixel " + p);
        }
    }

    @Test
    void fallingValuesInUnevenGroupsWithAWanderingBias() {
        ToyDetector toy = new ToyDetector(18, 12, 0.1, 7);
        toy.descending = true;
        toy.border = 4;
        toy.wander = 100;
        ReadPattern groups = ReadPattern.of(IntStream.rangeClosed(1, 7)
                .mapToObj(k -> IntStream.rangeClosed(k * (k - 1) / 2 + 1, k * (k + 1) / 2)
                        .asDoubleStream()
                        .toArray())
                .toArray(double[][]::new));
        List<Ramp> flats = toy.ramps(60, 2000, groups);
        toy.wander = 0;
        PixelLinearity found = found(run(flats, toy.ramps(4, 0, groups)));
        assertEquals(0, toy.worst(found), 0.001);
        assertTrue(found.has(0, 0, LinearityFlag.LEFT_OUT));

        float[] row = new float[20];
        Arrays.fill(row, 30000);
        found.linearizeRow(5, row, 2);
        for (int x = 0; x < 18; x++) {
            assertEquals((float) found.linearize(x, 5, 30000), row[x + 2]);
            for (double raw = 0; raw < 66000; raw += 997) {
                assertEquals(raw, found.raw(x, 5, found.linearize(x, 5, raw)), 1e-6);
                assertTrue(found.linearize(x, 5, raw) > found.linearize(x, 5, raw + 1));
            }
        }
    }

    @Test
    void levelsOfAnyLengthAgreeUnlessTheLampDrifts() {
        for (double drift : new double[] {0, 2e-4}) {
            ToyDetector toy = new ToyDetector(16, 16, 0.1, 8);
            toy.drift = drift;
            Result result = run(both(toy.ramps(6, 3000, 16), toy.ramps(4, 700, 60)), toy.ramps(3, 0, 4));
            assertEquals(0, result.estimate(LinearityQuantities.DRIFT).pull(100 * 60 * drift), 3);
            assertEquals(
                    drift > 0,
                    warns(result, "The lamp levels disagree"),
                    result.warnings().toString());
        }
    }

    @Test
    void withoutDarksTheFlatsGiveTheBiasOnAnyNumberOfThreads() {
        ToyDetector toy = new ToyDetector(12, 12, 0.1, 9);
        List<Ramp> flats = both(toy.ramps(3, 3000, 16), toy.ramps(3, 300, 10));
        Result result = run(flats, List.of(), OptionValues.NONE.with(AnalysisOptions.THREADS, 1));
        assertTrue(warns(result, "There is no dark"));
        LinearityPlanes planes = found(result).planes();
        for (int p = 0; p < 144; p++) {
            assertEquals(toy.bias[p], planes.bias()[p], 80);
        }
        LinearityPlanes again = found(run(flats, List.of(), OptionValues.NONE.with(AnalysisOptions.THREADS, 3)))
                .planes();
        assertArrayEquals(planes.terms(), again.terms());
        assertArrayEquals(planes.limit(), again.limit());
    }

    @Test
    void badSetsGetTheirCause() {
        ToyDetector toy = new ToyDetector(10, 5, 0, 10);
        List<Ramp> flats = toy.ramps(2, 2000, 12);
        List<Ramp> darks = toy.ramps(2, 0, 12);
        assertRefused("exchange --flats and --darks", darks, flats);
        assertRefused("has light", flats, both(darks, toy.ramps(1, 2000, 12)));
        assertRefused("does not rise", darks, List.of());
        assertRefused("Under 4 sound frames", toy.ramps(2, 2000, 3), darks);
        assertRefused("The sizes differ", flats, new ToyDetector(5, 10, 0, 11).ramps(1, 0, 4));
        assertTrue(warns(run(flats, both(darks, toy.ramps(1, 100, 12))), "There is light in"));
        assertTrue(warns(run(both(flats, toy.ramps(1, 0, 12)), darks), "does not rise"));
        assertTrue(warns(run(flats.subList(0, 1), darks), "Only one flat"));
        assertTrue(warns(run(both(flats, List.of(flats.get(0).named("again"))), darks), "seems to be a copy"));
    }

    @Test
    void readNoiseDoesNotPassForDifferencesBetweenPixels() {
        Result result = simulated("size=32 flats=3 darks=2 frames=20 charge-per-frame=3000 read-noise=100");
        // Taken for shot noise, it would give 1.7%.
        assertEquals(0, result.estimate(LinearityQuantities.SCATTER).value(), 0.1);
    }

    @Test
    void curvesThatDifferDoNotPassForOneThatFollowsTheRawValue() {
        Result result = simulated("size=16 flats=10 darks=2 frames=20 charge-per-frame=4000 beta=2 vary=beta:pixels:30"
                + " bias-scatter=500 seed=6");
        assertEquals(0, found(result).share());
    }

    @Test
    void flatsThatAreLostInTheReadNoiseAreLeftOut() {
        ToyDetector toy = new ToyDetector(16, 16, 0, 12);
        List<Ramp> faint = toy.ramps(2, 5, 16);
        List<Ramp> darks = toy.ramps(2, 0, 4);
        assertRefused("too faint", faint, darks);
        assertTrue(warns(run(both(toy.ramps(2, 2000, 12), faint), darks), "too faint"));
    }

    @Test
    void aSampleThatLosesItsLastStepsIsRefused() {
        for (String settings : List.of(
                "charge-per-frame=3000 seed=17 read-noise=0 hot-pixels=0.2 dead-pixels=0.3 pedestal=100",
                "charge-per-frame=20000 seed=8 full-well=60000 cosmic-rays=30000")) {
            String message = assertThrows(
                            InputException.class,
                            () -> simulated("size=1 border=0 flats=1 darks=1 frames=4 bias-scatter=2000 " + settings))
                    .getMessage();
            assertTrue(message.contains("three sound steps"), message);
        }
    }

    private static Result simulated(String settings) {
        Exposures exposures = Simulation.of(SimulationOptions.parse(settings)).exposures(Progress.SILENT);
        return run(exposures.flats(), exposures.darks());
    }

    private static void assertRefused(String cause, List<Ramp> flats, List<Ramp> darks) {
        String message =
                assertThrows(InputException.class, () -> run(flats, darks)).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
