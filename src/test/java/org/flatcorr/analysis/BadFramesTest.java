package org.flatcorr.analysis;

import static org.flatcorr.analysis.Cubes.assertAgrees;
import static org.flatcorr.analysis.Cubes.assertNotes;
import static org.flatcorr.analysis.Cubes.assertRefused;
import static org.flatcorr.analysis.Cubes.assertWarns;
import static org.flatcorr.analysis.Cubes.each;
import static org.flatcorr.analysis.Cubes.filled;
import static org.flatcorr.analysis.Cubes.mapped;
import static org.flatcorr.analysis.Cubes.only;
import static org.flatcorr.analysis.Cubes.reordered;
import static org.flatcorr.analysis.Cubes.simulated;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.survey.InputChecks;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.RampSample;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.report.TextSummary;
import org.flatcorr.result.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames that are lost, repeated, spoilt or out of order. What is left must give exactly what it gives by itself. */
class BadFramesTest {
    private static final int SIZE = 64;
    private static final int FRAMES = 22;
    private static final String SETUP = "size=64 frames=22 flats=3 darks=2 flat-pattern=1 hxrg-noise";
    private static final Exposures CLEAN = simulated(SETUP);
    private static final String ADVANCED = "fit=advanced grid=2x2";
    private static final double SAME = 1e-6;

    private static final Exposures WITHOUT_SECOND =
            new Exposures(List.of(CLEAN.flats().get(0), CLEAN.flats().get(2)), CLEAN.darks(), CLEAN.mask());

    private static final Result ADVANCED_WITHOUT_SECOND = Trial.run(WITHOUT_SECOND, ADVANCED);

    private static final UnaryOperator<float[][]> REVERSED = reordered(FRAMES, k -> FRAMES + 1 - k);

    static Stream<Arguments> faultsInTheMiddle() {
        UnaryOperator<float[][]> shifted = cube -> {
            System.arraycopy(cube[10], 3, cube[10], 0, SIZE * SIZE - 3);
            return cube;
        };
        UnaryOperator<float[][]> interpolated = cube -> {
            for (int i = 0; i < SIZE * SIZE; i++) {
                cube[10][i] = (float) Math.floor((cube[9][i] + cube[11][i]) / 2);
            }
            return cube;
        };
        return Stream.of(
                arguments("frame 11 is the mean of the frames before and after", interpolated),
                arguments("frame 11 is filled with 0", filled(11, 11, 0, 0)),
                arguments("frame 11 is filled with -999", filled(11, 11, 0, -999)),
                arguments("frame 11 is undefined", filled(11, 11, 0, Float.NaN)),
                arguments("frames 9 to 22 are each filled with 0", filled(9, 22, 0, 0)),
                arguments("frame 11 is only partly written", filled(11, 11, 0.9, 0)),
                arguments("frame 11 is out of line in some of its rows", filled(11, 11, 0.8, 1234)),
                arguments("frame 11 is a repeat", reordered(FRAMES, k -> k == 11 ? 10 : k)),
                arguments("frame 11 is a repeat", reordered(FRAMES, k -> k < 11 ? k : k - 1)),
                arguments("from frame 10 to 11 is twice as long", reordered(FRAMES - 1, k -> k < 11 ? k : k + 1)),
                arguments("frames 10 to 11 are each out of line", reordered(FRAMES, k -> k / 2 == 5 ? 21 - k : k)),
                arguments("frame 11 is scrambled", shifted),
                arguments("frame 9 is the first after a reset", reordered(FRAMES, k -> k < 9 ? k : k - 8)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("faultsInTheMiddle")
    void aFlatWithAFaultInTheMiddleIsNamedAndLeftOut(String words, UnaryOperator<float[][]> fault) {
        Result result = Trial.run(Mishap.toFlats(CLEAN, only(1, fault)), ADVANCED);
        assertWarns(result, "flat_002", words, "left out");
        assertAgrees(ADVANCED_WITHOUT_SECOND, result, SAME);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fit=ramp", "fit=basic grid=2x2", "range=2,20"})
    void everyFitGoesOnWithoutIt(String options) {
        Result result = Trial.run(Mishap.toFlats(CLEAN, only(1, filled(11, 11, 0, 0))), options);
        assertAgrees(Trial.run(WITHOUT_SECOND, options), result, SAME);
        assertTrue(TextSummary.of(result).contains("flat_002, frame 11 is filled with 0"));
    }

    @Test
    void aFaultAtEitherEndCostsOnlyThatFrame() {
        Result last = Trial.run(Mishap.toFlats(CLEAN, only(1, filled(22, 22, 0.5, 0))), "");
        assertWarns(last, "flat_002", "frame 22 is only partly written");
        assertAgrees(Trial.run(CLEAN, "range=2,21"), last, SAME);
        Result first = Trial.run(Mishap.toAll(CLEAN, each(filled(1, 1, 0, 0))), "");
        assertWarns(first, "dark_001", "frame 1 is filled with 0");
        assertAgrees(Trial.run(CLEAN, ""), first, SAME);
    }

    @Test
    void twoFlatsAreCutBeforeTheFault() {
        Exposures spoilt = Mishap.toFlats(WITHOUT_SECOND, only(1, filled(15, 15, 0, 0)));
        assertAgrees(Trial.run(WITHOUT_SECOND, "range=2,14"), Trial.run(spoilt, ""), SAME);
        assertRefused(spoilt, "range=2,20", "flat_003", "frame 15", "--range");
    }

    @Test
    void aFlatWhoseLightGoesOutIsNotSaturated() {
        float[][] dark = Mishap.cube(simulated(SETUP + " seed=2").darks().get(0));
        Result result = Trial.run(
                Mishap.toFlats(CLEAN, only(1, cube -> {
                    for (int k = 11; k < FRAMES; k++) {
                        for (int i = 0; i < SIZE * SIZE; i++) {
                            cube[k][i] = cube[10][i] + dark[k][i] - dark[10][i];
                        }
                    }
                    return cube;
                })),
                ADVANCED);
        assertWarns(result, "flat_002", "frames 12 to 22", "the light went out");
        assertAgrees(ADVANCED_WITHOUT_SECOND, result, SAME);
    }

    @Test
    void valuesThatWrapAroundEndTheRange() {
        Result result = Trial.run(Mishap.toAll(CLEAN, each(mapped(v -> (v + 45000) % 65536))), "");
        assertWarns(result, "frames 17 to 22 are each wrapped", "65536");
        assertAgrees(
                Trial.run(Mishap.toAll(CLEAN, each(mapped(v -> Math.min(65535, v + 45000)))), "range=2,16"),
                result,
                SAME);
    }

    @Test
    void aReadThatAllFlatsLackIsPutIntoTheirTimes() {
        Exposures spoilt = Mishap.toFlats(CLEAN, each(reordered(FRAMES - 1, k -> k < 4 ? k : k + 1)));
        Result result = Trial.run(spoilt, "");
        assertWarns(result, "from frame 3 to 4 is twice as long", "1,2,3,5,6,", "--read-pattern");
        assertAgrees(Trial.run(CLEAN, ""), result, 1);
        assertAgrees(
                Trial.run(CLEAN, "fit=basic grid=2x2 frames=6,11,13,21"),
                Trial.run(spoilt, "fit=basic grid=2x2 frames=5,10,12,20"),
                0.1);
        assertRefused(spoilt, "fit=basic frames=3,11,13,21", "from frame 3 to 4", "--fit ramp");
    }

    @Test
    void anUnevenPatternThatNoHeaderStatesIsFound() {
        int[] reads = {0, 1, 2, 3, 4, 7, 10, 13, 16, 19, 22};
        assertWarns(
                Trial.run(Mishap.toAll(CLEAN, each(reordered(10, k -> reads[k]))), ""),
                "taken to be 1,2,3,4,7,10,13,16,19,22.");
    }

    @Test
    void aDarkIsCutBeforeItsFault() {
        Result control = Trial.run(Mishap.toDarks(CLEAN, only(0, reordered(14, k -> k))), "");
        for (UnaryOperator<float[][]> fault : List.of(filled(15, 15, 0, 0), reordered(FRAMES, k -> k == 15 ? 14 : k))) {
            Result result = Trial.run(Mishap.toDarks(CLEAN, only(0, fault)), "");
            assertWarns(result, "dark_001", "frame 15", "up to frame 14");
            assertAgrees(control, result, SAME);
        }
    }

    @Test
    void reversedCubesAreTurnedRound() {
        Result control = Trial.run(CLEAN, ADVANCED);
        Result all = Trial.run(Mishap.toAll(CLEAN, each(REVERSED)), ADVANCED);
        assertWarns(all, "reverse order", "--reverse-frames");
        assertAgrees(control, all, SAME);
        Result one = Trial.run(Mishap.toFlats(CLEAN, only(1, REVERSED)), ADVANCED);
        assertWarns(one, "flat_002: the frames are in reverse order");
        assertAgrees(control, one, SAME);
        Exposures noDarks = new Exposures(CLEAN.flats(), List.of(), CLEAN.mask());
        assertAgrees(Trial.run(noDarks, ADVANCED), Trial.run(Mishap.toAll(noDarks, each(REVERSED)), ADVANCED), SAME);
    }

    @Test
    void severalRampsInOneCubeAreSplit() {
        Exposures joined = Mishap.toAll(
                new Exposures(CLEAN.flats().subList(0, 1), CLEAN.darks().subList(0, 1), CLEAN.mask()),
                (e, cube) -> (e == 0 ? CLEAN.flats() : CLEAN.darks())
                        .stream()
                                .flatMap(ramp -> Arrays.stream(Mishap.cube(ramp)))
                                .toArray(float[][]::new));
        Result result = Trial.run(joined, "");
        assertWarns(result, "flat_001 holds several ramps", "frame 23", "--ramp-length 22");
        assertAgrees(Trial.run(CLEAN, ""), result, SAME);
        assertEquals("flat_001 (ramp 3)", result.provenance().flats().get(2).name());
    }

    @Test
    void aCopyIsKnownWhateverWasDoneToIt() {
        UnaryOperator<float[][]> corrected = cube -> {
            for (float[] frame : cube) {
                for (int i = frame.length - 1; i >= 0; i--) {
                    frame[i] -= frame[i / SIZE * SIZE] - 1000;
                }
            }
            return cube;
        };
        for (UnaryOperator<float[][]> change : List.of(
                reordered(15, k -> k + 3),
                mapped(v -> Math.rint(0.7 * v - 300)),
                mapped(v -> v + 1e-6 * v * v),
                corrected)) {
            assertRefused(
                    Mishap.toFlats(
                            CLEAN,
                            only(
                                    2,
                                    cube -> change.apply(
                                            Mishap.cube(CLEAN.flats().get(0))))),
                    "",
                    "flat_003 is a copy of flat_001");
            assertRefused(
                    Mishap.toDarks(
                            CLEAN,
                            only(
                                    1,
                                    cube -> change.apply(
                                            Mishap.cube(CLEAN.darks().get(0))))),
                    "",
                    "dark_002 is a copy of dark_001");
        }
    }

    @Test
    void theFramesUsedAreAlwaysPrinted() {
        Exposures saturating = simulated("size=64 frames=22 flats=2 darks=2 charge-per-frame=4500 full-well=70000");
        Result result = Trial.run(saturating, "");
        assertEquals(List.of(), result.warnings());
        assertNotes(result, "Not frame 1: the reads just after a reset");
        assertNotes(result, "to 22: saturation sets in at frame 17");
        assertTrue(TextSummary.of(result).contains("Frames used: 2 to "));
        assertNotes(Trial.run(CLEAN, "range=3,12"), "Not frames 13 to 22: option range");
        assertNotes(Trial.run(CLEAN, ADVANCED), "Frames used: 3 to 21 (a,b,c,d = 3,11,13,21)");
    }

    @Test
    void aCallerThatMendsNothingIsWarned() {
        assertTrue(warningsOf(Mishap.toFlats(CLEAN, only(1, filled(11, 11, 0, 0))))
                .get(0)
                .startsWith("In flat_002, frame 11 is filled with 0"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "frames=5",
                "charge-per-frame=9000",
                "charge-per-frame=6000 full-well=70000 saturated-value=0 border=0 polarity=descending",
                "charge-per-frame=5000 full-well=70000 vary=light:y:50 saturated-value=0",
                "charge-per-frame=100",
                "groups=4,2 charge-per-frame=400",
                "frames=9 read-pattern=1,2-3,4-7,8-15,16-23,24-31,32-39,40-43,44",
                "levels=1,0.3,0.04 level-flats=2,2,1 level-frames=22,22,60",
                "lamp-drift=3 lamp-variation=1",
                "traps=2 trap-scatter=30 trap-release=20",
                "cosmic-rays=0.001 hot-pixels=0.005 dead-pixels=0.005 telegraph-pixels=0.02",
                "charge-per-frame=4000 flat-pattern=10 vary=beta:x:30"
            })
    void soundFramesDrawNoWarning(String words) {
        assertEquals(
                List.of(),
                warningsOf(simulated(
                        "size=64 darks=2 hxrg-noise " + (words.startsWith("frames") ? "" : "frames=22 ") + words)));
    }

    private static List<String> warningsOf(Exposures exposures) {
        Function<List<Ramp>, List<LightCurve>> curves = ramps -> ramps.stream()
                .map(ramp ->
                        new LightCurve(RampSample.of(ramp, exposures.geometry().active(), Progress.SILENT)))
                .toList();
        List<String> warnings = new ArrayList<>();
        new InputChecks(curves.apply(exposures.flats()), curves.apply(exposures.darks()))
                .checkLight(Digitizer.PLAIN, warnings::add);
        return warnings;
    }
}
