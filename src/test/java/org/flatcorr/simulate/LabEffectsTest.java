package org.flatcorr.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.quantity.Quantities;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LabEffectsTest {
    private static final String PLAN = "flats=2 darks=1 size=100x90 channels=2 frames=4 groups=2,1 levels=1,0.3 ";
    private static final String ALL = "traps=2 trap-scatter=30 trap-release=5 lamp-drift=2,-1 count-rate=1"
            + " trailing-slow=1 trailing-growth=0.2 trailing-fast=0.5 pattern-change=1 pattern-groups=0,1"
            + " telegraph-pixels=0.1";

    /** Four standard errors of a mean over 256² pixels, over the rms. */
    private static final double MEAN_ERROR = 4.0 / 256;

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void theLampDriftsAtOneRateInEveryFlat(int substeps) {
        String plan = "levels=0.5,1 level-flats=1,2 level-frames=21,11 substeps=" + substeps;
        List<Ramp> flats = Pixels.ideal(plan + " lamp-drift=20,-10,0").flats();
        float[][] dim = Pixels.difference(flats.get(0), 1, 21);
        double expected = 500 * 20 * (1 + 0.4 / 2);
        assertEquals(expected, Pixels.mean(dim), MEAN_ERROR * Math.sqrt(expected));
        assertEquals(expected, Pixels.variance(dim), MEAN_ERROR * Math.sqrt(2) * expected);
        assertEquals(995, Pixels.mean(Pixels.difference(flats.get(1), 1, 2)), MEAN_ERROR * 32);
        assertEquals(905, Pixels.mean(Pixels.difference(flats.get(1), 10, 11)), MEAN_ERROR * 32);
        assertSamePixels(Pixels.ideal(plan).flats().get(2), flats.get(2));
    }

    @Test
    void driftKeepsThePhotonsAndSparesTheDarkCurrent() {
        String plan = "flats=2 darks=1 frames=11 frame-time=1 dark-current=400 hot-pixels=0.1 ";
        Exposures with = Pixels.ideal(plan + "lamp-drift=2");
        Exposures without = Pixels.ideal(plan);
        float[][] change = Pixels.change(with.flats().get(1), without.flats().get(1), 11);
        assertEquals(6000 * 0.01, Pixels.mean(change), 0.02);
        assertTrue(Pixels.variance(change) < 0.5);
        assertSamePixels(without.darks().get(0), with.darks().get(0));
    }

    @Test
    void theCountRateWeighsTheChargeBeforeTheNonLinearity() {
        String plan = "darks=1 size=32 frames=6 levels=1,0.1 charge-per-frame=1e4 dark-current=9 reset-level=900 ";
        Exposures linear = Pixels.ideal(plan);
        Exposures without = Pixels.ideal(plan + "beta=5");
        Exposures with = Pixels.ideal(plan + "beta=5 count-rate=4");
        float[][] collected = Pixels.difference(linear.flats().get(1), 1, 6);
        float[][] read = Pixels.frame(with.flats().get(1), 6);
        for (int x = 0; x < 32; x++) {
            double charge = 900 + 0.96 * collected[7][x];
            assertEquals(1000 + charge - 5e-6 * charge * charge, read[7][x], 1);
        }
        assertSamePixels(without.flats().get(0), with.flats().get(0));
        assertSamePixels(without.darks().get(0), with.darks().get(0));
    }

    @ParameterizedTest
    @CsvSource({"x, false", "x, true", "y, false", "y, true"})
    void aPixelTrailsThoseReadBeforeIt(String axis, boolean sameDirection) {
        String plan =
                "size=32 channels=4 frames=11 flat-pattern=20 fast-axis=" + axis + " same-direction=" + sameDirection;
        Ramp plain = Pixels.idealFlat(plan);
        Ramp trailed = Pixels.idealFlat(plan + " trailing-slow=2 trailing-growth=3 trailing-fast=8");
        for (int t : new int[] {2, 10}) {
            float[][] charge = byLine(Pixels.frame(plain, t + 1), axis);
            float[][] read = byLine(Pixels.frame(trailed, t + 1), axis);
            double slow = 0.02 + 3e-6 * 1000 * t;
            for (int line = 1; line < 32; line++) {
                for (int i = 0; i < 32; i++) {
                    int before = sameDirection || i / 8 % 2 == 0 ? i - 1 : i + 1;
                    double own = charge[line][i];
                    double fast = Math.floorDiv(before, 8) == i / 8 ? 0.08 * (charge[line][before] - own) : 0;
                    assertEquals(own + slow * (charge[line - 1][i] - own) + fast, read[line][i], 1);
                }
            }
        }
    }

    @Test
    void trailingGrowsWithTheLocalAndDriftingMeanCharge() {
        String plan = "size=32 frames=11 flat-pattern=20 vary=light:patch:50 lamp-drift=40";
        float[][] charge = Pixels.frame(Pixels.idealFlat(plan), 11);
        float[][] read = Pixels.frame(Pixels.idealFlat(plan + " trailing-growth=3"), 11);
        for (int x = 0; x < 32; x++) {
            double share = 3e-6 * 12_000 * (x >= 8 && x < 24 ? 1.5 : 1);
            assertEquals(charge[16][x] + share * (charge[15][x] - charge[16][x]), read[16][x], 1);
        }
    }

    @ParameterizedTest
    @CsvSource({"'', 1, 0", "'pattern-groups=0,7', 0, 1", "'pattern-groups=1,1,2', 1, 0"})
    void flatsOfOneGroupShareTheirPattern(String groups, int firstHasOne, int laterTwoShare) {
        String plan = "flats=3 frames=11 flat-pattern=1 ";
        List<Ramp> with = Pixels.ideal(plan + "pattern-change=2 " + groups).flats();
        List<Ramp> without = Pixels.ideal(plan).flats();
        float[][] first = Pixels.change(with.get(0), without.get(0), 11);
        float[][] second = Pixels.change(with.get(1), without.get(1), 11);
        float[][] third = Pixels.change(with.get(2), without.get(2), 11);
        double variance = 200 * 200;
        double tolerance = MEAN_ERROR * Math.sqrt(2) * variance;
        assertEquals(firstHasOne * variance, Pixels.variance(first), firstHasOne * tolerance);
        assertEquals(variance, Pixels.variance(third), tolerance);
        assertEquals(laterTwoShare * variance, Pixels.covariance(second, third, 0, 0), tolerance);
    }

    @Test
    void telegraphPixelsAreTheSameInFlatsAndDarksAndDoNotCouple() {
        String plan = "darks=1 frames=2 alpha=5 read-noise=10 gain=2 ";
        Exposures with = Pixels.ideal(plan + "telegraph-pixels=0.1 telegraph-size=600");
        Exposures without = Pixels.ideal(plan);
        float[][] flat = Pixels.change(with.flats().get(0), without.flats().get(0), 1);
        float[][] dark = Pixels.change(with.darks().get(0), without.darks().get(0), 2);
        DoubleSummaryStatistics jumps = new DoubleSummaryStatistics();
        for (int y = 0; y < 256; y++) {
            for (int x = 0; x < 256; x++) {
                assertEquals(Math.abs(flat[y][x]), Math.abs(dark[y][x]), 1);
                if (flat[y][x] != 0) {
                    jumps.accept(2 * 2 * Math.abs(flat[y][x]));
                }
            }
        }
        assertEquals(6554, (double) jumps.getCount(), 4 * 77);
        assertEquals(100, jumps.getMin(), 4);
        assertEquals(600, jumps.getMax(), 4);
        assertEquals(350, jumps.getAverage(), 4 * 500 / Math.sqrt(12 * 6554));
        double variance = Pixels.variance(flat);
        assertEquals(0, Pixels.mean(flat), MEAN_ERROR * Math.sqrt(variance));
        assertEquals(0, Pixels.covariance(flat, dark, 0, 0), 4 * MEAN_ERROR * variance);
    }

    @Test
    void telegraphNoiseForgetsItsStateAtItsRate() {
        Ramp dark = Pixels.ideal("flats=0 darks=1 read-pattern=1,2,5 telegraph-pixels=1")
                .darks()
                .get(0);
        float[][] first = Pixels.frame(dark, 1);
        double variance = (20 * 20 + 20 * 120 + 120 * 120) / 3.0 / 4;
        double tolerance = MEAN_ERROR * 1.3 * variance;
        assertEquals(variance, Pixels.variance(first), tolerance);
        assertEquals(variance * 0.7, Pixels.covariance(first, Pixels.frame(dark, 2), 0, 0), tolerance);
        assertEquals(variance * Math.pow(0.7, 4), Pixels.covariance(first, Pixels.frame(dark, 3), 0, 0), tolerance);
    }

    @Test
    void effectsOfSizeZeroChangeNothing() {
        assertSamePixels(
                Pixels.simulation(PLAN),
                Pixels.simulation(PLAN + "traps=0 trap-release=3 lamp-drift=0 count-rate=0 trailing-slow=0"
                        + " trailing-growth=0 trailing-fast=0 pattern-change=0 telegraph-pixels=0"));
    }

    @Test
    void theStoredSettingsRepeatThePixelsOnAnyNumberOfThreads() {
        Simulation simulation = Pixels.simulation(PLAN + ALL);
        String stored = simulation.settings().stream()
                .map(setting -> setting.key().replace('_', '-') + "=" + setting.value())
                .collect(Collectors.joining(" "));
        assertSamePixels(simulation.withThreads(1), Pixels.simulation(stored).withThreads(5));
    }

    @Test
    void theTruthIsThatOfTheDetectorWithoutThem() {
        assertEquals(
                Quantities.of(Pixels.simulation(PLAN).detector()),
                Quantities.of(Pixels.simulation(PLAN + ALL).detector()));
    }

    @ParameterizedTest
    @CsvSource({
        "trap-time=4, Give traps too",
        "trap-scatter=10, Give traps too",
        "trap-release=10, Give traps too",
        "pattern-groups=1, Give pattern-change too",
        "telegraph-size=50, Give telegraph-pixels too",
        "telegraph-rate=0.1, Give telegraph-pixels too",
        "frames=1 lamp-drift=1, ends at its reset",
        "'levels=1,0.1 level-frames=3,31 lamp-drift=-10', by 150% during flat 2"
    })
    void optionsThatDoNotFitAreRefused(String words, String advice) {
        String message = assertThrows(InputException.class, () -> Pixels.simulation("size=32 " + words))
                .getMessage();
        assertTrue(message.contains(advice), message);
    }

    /** A square image as [line][place along the fast axis]. */
    private static float[][] byLine(float[][] image, String fastAxis) {
        float[][] lines = new float[image.length][image.length];
        for (int line = 0; line < image.length; line++) {
            for (int i = 0; i < image.length; i++) {
                lines[line][i] = fastAxis.equals("x") ? image[line][i] : image[i][line];
            }
        }
        return lines;
    }

    private static void assertSamePixels(Simulation expected, Simulation actual) {
        Exposures first = expected.exposures(Progress.SILENT);
        Exposures second = actual.exposures(Progress.SILENT);
        for (int i = 0; i < first.flats().size(); i++) {
            assertSamePixels(first.flats().get(i), second.flats().get(i));
        }
        assertSamePixels(first.darks().get(0), second.darks().get(0));
    }

    private static void assertSamePixels(Ramp expected, Ramp actual) {
        for (int frame = 1; frame <= expected.frames(); frame++) {
            assertTrue(Arrays.deepEquals(Pixels.frame(expected, frame), Pixels.frame(actual, frame)));
        }
    }
}
