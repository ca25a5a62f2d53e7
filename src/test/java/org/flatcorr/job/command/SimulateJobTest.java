package org.flatcorr.job.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.flatcorr.Fitsverify;
import org.flatcorr.Shell;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulateJobTest {
    @TempDir
    Path folder;

    private Shell simulate(String name, String words, Object... more) {
        List<Object> arguments = new ArrayList<>(List.of("simulate", "--out", folder.resolve(name)));
        arguments.addAll(List.of(words.split(" ", -1)));
        arguments.addAll(List.of(more));
        return Shell.run(arguments.toArray());
    }

    private Exposures open(String name) {
        OptionValues values = OptionValues.NONE
                .with(ReadOptions.FLATS, folder.resolve(name).resolve("flats").toString())
                .with(ReadOptions.DARKS, folder.resolve(name).resolve("darks").toString());
        return RampFiles.openExposures(values, ForeignOpener.NONE, Progress.SILENT);
    }

    private static float[] lastFrame(Ramp ramp) {
        float[] pixels = new float[(int) ramp.geometry().whole().area()];
        Blocks.copy(ramp.rows(ramp.frames(), 0, ramp.geometry().height()), pixels);
        return pixels;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "size=96x64 frames=5",
                "size=64x96 frames=4 groups=4,2 fast-axis=y channels=3 border=2 polarity=descending",
                "size=64 read-pattern=1,2-3,5,9-12 border=0 hxrg-noise",
                "size=64 read-pattern=3,4,5,6"
            })
    void theFilesReadBackAsTheSimulationInMemory(String words) throws Exception {
        assertEquals(0, simulate("out", "--" + words.replace(" ", " --")).status());
        Exposures memory = Simulation.of(SimulationOptions.parse(words)).exposures(Progress.SILENT);
        try (Exposures files = open("out")) {
            assertEquals(memory.geometry(), files.geometry());
            assertTrue(memory.pattern().startsLike(files.pattern()));
            assertEquals(memory.flats().get(0).polarity(), files.flats().get(0).polarity());
            assertEquals(2.75, files.flats().get(0).frameTime().orElseThrow());
            assertArrayEquals(
                    lastFrame(memory.flats().get(2)), lastFrame(files.flats().get(2)));
            assertArrayEquals(
                    lastFrame(memory.darks().get(1)), lastFrame(files.darks().get(1)));
        }
        Fitsverify.check(folder.resolve("out/flats/flat_001.fits"));
    }

    @Test
    void settingsAndKernelComeFromFilesAndTheTruthRepeatsTheRun() throws IOException {
        Files.writeString(folder.resolve("kernel.txt"), "\uFEFF# ppm/e\r\n0 0.1 0\r\n0.2\t-1.1, 0.4\r\n0 0.3 0\r\n");
        Path settings = Files.writeString(
                folder.resolve("run.txt"),
                "size = 48x32\n--frames 9 # cut below\nbfe_file: kernel.txt\nhxrg-noise\nflux = 300\nlamp-variation=2\n");
        Shell first = simulate("first", "--frames 3 --settings", settings);
        assertEquals(0, first.status(), first.err());
        String truth = Files.readString(folder.resolve("first/truth.json")).replaceAll("\\s", "");
        assertTrue(truth.contains("\"frames\":\"3\"") && truth.contains("\"bfe_1_0\":{\"value\":0.4,"), truth);
        assertTrue(truth.contains("\"bfe_0_m1\":{\"value\":0.1,") && truth.contains("\"sum_a\":{\"value\":-0.1,"));
        assertEquals(
                0,
                simulate("again", "--settings", folder.resolve("first/truth.json"))
                        .status());
        for (String file : List.of("flats/flat_002.fits", "darks/dark_003.fits", "truth.json")) {
            assertEquals(-1, Files.mismatch(folder.resolve("first/" + file), folder.resolve("again/" + file)), file);
        }
    }

    @Test
    void theTruthOfAVaryingDetectorHasMapsAndRepeatsTheRunWithoutTheTable() throws IOException {
        Path table = Files.writeString(
                folder.resolve("curve.csv"),
                "linear_dn,measured_dn\n0,0\n20000.123456789,19500.987654321\n40000,38000\n");
        Shell first = simulate(
                "first",
                "--size 256x128 --darks 1 --levels 1,0.1 --level-flats 2,1 --level-frames 3,5 --alpha 2"
                        + " --converter-ripple 3,8000 --vary alpha:channels:10 --vary gain:y:3 --response",
                table);
        assertEquals(0, first.status(), first.err());
        Path file = folder.resolve("first/truth.json");
        JsonObject truth = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
        JsonObject maps = truth.getAsJsonObject("maps").getAsJsonObject("values");
        JsonArray alphas = maps.getAsJsonArray("alpha_h").get(0).getAsJsonArray();
        assertEquals(2.1, alphas.get(0).getAsDouble(), 1e-6);
        assertEquals(1.9, alphas.get(1).getAsDouble(), 1e-6);
        assertFalse(maps.has("bfe_0_0"));
        assertEquals(2, truth.getAsJsonArray("ripple_phases_degrees").size());
        assertEquals(
                0.1,
                truth.getAsJsonArray("exposures")
                        .get(2)
                        .getAsJsonObject()
                        .get("lamp")
                        .getAsDouble());

        Files.delete(table);
        assertEquals(0, simulate("again", "--settings", file).status());
        for (String name : List.of("flats/flat_001.fits", "flats/flat_003.fits", "darks/dark_001.fits", "truth.json")) {
            assertEquals(-1, Files.mismatch(folder.resolve("first/" + name), folder.resolve("again/" + name)), name);
        }
        assertEquals(0, simulate("quadratic", "--beta 1 --settings", file).status());
        assertFalse(Files.readString(folder.resolve("quadratic/truth.json")).contains("response_points"));
        assertTrue(Shell.run("predict", "--settings", file).err().contains("needs a uniform detector"));
    }

    @Test
    void aNoiseCubeIsAddedInElectrons() throws IOException {
        float[] noise = new float[3 * 32 * 48];
        for (int i = 0; i < noise.length; i++) {
            noise[i] = 2 * (i % 101) - 80;
        }
        Path cube = folder.resolve("noise.fits");
        try (FitsWriter writer = new FitsWriter(cube)) {
            writer.begin(-32, new FitsCards(), 48, 32, 3);
            writer.write(noise, noise.length);
        }
        Shell shell = simulate(
                "out",
                "--size 48x32 --frames 3 --gain 2 --bias 400 --read-noise 0 --dark-current 0 --noise-cube",
                cube);
        assertEquals(0, shell.status(), shell.err());
        try (Exposures files = open("out")) {
            float[] dark = lastFrame(files.darks().get(0));
            for (int i = 0; i < dark.length; i++) {
                assertEquals(200 + noise[2 * dark.length + i] / 2, dark[i], 0);
            }
        }
        assertTrue(simulate("long", "--size 48x32 --frames 4 --noise-cube", cube)
                .err()
                .contains("has 3 frames of 48x32"));
    }

    @Test
    void anEarlierSimulationIsReplacedOnlyOnRequestAndRealRampsNever() throws IOException {
        assertEquals(0, simulate("out", "--size 32 --frames 2").status());
        Path notes = Files.writeString(folder.resolve("out/flats/notes.txt"), "mine");
        assertTrue(simulate("out", "--size 32 --frames 2").err().contains("--overwrite"));
        assertEquals(
                0,
                simulate("out", "--size 32 --frames 2 --flats 2 --darks 0 --overwrite")
                        .status());
        assertFalse(Files.exists(folder.resolve("out/flats/flat_003.fits")));
        assertFalse(Files.exists(folder.resolve("out/darks/dark_001.fits")));
        assertTrue(Files.exists(notes));
        Path real = Files.writeString(folder.resolve("out/flats/flat_007.fits"), "SIMPLE  = from the laboratory");
        assertTrue(simulate("out", "--size 32 --frames 2 --overwrite").err().contains("not a simulated ramp"));
        assertTrue(Files.exists(real) && Files.exists(folder.resolve("out/truth.json")));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--size 8|leaves nothing",
                "--size 100 --channels 3|shared equally",
                "--bfe 1,2/3,4|odd side",
                "--bfe-file missing.txt|does not exist",
                "--read-pattern 1,3,2|read-pattern",
                "--read-pattern 1,2 --frames 3|lists 2 frames",
                "--groups 0,1|at least 1 read",
                "--frames 5 --reset-frames 6|names frame 6",
                "--flux 5 --charge-per-frame 9|Give only one",
                "--charge-per-frame 0.1|dark current",
                "--bfe-scale 500 --substeps 1|more substeps",
                "--response missing.csv|does not exist",
                "--response-points 0:0,9:9 --beta 1|both set the non-linearity",
                "--converter-ripple 3|an amplitude and a period",
                "--converter-ripple 30,100|would fall",
                "--ripple-phase-spread 90|needs a ripple",
                "--levels 1,0|levels",
                "--levels 1,0.5 --level-frames 9|one number for each level",
                "--levels 1,0.5 --flats 600|1200 flats",
                "--vary gain:3|WHAT:SHAPE:PERCENT",
                "--vary gain:ring:3|patch",
                "--size 100 --vary gain:channels:3|one channel",
                "--size 100 --vary nlipc:x:3|nlipc is zero",
                "--flats 0 --darks 0|at least one",
                "--size 16384 --frames 9999 --flats 999|GB free"
            })
    void badSettingsAreExplainedAndLeaveNothing(String words, String cause) {
        Shell shell = simulate("out", words);
        assertEquals(2, shell.status(), shell.err());
        assertTrue(shell.err().contains(cause), shell.err());
        assertFalse(Files.exists(folder.resolve("out")));
    }
}
