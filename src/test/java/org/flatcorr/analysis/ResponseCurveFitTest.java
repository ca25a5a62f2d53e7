package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.SharedData;
import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.result.section.Sections;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ramp fit on responses that are no polynomial. Runs that differ only in their response share their photons. */
class ResponseCurveFitTest {
    private static final String FLATS = "size=384 frames=38 charge-per-frame=2400 flats=4 darks=2 dark-frames=12";
    private static final Trial QUADRATIC = Trial.of(FLATS, "");
    private static final Quantity CENTRE = Quantities.BFE.at(0, 0);

    @TempDir
    Path folder;

    private static void assertAsGoodAsAQuadratic(String response) {
        Trial trial = Trial.of(FLATS + response, "");
        trial.assertRecovered();
        assertTrue(trial.result().section(ResponseCurve.KIND).orElseThrow().flexible());
        assertEquals(List.of(), trial.result().warnings());
        assertEquals(1, trial.value(Quantities.CHARGE_PER_FRAME) / QUADRATIC.value(Quantities.CHARGE_PER_FRAME), 0.002);
        // A ripple changes the true gain at the reset.
        assertEquals(
                QUADRATIC.value(Quantities.GAIN) / QUADRATIC.truth(Quantities.GAIN),
                trial.value(Quantities.GAIN) / trial.truth(Quantities.GAIN),
                0.007);
        assertEquals(QUADRATIC.value(Quantities.ALPHA), trial.value(Quantities.ALPHA), 0.015);
        assertEquals(QUADRATIC.value(CENTRE), trial.value(CENTRE), 0.05);
        for (Quantity quantity : List.of(Quantities.CHARGE_PER_FRAME, Quantities.ALPHA, CENTRE)) {
            assertTrue(trial.error(quantity) < 1.3 * QUADRATIC.error(quantity), quantity.key());
        }
    }

    @Test
    void followsAKneeAndABump() throws IOException {
        assertAsGoodAsAQuadratic(Curves.option(Curves.KNEE, folder));
        assertAsGoodAsAQuadratic(Curves.option(Curves.BUMP, folder));
    }

    @Test
    void followsARippleThatDiffersBetweenChannels() {
        assertAsGoodAsAQuadratic(" converter-ripple=8,8192");
    }

    @Test
    void followsTheResponseOfARomanDetector() {
        assertAsGoodAsAQuadratic(" response=" + SharedData.path("real-roman/response.csv"));
    }

    @Test
    void aPolynomialStaysOne() {
        assertFalse(QUADRATIC.result().section(ResponseCurve.KIND).orElseThrow().flexible());
        assertEquals("3", QUADRATIC.setting("nlpoly"));
        QUADRATIC.assertPrecise();
    }

    @Test
    void theTableIsTheTrueCurveWithinItsErrors() throws IOException {
        Simulation simulation = Trial.simulation(FLATS + Curves.option(Curves.KNEE, folder));
        ResponseCurve curve = Trial.run(simulation.exposures(Progress.SILENT), "")
                .section(ResponseCurve.KIND)
                .orElseThrow();
        for (int i = 1; i < curve.signal().length; i++) {
            Estimate electrons = curve.electrons().get(i);
            double gain = 2
                    / (simulation.signal(electrons.value() + 1, 99, 99)
                            - simulation.signal(electrons.value() - 1, 99, 99));
            assertEquals(curve.signal()[i], simulation.signal(electrons.value(), 99, 99), 4 * electrons.error() / gain);
            assertEquals(0, curve.gain().get(i).pull(gain), 4);
            assertTrue(electrons.error() < 0.005 * electrons.value());
        }
    }

    @Test
    void theRangeMovesOnlyTheGainAndItsErrorSaysSo() throws IOException {
        Simulation simulation = Trial.simulation(FLATS + Curves.option(Curves.KNEE, folder));
        Exposures exposures = simulation.exposures(Progress.SILENT);
        List<Trial> trials = Stream.of("range=2,20", "range=10,30", "range=20,38")
                .map(range -> new Trial(simulation.detector(), Trial.run(exposures, range)))
                .toList();
        trials.forEach(Trial::assertRecovered);
        Trial late = trials.get(2);
        assertTrue(late.error(Quantities.GAIN) > 5 * trials.get(0).error(Quantities.GAIN));
        assertTrue(String.join(" ", Sections.remarks(late.result())).contains("extrapolation"));
    }

    @Test
    void aForcedPolynomialIsBlamedAndNotTheLamp() throws IOException {
        Trial cubic = Trial.of(FLATS + Curves.option(Curves.KNEE, folder), "nlpoly=3");
        assertTrue(cubic.warns("nlpoly is too stiff"), cubic.result().warnings().toString());
        assertFalse(cubic.warns("lamp"));
    }

    /** With steps this long, the first bend of a real response looks like a reset anomaly, which would cost 5% in gain. */
    @ParameterizedTest
    @ValueSource(strings = {"range=2,24", "range=2,16", "range=1,12"})
    void theRomanBendIsNotTakenForAResetAnomaly(String range) {
        Trial trial = Trial.of(
                "size=384 frames=24 charge-per-frame=3600 flats=3 darks=2 response="
                        + SharedData.path("real-roman/response.csv"),
                range);
        trial.assertRecovered();
        assertEquals(List.of(), trial.result().warnings());
    }

    @Test
    void norIsABendThatAnAnomalyWouldFitBetter() {
        Trial trial = Trial.of(
                "size=768 gain=1.7 darks=2 dark-frames=10 flats=4 frames=21 charge-per-frame=3600 response-points=0:0,3040:3000,6160:6000,9350:9000,12560:12000,15780:15000,25480:24000,38670:36000,49200:45000",
                "");
        trial.assertRecovered();
        assertEquals(List.of(), trial.result().warnings());
        assertEquals(1, trial.value(Quantities.GAIN) / trial.truth(Quantities.GAIN), 0.01);
    }
}
