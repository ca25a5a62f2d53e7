package org.flatcorr.job.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.Fitsverify;
import org.flatcorr.Shell;
import org.flatcorr.model.Lag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CorrelationJobsTest {
    @TempDir
    Path folder;

    private static double[] row(String table, String separator, int dx, int dy) {
        return table.lines()
                .map(line -> line.strip().split(separator, -1))
                .filter(cells -> cells.length > 2 && cells[0].equals("" + dx) && cells[1].equals("" + dy))
                .map(cells -> Arrays.stream(cells)
                        .skip(2)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .findFirst()
                .orElseThrow();
    }

    private Shell correlate(String words) {
        List<Object> arguments = new ArrayList<>(
                List.of("correlate", "--flats", folder.resolve("flats"), "--darks", folder.resolve("darks")));
        Arrays.stream(words.split(" ", -1))
                .map(word -> word.replace("@", folder + "/"))
                .forEach(arguments::add);
        return Shell.run(arguments.toArray());
    }

    @Test
    void predictsThePapersNonOverlappingFormula() {
        String out = Shell.ok("predict", "--model", "leading", "--alpha", 0, "--frames", "3,11,13,21")
                .out();
        double scale = Math.pow(1460.39 * 8 / 2.06, 2) * 1e-6;
        assertEquals(scale * (-1.372 - 2 * 0.58), row(out, " +", 0, 0)[0], 1e-5);
        assertEquals(scale * 0.299, row(out, " +", 1, 0)[0], 1e-5);
        assertTrue(
                out.contains("non-overlapping")
                        && out.contains("t_abcd = 0, T_abcd = 64, sigma_abcd = 0, tau_abcd = 64"),
                out);
    }

    @Test
    void predictsAPerfectDetectorsVarianceAndGain() {
        String out = Shell.ok(
                        "predict", "--bfe", "none", "--alpha", 0, "--beta", 0, "--frames", "1,3,1,9", "--shifts", 4)
                .out();
        assertEquals(2 * 1460.39 / 2.06 / 2.06, row(out, " +", 0, 0)[0], 1e-5);
        assertTrue(out.contains("Raw gain = 2.06000") && out.contains("mean of 4 translations"), out);
    }

    @Test
    void theTruthAResultAndAFitAllPredictTheMeasurement() throws Exception {
        Shell.ok(
                "simulate",
                "--out",
                folder,
                "--size",
                512,
                "--frames",
                16,
                "--bfe-scale",
                4,
                "--sum-a",
                -2,
                "--dark-current",
                20);
        Shell.ok(
                "characterize",
                "--flats",
                folder.resolve("flats"),
                "--darks",
                folder.resolve("darks"),
                "--out",
                folder.resolve("r"));
        for (String source : List.of("--truth @truth.json", "--result @r", "--model all-order")) {
            Shell shell = correlate("--frames 2,12,6,15 --radius 3 --out @c --overwrite " + source);
            assertEquals(0, shell.status(), shell.err());
            String table = Files.readString(folder.resolve("c/correlation.csv"));
            assertTrue(table.startsWith("dx,dy,measured,error,flats,darks,predicted,deviation\n"));
            for (Lag lag : Lag.within(3)) {
                double[] values = row(table, ",", lag.dx(), lag.dy());
                assertEquals(values[4], values[0], 4.5 * values[1], source + " at " + lag);
                assertEquals(values[0], row(shell.out(), " +", lag.dx(), lag.dy())[0], 1e-6);
            }
        }
        Fitsverify.check(folder.resolve("c/correlation.fits"));
        double[] measured = row(Files.readString(folder.resolve("c/correlation.csv")), ",", 0, 0);
        String predicted = Shell.ok("predict", "--frames", "2,12,6,15", "--result", folder.resolve("r"))
                .out();
        // The darks' shot noise, which correlate subtracts, is part of what predict gives.
        double darkShot = 6 * 20 * 2.75 / 2.06 / 2.06;
        assertEquals(measured[0] + darkShot, row(predicted, " +", 0, 0)[0], 4.5 * measured[1]);
    }

    @Test
    void predictsFromASimulationsSettings() {
        Shell.ok("simulate", "--out", folder, "--size", 32, "--frames", 2, "--gain", 1.5, "--groups", "2,1");
        assertEquals(
                Shell.ok("predict", "--gain", 1.5, "--groups", "2,1").out(),
                Shell.ok("predict", "--settings", folder.resolve("truth.json")).out());
    }

    @Test
    void rampsTooShortToFitAreStillMeasured() {
        Shell.ok("simulate", "--out", folder, "--size", 64, "--frames", 3);
        Shell shell = correlate("--frames 1,3,1,3");
        assertEquals(0, shell.status(), shell.err());
        assertTrue(shell.err().contains("There is no prediction"), shell.err());
        assertTrue(shell.out().contains("measured") && !shell.out().contains("predicted"), shell.out());
        assertFalse(correlate("--frames 1,3,1,3 --no-prediction").err().contains("prediction"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--frames 1,2,3,7|Frame 7 is needed",
                "--frames 1,2,3,4 --shifts 4|Frame 7 is needed",
                "--frames 1,2,3,4 --range 2,5|option range",
                "--frames 1,2,3,4 --reset-frame 2|from the reset on",
                "--frames 1,2,3,4 --roi 0,0,8,8|too few for a radius",
                "--frames 1,2,3,4 --truth @truth.json --result @darks|Give only one",
                "--frames 1,2,3,4 --result @darks|summary.json"
            })
    void badRequestsAreExplained(String words, String cause) {
        Shell.ok("simulate", "--out", folder, "--size", 64, "--frames", 6);
        Shell shell = correlate(words);
        assertEquals(2, shell.status(), shell.err());
        assertTrue(shell.err().contains(cause), shell.err());
    }

    @Test
    void aFlexibleCurvePredictsAsFarAsItWasMeasured() {
        Shell.ok(
                "simulate",
                "--out",
                folder,
                "--size",
                512,
                "--frames",
                30,
                "--charge-per-frame",
                2800,
                "--response-points",
                "0:0,3040:3000,6160:6000,9350:9000,12560:12000,15780:15000,25480:24000,38670:36000,49200:45000");
        Shell.ok(
                "characterize",
                "--flats",
                folder.resolve("flats"),
                "--darks",
                folder.resolve("darks"),
                "--range",
                "1,26",
                "--out",
                folder.resolve("result"));
        for (String frames : List.of("3,11,13,21", "2,5,5,8", "1,26,1,26")) {
            double[] centre =
                    row(correlate("--result @result --frames " + frames).out(), " +", 0, 0);
            assertEquals(0, centre[centre.length - 1], 4, "the deviation for frames " + frames);
        }
        Shell beyond = correlate("--result @result --frames 3,11,13,30");
        assertEquals(0, beyond.status());
        assertTrue(beyond.err().contains("measured only up to") && !beyond.out().contains("predict"), beyond.err());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "@flats/flat_001.fits|@darks|flat_001.fits is the only flat",
                "@flats @small/flats|@darks|The sizes differ",
                "@flats|@small/darks|The sizes differ",
                "@flats @flats/flat_002.fits|@darks|flat_002.fits is given twice",
                "@darks|@flats|seem to be swapped"
            })
    void theInputsAreCheckedAsForACharacterization(String flats, String darks, String cause) {
        Shell.ok("simulate", "--out", folder, "--size", 64, "--frames", 6);
        Shell.ok("simulate", "--out", folder.resolve("small"), "--size", 48, "--frames", 6);
        Shell shell = Shell.run(
                Stream.of(("correlate --frames 1,2,3,4 --flats " + flats + " --darks " + darks).split(" ", -1))
                        .map(word -> word.replace("@", folder + "/"))
                        .toArray());
        assertEquals(2, shell.status(), shell.err());
        assertTrue(shell.err().contains(cause), shell.err());
    }

    @Test
    void severalLampLevelsAreRefused() {
        Shell.ok("simulate", "--out", folder, "--size", 64, "--frames", 22, "--levels", "1,0.5", "--flats", 2);
        Shell shell = correlate("--frames 3,11,13,21");
        assertEquals(2, shell.status());
        assertTrue(shell.err().contains("another lamp level"), shell.err());
    }
}
