package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.flatcorr.base.Progress;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.Result;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.simulate.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RampFitTest {
    private static final String SMALL = "size=256 frames=40 charge-per-frame=2200 flats=4 darks=2 ";

    /** A kernel that no flip or transposition leaves as it is. */
    private static final String LOPSIDED = "alpha-h=2.2 alpha-v=1.1 nlipc-h=0.1 bfe=0,0,0.6/0,-2.7,1.5/0,0.6,0 ";

    @ParameterizedTest
    @CsvSource({
        "bfe=paper, BFE",
        "bfe=none nlipc=0.15, NLIPC",
        "bfe-scale=0.7 nlipc=0.08, MIXED",
        "bfe=none, NONE",
        "sum-a=-0.9, BFE"
    })
    void findsTheNumbersAndTheVerdict(String effects, Verdict.Kind verdict) {
        Trial trial = Trial.of(SMALL + effects, "");
        trial.assertRecovered();
        trial.assertPrecise();
        assertEquals(verdict, trial.result().verdict().orElseThrow().kind());
        if (effects.contains("sum-a")) {
            trial.assertDetected(Quantities.SUM_A);
            assertTrue(trial.warns("One lamp level cannot tell that from a real sum_a"));
        }
        assertEquals(
                effects.contains("sum-a") ? 1 : 0, trial.result().warnings().size());
    }

    @ParameterizedTest
    @ValueSource(strings = {"fast-axis=x", "fast-axis=y hxrg-noise", "polarity=descending"})
    void keepsALopsidedKernelTheRightWayRound(String readout) {
        Trial trial = Trial.of(SMALL + LOPSIDED + readout, "");
        trial.assertRecovered();
        trial.assertPrecise();
        trial.assertDetected(Quantities.BFE.at(1, 0));
        trial.assertDetected(Quantities.BFE.at(1, -1));
        trial.assertDetected(Quantities.NLIPC_H);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "frames=10 groups=4,2",
                "read-pattern=1,2,3-4,5-8,9-16,17-32,33-48,49-56,57-58,59",
                "read-pattern=1,2,4,8,16,24,32,40,48,60"
            })
    void followsGroupsAndUnevenTimes(String pattern) {
        Trial trial = Trial.of("size=256 flats=6 darks=2 read-noise=12 " + pattern, "");
        trial.assertRecovered();
        trial.assertDetected(Quantities.BFE.at(0, 0));
        assertEquals(0, trial.result().estimate(Quantities.READ_NOISE).pull(12), 4);
    }

    @Test
    void standsUpToEveryEffectOfARealDetectorAtOnce() {
        Trial trial = Trial.of(
                "size=512 frames=40 charge-per-frame=2600 flats=5 darks=3 nlipc=0.05 flat-pattern=2 lamp-variation=2"
                        + " dead-pixels=0.002 hot-pixels=0.002 cosmic-rays=20 hxrg-noise read-noise=8 flat-read-noise=14"
                        + " full-well=85000 full-well-spread=3 saturated-value=0",
                "");
        trial.assertRecovered();
        trial.assertDetected(Quantities.NLIPC_H);
        assertEquals(16, trial.result().goodSuperPixels());
        int last = FrameRange.SYNTAX.parser().apply(trial.setting("range")).last();
        assertTrue(last > 22 && last < 33, "the wells are full at about frame 34, and the range ends at " + last);
    }

    @ParameterizedTest
    @ValueSource(strings = {"darks=0", "darks=1 dark-frames=12", "darks=3 dark-frames=4", "darks=2 dark-frames=30"})
    void worksFromTwoFlatsOfFiveFrames(String darks) {
        Trial trial = Trial.of("size=384 frames=5 flats=2 charge-per-frame=9000 " + darks, "");
        trial.assertRecovered();
        assertEquals("1,5", trial.setting("range"));
        assertEquals(darks.equals("darks=0"), trial.warns("no darks"));
    }

    @Test
    void countsTimeFromTheResetFrame() {
        Simulation simulation =
                Trial.simulation("size=384 frames=12 charge-per-frame=7000 flats=4 darks=2 reset-frames=0 beta=1");
        Exposures exposures = simulation.exposures(Progress.SILENT);
        new Trial(simulation.detector(), Trial.run(exposures, "reset-frame=0")).assertRecovered();
        Result late = Trial.run(exposures, "reset-frame=1");
        double ratio = late.estimate(Quantities.CHARGE_PER_FRAME).value()
                / late.estimate(Quantities.GAIN).value()
                / (7000 / 2.06);
        assertEquals(1 - 2 * 1e-6 * 7000, ratio, 3e-4, "one frame later, the ramp is flatter by 2 beta I");
    }

    @Test
    void warnsWhenTheModelDoesNotDescribeTheData() {
        Simulation simulation = Trial.simulation(SMALL + "beta=2 higher-orders=-1.6e-11");
        Exposures exposures = simulation.exposures(Progress.SILENT);
        Trial quadratic = new Trial(simulation.detector(), Trial.run(exposures, "nlpoly=2"));
        assertTrue(
                quadratic.warns("does not describe"),
                quadratic.result().warnings().toString());
        new Trial(simulation.detector(), Trial.run(exposures, "")).assertRecovered();
    }
}
