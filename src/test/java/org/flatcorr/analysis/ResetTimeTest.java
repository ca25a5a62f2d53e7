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

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.flatcorr.Shell;
import org.flatcorr.TextTable;
import org.flatcorr.api.Request;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Stated;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When the ramp starts: by the user's word, by the files', or by the flats' height above the darks. */
class ResetTimeTest {
    private static final String SETUP = "size=64 frames=29 flats=3 darks=2 hxrg-noise";
    private static final Exposures CLEAN = simulated(SETUP);
    private static final Exposures LATE = Mishap.toFlats(CLEAN, each(reordered(21, k -> k + 8)));
    private static final String ADVANCED = "fit=advanced grid=2x2";

    private static double reset(Result result) {
        return Double.parseDouble(result.provenance().setting("reset_frame").orElseThrow());
    }

    private static Ramp stating(Ramp r, double reset) {
        Stated stated = new Stated(OptionalDouble.of(reset));
        return new Ramp(
                r.name(), r.layout(), r.geometry(), r.pattern(), r.frameTime(), r.polarity(), stated, r.pixels());
    }

    @ParameterizedTest
    @CsvSource({"-7, -7", "0.5, 0.5", "1, 1", "1.5, 2", "2, 3", "2.25, 4"})
    void aResetFrameIsAPlaceOnTheClock(double frame, double clock) {
        ReadPattern pattern = ReadPattern.of(new double[] {1, 2}, new double[] {3, 4}, new double[] {7});
        assertEquals(7 - clock, pattern.sinceReset(frame).time(3));
        assertEquals(frame, pattern.resetFrameAt(clock));
    }

    @Test
    void aLateFirstReadIsTimedByTheDarks() {
        Result result = Trial.run(LATE, "");
        assertEquals(-7, reset(result));
        assertWarns(result, "flat_00", "above the darks' bias", "--reset-frame -7");
        assertAgrees(Trial.run(CLEAN, "range=10,29"), result, 0.1);
        assertAgrees(
                Trial.run(CLEAN, "fit=basic grid=2x2 frames=11,19,21,29"), Trial.run(LATE, "fit=basic grid=2x2"), 0.1);
    }

    @Test
    void aFirstReadOneFrameAfterTheResetIsUsual() {
        Result result = Trial.run(simulated(SETUP + " reset-frames=0"), "");
        assertEquals(0, reset(result));
        assertEquals(List.of(), result.warnings());
        assertNotes(result, "Time runs from frame 0");
    }

    @Test
    void aFirstReadMayComeAFractionOfAStepLate() {
        Exposures odd = Mishap.toAll(CLEAN, each(reordered(14, k -> 2 * k)));
        assertEquals(0.5, reset(Trial.run(odd, ADVANCED)));
    }

    @Test
    void theUserComesBeforeTheFilesAndTheFilesBeforeTheDarks() {
        Exposures stated = new Exposures(
                LATE.flats().stream().map(flat -> stating(flat, -7.1)).toList(), LATE.darks(), LATE.mask());
        Result result = Trial.run(stated, "");
        assertEquals(-7.1, reset(result));
        assertEquals(List.of(), result.warnings());
        Result typed = Trial.run(stated, ADVANCED + " reset-frame=1");
        assertEquals(1, reset(typed));
        assertWarns(typed, "as option reset-frame says", "give --reset-frame -7");
        assertRefused(
                new Exposures(
                        List.of(stated.flats().get(0), stating(LATE.flats().get(1), 0)), LATE.darks(), LATE.mask()),
                "",
                "flat_002 states frame 0");
    }

    @Test
    void anotherBiasInTheDarksIsNoCharge() {
        Exposures bare = Mishap.toDarks(simulated(SETUP + " border=0"), each(mapped(v -> v - 3000)));
        Result result = Trial.run(bare, ADVANCED);
        assertEquals(1, reset(result));
        assertNotes(result, "says nothing of the reset");
    }

    @Test
    void flatsThatRiseFromBelowTheDarksWereNotResetLater() {
        Exposures bare = Mishap.toDarks(simulated(SETUP + " border=0"), each(mapped(v -> v + 350)));
        assertEquals(1, reset(Trial.run(bare, ADVANCED)));
    }

    @Test
    void aFlatThatStartsLaterThanTheOthersIsLeftOut() {
        Result result = Trial.run(Mishap.toFlats(CLEAN, only(1, reordered(27, k -> k + 2))), ADVANCED);
        assertWarns(result, "flat_002 is out of step", "2.0 frame times ahead", "left out");
    }

    @Test
    void aSaturatedFrameBeforeTheResetIsNotRead() {
        Exposures early = Mishap.toAll(CLEAN, each(reordered(29, k -> Math.max(1, k - 1))));
        Exposures full = Mishap.toFlats(early, each(filled(1, 1, 0, 65535)));
        assertAgrees(
                Trial.run(CLEAN, ADVANCED + " frames=3,11,13,21"),
                Trial.run(full, ADVANCED + " reset-frame=2 frames=4,12,14,22"),
                1e-6);
    }

    @Test
    void everyHostTakesANegativeFraction(@TempDir Path folder) throws IOException {
        Path lab = folder.resolve("lab");
        Shell.ok(
                "simulate",
                "--out",
                lab,
                "--size",
                64,
                "--frames",
                12,
                "--flats",
                2,
                "--darks",
                2,
                "--reset-frames",
                0);
        Path flats = lab.resolve("flats");
        Path darks = lab.resolve("darks");
        Shell.ok(
                "characterize",
                "--flats",
                flats,
                "--darks",
                darks,
                "--out",
                folder.resolve("r"),
                "--reset-frame",
                "-0.5");
        Result stored = ResultFolder.read(folder.resolve("r"));
        assertEquals(-0.5, reset(stored));
        assertNotes(stored, "Time runs from frame -0.5");
        assertEquals(
                stored.estimate(Quantities.GAIN).value(),
                Request.of(List.of(flats), List.of(darks))
                        .with("reset-frame", "-0.5")
                        .run()
                        .get("gain")
                        .value());

        for (String timeref : List.of("", "TIMEREF: -0.5\n")) {
            Path config = Files.writeString(
                    folder.resolve("a.cfg"),
                    "LIGHT:\n  " + flats + "/flat_001.fits\n  " + flats + "/flat_002.fits\nDARK:\n  " + darks
                            + "/dark_001.fits\n  " + darks + "/dark_002.fits\nNBIN: 1 1\nTIME: 2 5 7 11\n" + timeref
                            + "OUTPUT: " + folder.resolve("w") + "\n");
            Shell.ok("run", config);
            Result run = ResultFolder.read(folder.resolve("w_flatcorr"));
            assertEquals(timeref.isEmpty() ? 1 : -0.5, reset(run));
            assertWarns(run, "empty at frame 0", "TIMEREF");
            assertEquals(5 + 11, TextTable.read(folder.resolve("w_nl.txt"))[0].length);
        }
    }
}
