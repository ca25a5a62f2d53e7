package org.flatcorr.job.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.flatcorr.Shell;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Values in the wrong unit, and options that nothing reads. An ampersand stands for the test's folder. */
class DoubtfulOptionsTest {
    private static final String SIMULATE = "simulate --out &out --size 16 --frames 2 ";
    private static final String FILES = "--flats &flats --darks &darks ";
    private static final String CHARACTERIZE = "characterize --out &out " + FILES;
    private static final String CORRELATE = "correlate --frames 1,3,4,6 " + FILES;

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeInputs() throws IOException {
        Shell.ok("simulate", "--out", folder, "--size", 64, "--frames", 8, "--flats", 2, "--darks", 2);
        Files.writeString(folder.resolve("ppm.txt"), "0 0.25 0\n0.3 -1.12 0.28\n0 0.29 0\n");
        Files.writeString(folder.resolve("per-e.txt"), "0 2.5e-7 0\n3e-7 -1.12e-6 2.8e-7\n0 2.9e-7 0\n");
        Files.writeString(folder.resolve("settings.txt"), "beta = \"5,8e-7\"\n");
    }

    private static Shell run(String words) {
        return Shell.ok(Stream.of((words + " --overwrite").split(" ", -1))
                .map(word -> word.replace("&", folder + "/"))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "predict --bfe-file &per-e.txt|per-e.txt is 1.12e-06 ppm/e, far below any detector's. If it is in 1/e",
                "predict --bfe 0,3e-7,0/3e-7,-1.2e-6,3e-7/0,3e-7,0|a million times too weak",
                "predict --bfe-file &ppm.txt --bfe-scale 1e-6|times bfe-scale, is 1.12e-06",
                "predict --bfe 0,30,0/30,-120,30/0,30,0 --charge-per-frame 5|far above any detector's",
                "predict --bfe 0,-0.3,0/-0.3,1.2,-0.3/0,-0.3,0|--bfe-scale -1",
                "predict --beta 5.8e-7|Option beta is 5.80e-07 ppm/e",
                "predict --settings &settings.txt|Option beta is 5.80e-07 ppm/e",
                "predict --alpha 0.0169|a hundred times too weak",
                "predict --qe 0.8|qe has no effect without flux",
                "predict --frame-time 3|frame-time has no effect",
                "predict --alpha 1 --alpha-h 2 --alpha-v 2|alpha has no effect",
                SIMULATE + "--bfe-file &per-e.txt|a million times too weak",
                SIMULATE + "--sum-a -2e-7|Option sum-a is -2.00e-07 ppm/e",
                SIMULATE + "--hot-current 50|hot-current has no effect without hot-pixels",
                CORRELATE + "--truth &settings.txt|Option beta is 5.80e-07 ppm/e",
                CORRELATE + "--no-prediction --model leading|model has no effect with no-prediction",
                CORRELATE + "--no-prediction --truth &truth.json|truth has no effect with no-prediction",
                CHARACTERIZE + "--fix sum_a=-2e-7|sum_a in option fix is -2.00e-07 ppm/e",
                CHARACTERIZE + "--fix alpha=0.0169|alpha in option fix is 0.0169 %",
                CHARACTERIZE + "--ipcsub|ipcsub has no effect on the ramp fit",
                CHARACTERIZE + "--fit advanced --cycles 5|cycles has no effect on the advanced fit to all orders",
                CHARACTERIZE + "--fit advanced --model leading --curve nlpoly|curve has no effect",
                CHARACTERIZE + "--fit basic --model all-order|model has no effect on the basic fit"
            })
    void theyDrawAWarning(String words, String warning) {
        String err = run(words).err();
        assertTrue(err.contains(warning), err);
    }

    @Test
    void theAdvisedScaleMendsAKernelPerElectron() {
        Shell control = run("predict --radius 1 --bfe-file &ppm.txt");
        assertTrue(control.out().contains("-58.938"), control.out());
        assertEquals("", control.err());
        assertEquals(control, run("predict --radius 1 --bfe-file &per-e.txt --bfe-scale 1e6"));
    }

    @Test
    void zerosAndStoredSettingsDrawNone() {
        assertEquals("", run("predict --bfe none --beta 0 --alpha 0").err());
        run(SIMULATE + "--flux 500 --qe 0.8");
        assertEquals("", run("predict --settings &out/truth.json").err());
    }
}
