package org.flatcorr.analysis;

import static org.flatcorr.analysis.Cubes.assertAgrees;
import static org.flatcorr.analysis.Cubes.assertNotes;
import static org.flatcorr.analysis.Cubes.assertRefused;
import static org.flatcorr.analysis.Cubes.assertWarns;
import static org.flatcorr.analysis.Cubes.each;
import static org.flatcorr.analysis.Cubes.mapped;
import static org.flatcorr.analysis.Cubes.only;
import static org.flatcorr.analysis.Cubes.reordered;
import static org.flatcorr.analysis.Cubes.simulated;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Values that are no single raw reads in DN, light in the darks, and results that no detector has. */
class ValueMeaningTest {
    private static final String SETUP = "size=96 frames=16 flats=2 darks=2";
    private static final Exposures CLEAN = simulated(SETUP);
    private static final String ADVANCED = "fit=advanced grid=2x2";

    private static Exposures rounded(Exposures exposures, int step) {
        return Mishap.toAll(exposures, each(mapped(v -> Math.rint(v / step) * step)));
    }

    /** The rounding is noise of its own, so the truth is the judge. Plain quantiles put the gain 25% low. */
    @Test
    void thePapersFitIsRightOnLeftShiftedValues() {
        String words = "size=256 frames=21 flats=3 darks=2";
        Exposures coarse = rounded(simulated(words), 16);
        Trial trial =
                new Trial(Trial.simulation(words).detector(), Trial.run(coarse, "fit=advanced grid=4x4 threads=2"));
        trial.assertRecovered();
        assertWarns(trial.result(), "flat_00", "steps of 16 DN");
        assertAgrees(trial.result(), Trial.run(coarse, "fit=advanced grid=4x4 threads=1"), 0);
    }

    @Test
    void coarseValuesAreReportedAsFarAsTheyMatter() {
        Result fine = Trial.run(rounded(CLEAN, 2), "");
        assertEquals(List.of(), fine.warnings());
        assertNotes(fine, "steps of 2 DN");
        assertWarns(Trial.run(rounded(CLEAN, 16), "tests"), "too coarse for the paper's methods");
        assertWarns(Trial.run(rounded(CLEAN, 64), ADVANCED), "too coarse for any fit");
        assertWarns(
                Trial.run(Mishap.toDarks(CLEAN, only(1, mapped(v -> 4 * v))), ADVANCED),
                "dark_002",
                "steps of 4.00 DN");
    }

    @ParameterizedTest
    @CsvSource({"2, 2, steps of 1/2 DN", "3, 3, mean of 3 ramps", "4, 1, sum of ramps"})
    void coaddedRampsShowInTheirValues(int count, int divisor, String words) {
        Exposures parts = simulated("size=64 frames=16 flats=" + 2 * count + " darks=" + 2 * count);
        Exposures coadded = Mishap.toAll(
                new Exposures(parts.flats().subList(0, 2), parts.darks().subList(0, 2), parts.mask()), (e, cube) -> {
                    for (int k = 1; k < count; k++) {
                        float[][] more = Mishap.cube((e < 2 ? parts.flats() : parts.darks()).get(e % 2 + 2 * k));
                        for (int frame = 0; frame < cube.length; frame++) {
                            for (int i = 0; i < cube[frame].length; i++) {
                                cube[frame][i] += more[frame][i];
                            }
                        }
                    }
                    return mapped(v -> v / divisor).apply(cube);
                });
        assertWarns(Trial.run(coadded, ADVANCED), "flat_00", words);
    }

    @Test
    void averagedReadsShowInTheirNoise() {
        Exposures unstated = Mishap.toAll(
                simulated("size=96 frames=23 flats=2 darks=2 groups=4,0 charge-per-frame=700"),
                each(reordered(22, k -> k)));
        assertWarns(Trial.run(unstated, ADVANCED), "flat_00", "mean of several reads", "--groups");
        assertWarns(Trial.run(unstated, ""), "no read noise", "--groups");
    }

    @Test
    void otherUnitsAreNamed() {
        assertRefused(Mishap.toAll(CLEAN, each(mapped(v -> v * 4e-5))), "", "flat_001", "volts");
        assertWarns(Trial.run(Mishap.toAll(CLEAN, each(mapped(v -> v * 4e-3))), ADVANCED), "The gain is", "millivolts");
        assertWarns(Trial.run(Mishap.toAll(CLEAN, each(mapped(v -> v * 2.06))), ADVANCED), "in electrons already");
        Exposures rates = Mishap.toAll(CLEAN, each(cube -> {
            for (int k = cube.length - 1; k >= 0; k--) {
                for (int i = 0; i < cube[k].length; i++) {
                    cube[k][i] = (cube[k][i] - cube[0][i]) / (2.75f * k);
                }
            }
            return cube;
        }));
        assertRefused(rates, "", "flat_001", "rates");
    }

    @Test
    void impossibleValuesDrawTheirLikelyCauses() {
        assertWarns(Trial.run(simulated(SETUP + " beta=-0.6"), ""), "Beta is negative", "--reverse-frames");
        assertWarns(
                Trial.run(simulated("size=128 frames=22 flats=3 darks=2 alpha=-3"), ""),
                "The IPC is negative",
                "corrected for IPC");
    }

    @Test
    void aFaintLeakInTheDarksIsReported() {
        Exposures leaky = simulated(SETUP + " seed=2 dark-current=6");
        assertWarns(
                Trial.run(new Exposures(CLEAN.flats(), leaky.darks(), CLEAN.mask()), ADVANCED),
                "dark_001 is bright for a dark",
                "1.1%");
        Result spare = Trial.run(
                new Exposures(
                        CLEAN.flats(),
                        List.of(
                                CLEAN.darks().get(0),
                                leaky.darks().get(0).named("odd.fits"),
                                CLEAN.darks().get(1)),
                        CLEAN.mask()),
                ADVANCED);
        assertWarns(spare, "odd.fits is bright for a dark", "left out");
        assertAgrees(Trial.run(CLEAN, ADVANCED), spare, 1e-6);
    }
}
