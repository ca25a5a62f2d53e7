package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.fit.ramp.HeldValue;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.Result;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.Wording;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Option fix. */
class HeldValuesTest {
    private static final String DETECTOR =
            "size=256 frames=30 charge-per-frame=2800 flats=4 darks=2 alpha-h=2.2 alpha-v=1.1 ";
    private static final Simulation SIMULATION = Trial.simulation(DETECTOR);
    private static final Exposures EXPOSURES = SIMULATION.exposures(Progress.SILENT);

    private static Result run(String... held) {
        return Characterization.run(
                EXPOSURES,
                OptionValues.NONE.withAll(
                        AnalysisOptions.FIX,
                        Stream.of(held).map(HeldValue.SYNTAX.parser()).toList()),
                Progress.SILENT);
    }

    @Test
    void aHeldValueHasNoErrorAndSharpensTheOthers() {
        Result free = run();
        Result held = run("sum_a=0", "nlipc_h=0", "nlipc_v=0");
        assertEquals(new Estimate(0, 0), held.estimate(Quantities.SUM_A));
        assertArrayEquals(new double[4], held.column(Quantities.SUM_A).values());
        assertEquals(0, held.estimate(Quantities.GAIN).pull(2.06), 4);
        assertTrue(held.estimate(Quantities.GAIN).error()
                < 0.9 * free.estimate(Quantities.GAIN).error());
        assertEquals(
                free.section(Goodness.KIND).orElseThrow().degreesOfFreedom() + 3,
                held.section(Goodness.KIND).orElseThrow().degreesOfFreedom());
        assertEquals(Optional.of("Held, and not measured: sum_a=0.0 nlipc_h=0.0 nlipc_v=0.0."), Wording.caveat(held));
        assertEquals(Verdict.Kind.BFE, held.verdict().orElseThrow().kind());
    }

    @Test
    void aWrongValueIsBlamed() {
        assertTrue(run("sum_a=1.5").warnings().toString().contains("option fix may be wrong"));
    }

    @Test
    void keysAreThoseOfTheFileWhicheverAxisIsFast() {
        Trial trial = Trial.of(DETECTOR + "fast-axis=y", "fix=alpha_h=2.2");
        assertEquals(new Estimate(2.2, 0), trial.result().estimate(Quantities.ALPHA_H));
        assertEquals(0, trial.pull(Quantities.ALPHA_V), 4);
        assertEquals(List.of(), trial.result().warnings());
    }

    @ParameterizedTest
    @ValueSource(strings = {"beta=1", "sum_a", "sum_a=x", "gain=0", "alpha=NaN", "nothing=1"})
    void aBadValueIsRefusedByName(String text) {
        String message = assertThrows(InputException.class, () -> Trial.run(EXPOSURES, "fix=" + text))
                .getMessage();
        assertTrue(message.contains("fix") && message.contains(text), message);
    }

    @Test
    void valuesThatSettleEachOtherAreRefused() {
        assertTrue(assertThrows(InputException.class, () -> run("alpha_h=2", "alpha_v=1", "alpha=1.6"))
                .getMessage()
                .contains("holds alpha, which"));
    }

    @Test
    void aGainHeldFarFromTheFittedFramesDrawsAWarning() {
        assertTrue(Trial.run(EXPOSURES, "fix=gain=2.06 range=14,30")
                .warnings()
                .toString()
                .contains("known there only to 4.0%"));
        assertEquals(List.of(), run("gain=2.06").warnings());
    }
}
