package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.LampLevels;
import org.flatcorr.simulate.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Flats at several lamp levels in one run. */
class SeveralLevelsTest {
    private static final String DETECTOR = "size=256 frames=30 charge-per-frame=2800 darks=2 ";

    @TempDir
    Path folder;

    private static List<LampLevels.LevelRow> levels(Trial trial) {
        return trial.result().section(LampLevels.KIND).orElseThrow().rows();
    }

    @Test
    void faintFlatsPinTheGainDown() throws IOException {
        Simulation simulation =
                Trial.simulation(DETECTOR + "levels=1,0.5,0.06 level-flats=3,2,2" + Curves.option(Curves.KNEE, folder));
        Exposures all = simulation.exposures(Progress.SILENT);
        Trial together = new Trial(simulation.detector(), Trial.run(all, ""));
        Trial bright = new Trial(
                simulation.detector(),
                Trial.run(new Exposures(all.flats().subList(0, 3), all.darks(), PixelMask.NONE), ""));
        together.assertRecovered();
        assertEquals(List.of(), together.result().warnings());
        assertTrue(together.error(Quantities.GAIN) < 0.75 * bright.error(Quantities.GAIN));
        assertTrue(together.error(Quantities.BETA) < 0.75 * bright.error(Quantities.BETA));
        double brightest = together.value(Quantities.CHARGE_PER_FRAME);
        assertArrayEquals(
                new double[] {1, 0.5, 0.06},
                levels(together).stream()
                        .mapToDouble(level -> level.chargePerFrame() / brightest)
                        .toArray(),
                1e-3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "levels=1,0.02 level-flats=3,2 level-frames=30,50 hxrg-noise | true,true",
                "levels=1,0.02 level-flats=3,1 level-frames=30,8 hxrg-noise cosmic-rays=20 flat-pattern=2 | true,false",
                "levels=1,0.3 level-flats=1,3 level-frames=30,60 flat-pattern=2 | false,true",
                "levels=1,0.5,0.06 level-flats=1,1,1 level-frames=30,60,20 flat-pattern=2 | true,true,false"
            })
    void takesAnyLengthsAndNumbers(String flats, String correlated) {
        Trial trial = Trial.of(DETECTOR + flats, "");
        trial.assertRecovered();
        trial.assertDetected(Quantities.BFE.at(0, 0));
        assertEquals(List.of(), trial.result().warnings());
        assertEquals(
                correlated,
                levels(trial).stream()
                        .map(level -> String.valueOf(level.correlated()))
                        .collect(Collectors.joining(",")));
    }

    @Test
    void theOrderOfTheLevelsDoesNotMatter() {
        Exposures all = Trial.simulation(DETECTOR + "levels=1,0.2 flats=2").exposures(Progress.SILENT);
        List<Ramp> mixed = Stream.of(2, 0, 3, 1).map(all.flats()::get).toList();
        Result one = Trial.run(all, "");
        Result other = Trial.run(new Exposures(mixed, all.darks(), PixelMask.NONE), "");
        one.columns().forEach(column -> assertEquals(column.detector(), other.estimate(column.quantity())));
    }

    @Test
    void eachLevelMayHaveItsOwnReadNoise() {
        Simulation bright = Trial.simulation(DETECTOR + "flats=3 read-noise=8");
        Exposures quiet = bright.exposures(Progress.SILENT);
        Exposures noisy = Trial.simulation(DETECTOR + "levels=1,0.1 level-flats=3,2 read-noise=8 flat-read-noise=14")
                .exposures(Progress.SILENT);
        List<Ramp> flats = Stream.concat(
                        quiet.flats().stream(), noisy.flats().stream().skip(3))
                .toList();
        Trial trial = new Trial(bright.detector(), Trial.run(new Exposures(flats, quiet.darks(), PixelMask.NONE), ""));
        trial.assertRecovered();
        assertEquals(0, trial.result().estimate(Quantities.READ_NOISE).pull(8), 4);
    }

    @Test
    void aDarkIsNoLevelAndThePapersFitsTakeOnlyOne() {
        Exposures all = Trial.simulation(DETECTOR + "levels=1,0.05 flats=2").exposures(Progress.SILENT);
        List<Ramp> withDark = Stream.concat(
                        all.flats().stream(), Stream.of(all.darks().get(0)))
                .toList();
        Exposures wrong = new Exposures(withDark, all.darks().subList(1, 2), PixelMask.NONE);
        assertTrue(assertThrows(InputException.class, () -> Trial.run(wrong, ""))
                .getMessage()
                .contains("a dark among the flats"));
        assertTrue(assertThrows(InputException.class, () -> Trial.run(all, "fit=advanced"))
                .getMessage()
                .contains("another lamp level"));
    }

    @Test
    void aShorterFlatThatSaturatesFirstEndsTheRange() {
        Trial trial = Trial.of(
                "size=256 charge-per-frame=1650 levels=1,0.885 level-frames=39,40 flats=2 darks=2 full-well=50000", "");
        // Flats this close form one level, which has their mean light.
        assertEquals(0, trial.result().estimate(Quantities.CHARGE_PER_FRAME).pull(1650 * (1 + 0.885) / 2), 4);
        assertEquals(0, trial.pull(Quantities.GAIN), 4);
        assertEquals(0, trial.pull(Quantities.BFE.at(0, 0)), 4);
        assertEquals(4, trial.result().goodSuperPixels());
    }

    /** The darks' shot noise is subtracted and given back, for the time of both flats. */
    @Test
    void aLonePairTakesAStrongDarkCurrent() {
        Trial.of("size=384 levels=1,0.25 flats=1 level-frames=12,48 darks=2 charge-per-frame=4000 dark-current=100", "")
                .assertRecovered();
    }
}
