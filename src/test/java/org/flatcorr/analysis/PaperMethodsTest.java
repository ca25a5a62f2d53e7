package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.flatcorr.base.Progress;
import org.flatcorr.model.Lag;
import org.flatcorr.model.Mechanism;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.Result;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.SlopeSeries;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PaperMethodsTest {
    /** Three times the paper's light, so that the first-order bias is plain on a small array. */
    private static final String BRIGHT = "size=640 frames=21 charge-per-frame=4200 flats=4 darks=2 ";

    @Test
    void theAllOrderModelHasNoneOfTheFirstOrderBias() {
        Simulation simulation = Trial.simulation(BRIGHT);
        Exposures exposures = simulation.exposures(Progress.SILENT);
        Trial exact = new Trial(simulation.detector(), Trial.run(exposures, "fit=advanced grid=10x10 tests"));
        exact.assertRecovered();
        new ExpectedErrors(exact).assertAdvanced();
        new ExpectedErrors(exact).assertSlopes();
        assertFollows(exact.result(), Mechanism.BFE, Verdict.Kind.BFE);
        Trial leading = new Trial(simulation.detector(), Trial.run(exposures, "fit=advanced model=leading grid=10x10"));
        assertTrue(leading.pull(Quantities.IPNL.at(0, 0)) > 8);
        new ExpectedErrors(leading).assertAdvanced();
        assertEquals(Optional.empty(), leading.result().verdict());
    }

    /** Without a kernel, and in the paper's light, the first-order bias is well below the errors. */
    @Test
    void theFirstOrderFitsRecoverADetectorWithoutAKernel() {
        Simulation simulation = Trial.simulation("size=640 frames=21 flats=4 darks=2 bfe=none");
        Exposures exposures = simulation.exposures(Progress.SILENT);
        Trial basic = new Trial(simulation.detector(), Trial.run(exposures, "fit=basic grid=10x10"));
        basic.assertRecovered();
        new ExpectedErrors(basic).assertBasic();
        Trial advanced =
                new Trial(simulation.detector(), Trial.run(exposures, "fit=advanced model=leading grid=10x10 tests"));
        advanced.assertRecovered();
        new ExpectedErrors(advanced).assertAdvanced();
        new ExpectedErrors(advanced).assertSlopes();
    }

    @Test
    void nonLinearIpcFollowsItsOwnLines() {
        Trial trial = Trial.of(BRIGHT + "bfe=none nlipc=0.15", "fit=advanced ipnl=nlipc grid=10x10 tests");
        trial.assertRecovered();
        new ExpectedErrors(trial).assertAdvancedUnderNlIpc();
        new ExpectedErrors(trial).assertSlopes();
        assertFollows(trial.result(), Mechanism.NLIPC, Verdict.Kind.NLIPC);
    }

    private static void assertFollows(Result result, Mechanism mechanism, Verdict.Kind verdict) {
        for (SlopeSeries test :
                result.section(MechanismSlopes.KIND).orElseThrow().series()) {
            Estimate line = test.predicted(mechanism);
            assertEquals(
                    line.value(),
                    test.slope().value(),
                    4 * Math.hypot(line.error(), test.slope().error()),
                    test.quantity().key());
        }
        assertEquals(verdict, result.verdict().orElseThrow().kind());
    }

    @ParameterizedTest
    @CsvSource({"fit=basic, x", "fit=advanced model=leading, y", "fit=advanced, x"})
    void aLopsidedKernelComesBackTheRightWayRound(String fit, String fastAxis) {
        Result result = Trial.of(
                        "size=256 frames=21 charge-per-frame=3000 flats=5 darks=2 alpha-h=2.5 alpha-v=1"
                                + " bfe=0,0,0/0,-2,2/0,0,0 fast-axis=" + fastAxis,
                        fit + " grid=4x4")
                .result();
        assertTrue(result.estimate(Quantities.IPNL.at(1, 0)).pull(0) > 10);
        for (Lag other : List.of(new Lag(-1, 0), new Lag(0, 1), new Lag(0, -1))) {
            assertEquals(
                    0,
                    result.estimate(Quantities.IPNL.at(other.dx(), other.dy())).value(),
                    0.4);
        }
        assertTrue(result.estimate(Quantities.ALPHA_H)
                        .pull(result.estimate(Quantities.ALPHA_V).value())
                > 8);
    }

    /** Moving the origin of time by a frame moves the gain by 2βI less the kernel's share, on the very same noise. */
    @ParameterizedTest
    @ValueSource(strings = {"fit=advanced model=leading ipnl=none", "fit=advanced ipnl=none"})
    void gainIsThatAtTheResetFrame(String fit) {
        Exposures exposures =
                Trial.simulation("size=256 frames=21 flats=3 darks=2 bfe=none").exposures(Progress.SILENT);
        double atOne = Trial.run(exposures, fit).estimate(Quantities.GAIN).value();
        double atZero = Trial.run(exposures, fit + " reset-frame=0")
                .estimate(Quantities.GAIN)
                .value();
        assertEquals(2 * 0.58e-6 * 1460.39, atOne / atZero - 1, 4e-4);
    }

    @ParameterizedTest
    @CsvSource({"22, '3,11,13,21'", "11, '2,6,7,11'", "4, '1,2,3,4'"})
    void framesAreScaledDownForAShorterRamp(int frames, String expected) {
        assertEquals(
                expected,
                Trial.of("size=128 flats=2 darks=2 frames=" + frames, "fit=basic")
                        .setting("frames"));
    }

    @Test
    void thePolynomialFindsACubicTerm() {
        Trial trial = Trial.of(
                "size=256 frames=21 charge-per-frame=4000 flats=3 darks=2 higher-orders=3e-12",
                "fit=advanced grid=4x4 nlpoly=3,1,21 curve=nlpoly");
        trial.assertRecovered();
        new ExpectedErrors(trial).assertAdvanced();
        assertEquals(0, trial.result().estimate(Quantities.nonLinearity(3)).pull(-3e-12 * 2.06 * 2.06), 4);
        trial.assertDetected(Quantities.nonLinearity(3));
    }
}
