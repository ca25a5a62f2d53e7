package org.flatcorr.job.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.flatcorr.SharedData;
import org.flatcorr.Shell;
import org.flatcorr.TextTable;
import org.flatcorr.base.Text;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.io.waffle.WaffleConfig;
import org.flatcorr.io.write.AtomicFolder;
import org.flatcorr.job.Host;
import org.flatcorr.option.OptionValues;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunJobTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"basic", "advanced", "fullnl"})
    void solidWafflesOwnRunsComeOutAlike(String name) throws IOException {
        Path peer = SharedData.path("peer-ramps");
        Shell.ok("run", peer.resolve(name + ".cfg"), "--out", folder);
        double[][] theirs = TextTable.read(peer.resolve(name + "_summary.txt"));
        double[][] ours = TextTable.read(folder.resolve(name + "_summary.txt"));
        assertEquals(theirs.length, ours.length);
        for (int row = 0; row < theirs.length; row++) {
            assertEquals(theirs[row].length, ours[row].length);
            assertArrayEquals(Arrays.copyOf(theirs[row], 2), Arrays.copyOf(ours[row], 2));
            for (int gain : new int[] {3, 4, 5}) {
                assertEquals(1, ours[row][gain] / theirs[row][gain], 0.003, "gain in column " + (gain + 1));
            }
            for (int alpha : new int[] {6, 7, 10}) {
                assertEquals(theirs[row][alpha], ours[row][alpha], 0.0003, "alpha in column " + (alpha + 1));
            }
            for (int column : new int[] {8, 9, 11, 12}) {
                assertEquals(1, ours[row][column] / theirs[row][column], 0.02, "column " + (column + 1));
            }
            // Without FULLNL its kernel is turned by half a circle. Neighbouring columns differ by 0.8 ppm/e rms.
            for (int column = 13; column < theirs[row].length; column++) {
                int source = column < 38 && !name.equals("fullnl") ? 50 - column : column;
                assertEquals(theirs[row][source], ours[row][column], 0.15e-6, "column " + (column + 1));
            }
        }
        assertEquals(labels(peer.resolve(name + "_summary.txt")), labels(folder.resolve(name + "_summary.txt")));
        assertEquals(-1, Files.mismatch(peer.resolve(name + ".cfg"), folder.resolve(name + "_config.txt")));
        assertEquals(0, Files.size(folder.resolve(name + "_hot.txt")));
    }

    private static List<String> labels(Path summary) throws IOException {
        return Files.readAllLines(summary).stream()
                .filter(line -> line.matches("# +\\d+, .*"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3, 10})
    void aPolynomialOfAnyOrderHasItsColumnsUnderSolidWafflesLabels(int order) throws IOException {
        Shell.ok("simulate", "--out", folder, "--size", 64, "--frames", 14, "--flats", 2, "--darks", 2, "--beta", 2);
        String text = "LIGHT:\n flats\nDARK:\n darks\nNBIN: 1 1\nTIME: 2 6 7 12\nNLPOLY: " + order + " 2 14";
        Shell shell = Shell.ok("run", Files.writeString(folder.resolve("run.cfg"), text), "--out", folder);
        assertEquals(order > 8, shell.err().contains("fitted to order 8"), shell.err());
        Path summary = folder.resolve("default_output_summary.txt");
        double[] row = TextTable.read(summary)[0];
        List<String> labels = labels(summary);
        assertEquals(List.of(38 + order, 38 + order), List.of(row.length, labels.size()));
        for (int n = 2; n <= order; n++) {
            assertEquals(
                    Text.format("#  %d, additional non-linearity coefficient, order %d (DN^-%d)", 38 + n, n, n - 1),
                    labels.get(37 + n));
            assertEquals(n > 8, row[37 + n] == 0);
        }
        if (order == 1) {
            // The line through t − b·t² for t = 1…13 is (1 − 14·b)·t + 35·b. The mean ramp is good to 0.002 frames.
            double b = 2e-6 * 1460.39;
            assertEquals(-35 * b / (1 - 14 * b), row[38], 0.006);
        }
    }

    @Test
    void theRampTableIsSolidWaffles() throws IOException {
        Path peer = SharedData.path("peer-ramps");
        Shell.ok("run", peer.resolve("advanced.cfg"), "--out", folder);
        double[][] theirs = TextTable.read(peer.resolve("advanced_nl.txt"));
        double[][] ours = TextTable.read(folder.resolve("advanced_nl.txt"));
        assertEquals(theirs.length, ours.length);
        for (int row = 0; row < theirs.length; row++) {
            assertArrayEquals(Arrays.copyOf(theirs[row], 5), Arrays.copyOf(ours[row], 5), 0.03);
            // Its medians are whole DN and take in the reference pixels, 6% of a corner: 0.08 of a spread of up to 80
            // DN.
            assertArrayEquals(theirs[row], ours[row], 8);
        }
    }

    @Test
    void theProductionConfigurationRuns() throws IOException {
        Shell.ok(
                "simulate",
                "--out",
                folder.resolve("data"),
                "--size",
                "256x128",
                "--frames",
                22,
                "--hxrg-noise",
                "--hot-pixels",
                0.005,
                "--hot-current",
                80);
        Path config = Files.writeString(folder.resolve("run.cfg"), """
                LIGHT:
                  data/flats
                DARK:
                  data/darks
                NBIN: 4 2
                MASK: 2 1
                CHAR: Advanced 1 3 3 bfe
                FULLNL: True True True
                NLPOLY: 3 2 16
                IPCSUB: True
                TIME: 2 8 9 15
                HOTPIX: 1000 2000 0.1 0.1
                TIME3: 1 2 3 14
                WHAT: ever
                OUTPUT:\s""" + folder.resolve("out/sca"));
        assertTrue(Shell.ok("run", config).err().contains("line 14: the key WHAT"));
        Result result = ResultFolder.read(folder.resolve("out/sca_flatcorr"));
        assertTrue(result.warnings().get(0).contains("WHAT"));

        double[][] summary = TextTable.read(folder.resolve("out/sca_summary.txt"));
        assertEquals(8, summary.length);
        assertArrayEquals(Arrays.copyOf(new double[] {2, 1}, 38 + 3 + 1), summary[6]);
        assertEquals(result.column(Quantities.ALPHA_V).values()[5] / 100, summary[5][7], 1e-9);
        assertEquals(result.column(Quantities.IPNL.at(1, -2)).values()[5] * 1e-6, summary[5][16], 1e-12);
        assertEquals(1, result.column(Quantities.nonLinearity(3)).values()[5] / summary[5][40], 1e-7);
        assertEquals(result.column(Quantities.SLOPE_3).values()[5] * 1e-6, summary[5][41], 1e-12);
        assertArrayEquals(
                Arrays.copyOf(new double[] {1, 2}, 5 + 15), TextTable.read(folder.resolve("out/sca_nl.txt"))[6]);

        double[][] hot = TextTable.read(folder.resolve("out/sca_hot.txt"));
        assertTrue(hot.length > 20);
        for (double[] pixel : hot) {
            assertEquals(3 + 5 * 4, pixel.length, "frames 6, 11, 16 and 21");
            assertEquals(1500, pixel[18], 550);
            assertEquals(0.0169 / (1 - 4 * 0.0169), (pixel[19] - pixel[20]) / (pixel[18] - pixel[20]), 0.01);
        }

        byte[] before = Files.readAllBytes(config);
        Files.copy(config, folder.resolve("sca_config.txt"));
        Shell.ok("run", folder.resolve("sca_config.txt"), "--out", folder);
        assertArrayEquals(before, Files.readAllBytes(folder.resolve("sca_config.txt")), "a run from its own copy");
    }

    @Test
    void aRefusedSettingNamesItsKeyAndAFailedWriteKeepsTheTables() throws IOException {
        Shell.ok("simulate", "--out", folder, "--size", 64, "--frames", 12, "--flats", 2, "--darks", 2);
        String files = "LIGHT:\n flats\nDARK:\n darks\nOUTPUT: " + folder.resolve("sca") + "\n";
        Path config = folder.resolve("run.cfg");
        assertTrue(Shell.run("run", Files.writeString(config, files)).err().contains("grid is set by the key NBIN"));
        assertTrue(Shell.run("run", Files.writeString(config, files + "NBIN: 1 1"))
                .err()
                .contains("frames is set by the key TIME"));

        Shell.ok("run", Files.writeString(config, files + "NBIN: 1 1\nTIME: 2 6 7 12"));
        WaffleConfig finer = WaffleConfig.read(Files.writeString(config, files + "NBIN: 2 2\nTIME: 2 6 7 12"));
        AtomicFolder.Filler full = staging -> {
            throw new IOException("No space left on device");
        };
        assertThrows(UncheckedIOException.class, () -> RunJob.run(finer, OptionValues.NONE, full, new QuietHost()));
        assertEquals(1, TextTable.read(folder.resolve("sca_summary.txt")).length);
        assertEquals(1, ResultFolder.read(folder.resolve("sca_flatcorr")).grid().count());
    }

    private static final class QuietHost implements Host {
        @Override
        public void report(String stage, double fraction) {}

        @Override
        public void warn(String message) {}
    }

    @Test
    void aMissingFileLeavesNoOutput() throws IOException {
        Path config = Files.writeString(folder.resolve("run.cfg"), "LIGHT:\n nowhere.fits\n");
        Shell shell = Shell.run("run", config, "--out", folder.resolve("out"));
        assertEquals(2, shell.status());
        assertTrue(shell.err().contains("nowhere.fits"), shell.err());
        assertFalse(Files.exists(folder.resolve("out")));
    }
}
