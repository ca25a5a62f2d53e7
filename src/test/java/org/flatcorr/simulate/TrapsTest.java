package org.flatcorr.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.simulate.settings.Exposure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrapsTest {
    /** Four standard errors of a mean over 256² pixels, over the rms. */
    private static final double MEAN_ERROR = 4.0 / 256;

    /** Four standard errors of a variance, over the variance. */
    private static final double VARIANCE_ERROR = MEAN_ERROR * Math.sqrt(2);

    /** The variance that rounding gives to a difference of two frames. */
    private static final double ROUNDING = 1.0 / 6;

    /** Removing electrons at random leaves two independent Poisson counts: those taken, and those left. */
    @ParameterizedTest
    @CsvSource({"5, 0", "5, 0.3", "5, 4", "0.1, 4"})
    void emptyTrapsTakeEachElectronAfterAnExponentialDelay(double percent, double time) {
        Ramp with = Pixels.idealFlat("frames=7 traps=" + percent + " trap-time=" + time);
        Ramp without = Pixels.idealFlat("frames=7");
        for (int t : new int[] {1, 6}) {
            double taken = 10 * percent * (t + time * Math.expm1(-t / time));
            double excess = percent / 100 * taken;
            float[][] change = Pixels.change(with, without, t + 1);
            assertEquals(-taken, Pixels.mean(change), MEAN_ERROR * Math.sqrt(taken + ROUNDING));
            assertEquals(taken, Pixels.variance(change), VARIANCE_ERROR * taken + excess + ROUNDING);
            double left = 1000 * t - taken;
            assertEquals(left, Pixels.variance(Pixels.frame(with, t + 1)), VARIANCE_ERROR * left + excess);
        }
    }

    @Test
    void theDensitiesAreAFixedPattern() {
        List<Ramp> with = Pixels.ideal("flats=2 frames=11 traps=2 trap-time=0 trap-scatter=30")
                .flats();
        List<Ramp> without = Pixels.ideal("flats=2 frames=11").flats();
        double shared = Pixels.covariance(
                Pixels.change(with.get(0), without.get(0), 11), Pixels.change(with.get(1), without.get(1), 11), 0, 0);
        assertEquals(60 * 60, shared, VARIANCE_ERROR * (60 * 60 + 200));
    }

    @Test
    void theyFillWhileNothingIsRead() {
        float[][] every = Pixels.frame(Pixels.idealFlat("size=32 traps=3 frames=9"), 9);
        float[][] some = Pixels.frame(Pixels.idealFlat("size=32 traps=3 read-pattern=1,4,9"), 3);
        assertTrue(Arrays.deepEquals(every, some));
    }

    @Test
    void trapsThatNeverReleaseTakeFromTheFirstFlatAlone() {
        String plan = "flats=2 frames=11 flat-pattern=10 sum-a=-2 lamp-drift=5 ";
        List<Ramp> with =
                Pixels.ideal(plan + "traps=2 trap-time=0 trap-release=1e9").flats();
        List<Ramp> without = Pixels.ideal(plan).flats();
        double charge = Pixels.mean(Pixels.difference(without.get(0), 1, 11));
        assertEquals(-0.02 * charge, Pixels.mean(Pixels.change(with.get(0), without.get(0), 11)), MEAN_ERROR * 15);
        assertEquals(0, Pixels.mean(Pixels.change(with.get(1), without.get(1), 10)), 0.001);
        // Only the shot noise takes a pixel past its mean charge, by σ/√(2π) on average.
        assertEquals(
                -0.02 * Math.sqrt(charge / (2 * Math.PI)),
                Pixels.mean(Pixels.change(with.get(1), without.get(1), 11)),
                0.05);
    }

    @ParameterizedTest
    @CsvSource({"'', 200", "full-well=4000, 80"})
    void darksShowWhatTheFlatLeftDecaying(String words, double held) {
        Exposures exposures = Pixels.ideal("darks=2 frames=11 traps=2 trap-time=0 trap-release=8 " + words);
        for (int dark = 0; dark < 2; dark++) {
            double released = held * Math.exp(-dark * 10 / 8.0) * -Math.expm1(-5 / 8.0);
            float[][] signal = Pixels.difference(exposures.darks().get(dark), 1, 6);
            assertEquals(released, Pixels.mean(signal), MEAN_ERROR * Math.sqrt(released));
            assertEquals(released, Pixels.variance(signal), VARIANCE_ERROR * released + ROUNDING);
        }
    }

    /** Release turns into capture in mid-frame, after a flat before and again after a reset within the ramp. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 6})
    void theMeanFollowsTheRateEquation(double release) {
        String plan = "flats=2 frames=12 reset-frames=1,7 reset-level=500 ";
        Ramp with = Pixels.ideal(plan + "traps=5 trap-time=2 trap-release=" + release)
                .flats()
                .get(1);
        Ramp without = Pixels.ideal(plan).flats().get(1);
        double held = 0;
        for (int flat = 1; flat <= 2; flat++) {
            double atReset = held;
            for (int frame = 2; frame <= 12; frame++) {
                held = afterAFrameTime(held, frame - (frame > 7 ? 8 : 2), release);
                atReset = frame == 7 ? held : atReset;
                if (flat == 2) {
                    double change = Pixels.mean(Pixels.change(with, without, frame));
                    assertEquals(atReset - held, change, MEAN_ERROR * 20, "frame " + frame);
                }
            }
        }
    }

    @Test
    void withoutReleaseEveryResetEmptiesThem() {
        String plan = "flats=2 frames=9 reset-frames=1,5 ";
        Ramp with = Pixels.ideal(plan + "traps=2 trap-time=0").flats().get(1);
        Ramp without = Pixels.ideal(plan).flats().get(1);
        assertEquals(-60, Pixels.mean(Pixels.change(with, without, 4)), MEAN_ERROR * 8);
        assertEquals(-60, Pixels.mean(Pixels.change(with, without, 8)), MEAN_ERROR * 8);
    }

    @Test
    void exposuresMayBeTakenInAnyOrder() {
        String words = "flats=3 size=32 frames=4 traps=5 trap-release=3 lamp-variation=20";
        Simulation shuffled = Pixels.simulation(words);
        for (int flat : new int[] {2, 1, 0, 2}) {
            assertTrue(Arrays.equals(lastFrame(Pixels.simulation(words), flat), lastFrame(shuffled, flat)));
        }
    }

    /** Euler's method for a goal of 50 e per frame time and a capture time of 2. */
    private static double afterAFrameTime(double start, int sinceReset, double release) {
        int steps = 10_000;
        double held = start;
        for (int i = 0; i < steps; i++) {
            double gap = 50 * (sinceReset + (i + 0.5) / steps) - held;
            held += gap / Math.max(1, steps * (gap > 0 ? 2 : release));
        }
        return held;
    }

    private static short[] lastFrame(Simulation simulation, int index) {
        Exposure exposure = simulation.plan().get(index);
        short[] frame = new short[32 * 32];
        try (Workers workers = simulation.workers(Progress.SILENT)) {
            Integration integration = simulation.start(exposure, workers);
            for (int i = 0; i < exposure.pattern().frames(); i++) {
                integration.nextFrame(frame);
            }
        }
        return frame;
    }
}
