package org.flatcorr.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.SharedData;
import org.flatcorr.model.Detector;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tabulated responses and converter ripples, checked pixel by pixel against a linear detector with the same seed. */
class ResponseCurveTest {
    private static final String QUIET =
            "size=64 channels=4 border=0 frames=9 charge-per-frame=10000 gain=2 read-noise=0 ";

    /** Half a DN of rounding in each of two runs, and the precision of a float. */
    private static final double ROUNDING = 1.02;

    /** A curve that no polynomial of low order follows. Its slope stays between 0.7 and 1.01. */
    private static double wavy(double linear) {
        return linear - 2e-6 * linear * linear - 60 * (1 - Math.cos(linear / 2000));
    }

    private static String table(DoubleUnaryOperator curve) {
        return IntStream.rangeClosed(0, 200)
                .mapToObj(i -> 250 * i + ":" + curve.applyAsDouble(250 * i))
                .collect(Collectors.joining(",", " response-points=", " "));
    }

    @Test
    void aTableBendsTheSignalOfTheSamePhotons() {
        for (int frame : new int[] {2, 5, 9}) {
            float[][] linear = Pixels.frame(Pixels.ramp(QUIET + "bias=0 beta=0"), frame);
            float[][] bent = Pixels.frame(Pixels.ramp(QUIET + "bias=0" + table(ResponseCurveTest::wavy)), frame);
            for (int y = 0; y < 64; y++) {
                for (int x = 0; x < 64; x++) {
                    assertEquals(wavy(linear[y][x]), bent[y][x], ROUNDING);
                }
            }
        }
    }

    @Test
    void aTabulatedParabolaIsTheQuadraticDetectorWithTheSameNoise() {
        String words = QUIET + "read-noise=10 hxrg-noise reset-level=3000 ";
        Simulation quadratic = Pixels.simulation(words + "beta=1.5");
        Simulation tabulated = Pixels.simulation(words + table(linear -> linear - 3e-6 * linear * linear));
        float[][] expected = Pixels.frame(Pixels.first(quadratic), 9);
        float[][] found = Pixels.frame(Pixels.first(tabulated), 9);
        for (int y = 0; y < 64; y++) {
            for (int x = 0; x < 64; x++) {
                assertEquals(expected[y][x], found[y][x], 1);
            }
        }
        quadratic
                .truth(quadratic.geometry().whole())
                .forEach((quantity, value) -> assertEquals(
                        value, tabulated.truth(tabulated.geometry().whole()).get(quantity), 1e-6, quantity.key()));
    }

    @Test
    void theSignalIsLevelPastTheTablesEnd() {
        Simulation simulation =
                Pixels.simulation(QUIET + "bias=0 response-points=0:0,10000:9800,20000:19200,30000:19200");
        float[][] last = Pixels.frame(Pixels.first(simulation), 9);
        assertEquals(19200, Pixels.mean(last));
        assertEquals(19200, simulation.signal(70_000, 3, 3), 1e-9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x", "y"})
    void theRippleFollowsTheRawValueWithEachChannelsPhase(String axis) {
        String words = QUIET + "bias=7000 fast-axis=" + axis;
        Simulation rippled = Pixels.simulation(words + " converter-ripple=20,9000");
        List<Double> phases = rippled.ripplePhases();
        assertEquals(4, phases.stream().distinct().count());
        for (int frame : new int[] {1, 4, 9}) {
            float[][] plain = Pixels.frame(Pixels.ramp(words), frame);
            float[][] found = Pixels.frame(Pixels.first(rippled), frame);
            for (int y = 0; y < 64; y++) {
                for (int x = 0; x < 64; x++) {
                    double phase = phases.get((axis.equals("x") ? x : y) / 16);
                    double ripple = 20 * Math.sin(2 * Math.PI * plain[y][x] / 9000 + phase);
                    assertEquals(plain[y][x] + ripple, found[y][x], ROUNDING);
                }
            }
        }
    }

    /** With the bias at a zero of the sine, the slope is 1 + 2π·amplitude/period, and there is no curvature. */
    @Test
    void theTrueGainIncludesTheRipplesSlopeAtTheReset() {
        Simulation simulation =
                Pixels.simulation(QUIET + "bias=18000 beta=0 converter-ripple=20,9000 ripple-phase-spread=0");
        assertEquals(List.of(0.0, 0.0, 0.0, 0.0), simulation.ripplePhases());
        Detector truth = simulation.detector();
        assertEquals(2 / (1 + 2 * Math.PI * 20 / 9000), truth.gain(), 1e-9);
        assertEquals(0, truth.nonLinearity().get(0), 1e-15);
    }

    @Test
    void theTrueSignalIsWhatEachPixelShowsForItsCharge() {
        String words = QUIET + "bias=1000 reset-level=2000 ";
        float[][] linear = Pixels.difference(Pixels.ramp(words + "beta=0"), 1, 9);
        Simulation simulation = Pixels.simulation(
                words + "converter-ripple=10,9000 vary=gain:channels:4,beta:y:30" + table(ResponseCurveTest::wavy));
        float[][] found = Pixels.difference(Pixels.first(simulation), 1, 9);
        for (int y = 0; y < 64; y++) {
            for (int x = 0; x < 64; x++) {
                assertEquals(simulation.signal(2 * linear[y][x], x, y), found[y][x], 2 * ROUNDING);
            }
        }
    }

    @Test
    void theCurveOfARealDetectorIsFollowedThroughEveryRow() throws IOException {
        Path file = SharedData.path("real-roman/response.csv");
        Simulation simulation =
                Simulation.of(SimulationOptions.parse("size=16 gain=2").with(SimulationOptions.RESPONSE, file));
        List<String> lines = Files.readAllLines(file);
        assertTrue(lines.size() > 100);
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split(",", -1);
            assertEquals(Double.parseDouble(cells[1]), simulation.signal(2 * Double.parseDouble(cells[0]), 8, 8), 1e-6);
        }
        assertEquals(2, simulation.detector().gain(), 1e-3);
    }
}
