package org.flatcorr.measure.correlate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.IntToDoubleFunction;
import org.flatcorr.analysis.Mishap;
import org.flatcorr.base.Progress;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.Frames;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Noise and events that would move C_abcd. Each is held against the same exposures without it. */
class CorrelationMishapsTest {
    private static final int SIDE = 256;
    private static final String SETUP = "size=256 frames=10 flats=3 darks=2 read-noise=8 flat-pattern=1 ";
    private static final Exposures CLEAN = simulated("");
    private static final Measured CONTROL = measure(CLEAN);

    private record Measured(Correlation correlation, String warnings) {
        double masked(PixelFlaw flaw) {
            return correlation.masked().get(flaw);
        }

        /** Masking a share of the pixels draws another sample, so the values may differ by 4 such errors. */
        void assertLikeControl() {
            for (Lag lag : Lag.within(1)) {
                double error = CONTROL.correlation.error().at(lag);
                assertEquals(
                        CONTROL.correlation.value().at(lag),
                        correlation.value().at(lag),
                        4 * error * Math.sqrt(1.01 / correlation.usable() - 1),
                        lag.toString());
            }
        }
    }

    private static Exposures simulated(String words) {
        return Simulation.of(SimulationOptions.parse(SETUP + words)).exposures(Progress.SILENT);
    }

    private static Measured measure(Exposures exposures) {
        CorrelationPlan plan = new CorrelationPlan(
                new Frames(3, 6, 3, 6), 1, 1, exposures.geometry().active(), new FrameRange(1, 10), 0.1, 5);
        Correlation correlation = CorrelationMeasurement.measure(exposures, plan, 2, Progress.SILENT);
        return new Measured(correlation, String.join("\n", CorrelationWarnings.of(correlation, exposures, plan)));
    }

    /** Adds {@code dn} of the pixel's index to the frames from {@code first} to {@code last}. */
    private static float[][] adding(float[][] cube, int first, int last, IntToDoubleFunction dn) {
        for (int frame = first; frame <= last; frame++) {
            for (int i = 0; i < SIDE * SIDE; i++) {
                cube[frame - 1][i] = (float) Math.min(65535, cube[frame - 1][i] + dn.applyAsDouble(i));
            }
        }
        return cube;
    }

    @Test
    void soundExposuresDrawNoWarning() {
        assertEquals("", CONTROL.warnings);
        Measured noisy = measure(simulated("hxrg-noise stripes=10 cosmic-rays=30 hot-pixels=0.001 lamp-variation=2"));
        assertEquals("", noisy.warnings);
        assertEquals(0, noisy.masked(PixelFlaw.HALO));
    }

    @ParameterizedTest
    @ValueSource(floats = {Float.NaN, Float.POSITIVE_INFINITY, 65535, 0})
    void undefinedAndRailedPixelsAreMaskedInAnyFrame(float value) {
        Measured measured = measure(Mishap.toAll(CLEAN, (exposure, cube) -> {
            for (int frame = 0; frame < cube.length; frame++) {
                int row = 10 + 4 * (frame + cube.length * exposure);
                cube[frame][row * SIDE + 100] = value;
                cube[frame][row * SIDE] = Float.NaN; // A reference pixel.
            }
            return cube;
        }));
        assertEquals(50 * 9, (CONTROL.correlation.usable() - measured.correlation.usable()) * 248 * 248, 9);
        measured.assertLikeControl();
        assertEquals("", measured.warnings);
    }

    @Test
    void telegraphPixelsAreMaskedAndNamed() {
        Measured measured = measure(simulated("telegraph-pixels=0.08"));
        measured.assertLikeControl();
        assertTrue(measured.warnings.contains("that jump in a dark, as telegraph pixels do"), measured.warnings);
    }

    @Test
    void snowballsAreMaskedWithTheirHalos() {
        Measured measured = measure(Mishap.toFlats(
                CLEAN,
                (exposure, cube) -> adding(cube, 5, 10, i -> {
                    int y = i / SIDE;
                    double r = Math.hypot(i % SIDE - 50 - 75 * exposure, y - 60 - 60 * exposure);
                    return (r < 4 ? 6e4 : 0) + 1500 * Math.exp(-r / 6);
                })));
        measured.assertLikeControl();
        // The halos fall to a tenth of the noise at a radius of 40 pixels.
        assertEquals(3 * Math.PI * 40 * 40 / (248 * 248), measured.masked(PixelFlaw.HALO), 0.06);
    }

    /** A period of 3100 pixel times is mains hum, which makes a wave down the rows. */
    @ParameterizedTest
    @CsvSource({"16.37, 16\\.\\d pixels along x", "3100, 12\\.\\d pixels along y"})
    void pickupIsNamedAndWidensTheErrors(double period, String words) {
        Measured measured = measure(Mishap.toAll(CLEAN, (exposure, cube) -> {
            for (int frame = 1; frame <= cube.length; frame++) {
                double phase = 2.0 * exposure + frame;
                adding(cube, frame, frame, i -> 3 * Math.sin(2 * Math.PI * i / period + phase));
            }
            return cube;
        }));
        assertTrue(
                measured.warnings.matches("(?s).*periodic pickup, with a period of about " + words + ".*"),
                measured.warnings);
        // The phase turns by 3 in the interval, so the wave's amplitude there is 2·3·sin(3/2).
        double variance = Math.pow(6 * Math.sin(1.5), 2) / 2;
        for (Lag lag : Lag.within(1)) {
            double error = measured.correlation.error().at(lag);
            assertTrue(error > 0.9 * variance && error < 2 * variance, "the error is " + error);
            assertEquals(
                    CONTROL.correlation.value().at(lag),
                    measured.correlation.value().at(lag),
                    error);
        }
    }

    @Test
    void aFlatWithAnotherPatternIsNamed() {
        Exposures exposures = simulated("pattern-change=1 pattern-groups=0,0,1");
        String warnings = measure(exposures).warnings;
        assertTrue(warnings.contains("at zero lag, " + exposures.flats().get(2).name() + " against"), warnings);
    }
}
