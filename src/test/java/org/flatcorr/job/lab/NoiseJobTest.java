package org.flatcorr.job.lab;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.Shell;
import org.flatcorr.base.Progress;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.report.Report;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.NoiseQuantities;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.section.noise.NoiseSections;
import org.flatcorr.result.section.noise.PixelNoise;
import org.flatcorr.result.section.noise.SimulatorFile;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NoiseJobTest {
    private static void simulate(Path out, String settings) {
        Shell.ok(Stream.concat(Stream.of("simulate", "--out", out), Arrays.stream(settings.split(" ")))
                .toArray());
    }

    private static Result noise(Path simulation, Path out) {
        Shell.ok("noise", "--darks", simulation.resolve("darks"), "--out", out);
        return ResultFolder.read(out, Study.NOISE);
    }

    @Test
    void simulatingFromAResultMeasuresTheSame(@TempDir Path folder) {
        simulate(
                folder.resolve("first"),
                "--size 128 --channels 2 --flats 0 --darks 3 --frames 20 --hxrg-noise --gain 1.5 --read-noise 5"
                        + " --bias-scatter 40 --read-noise-scatter 10 --code-widths 6 --hot-pixels 0.01"
                        + " --telegraph-pixels 0.01 --polarity descending");
        Path out = folder.resolve("one");
        Shell.ok("noise", "--darks", folder.resolve("first/darks"), "--gain", 1.5, "--out", out);
        Result first = ResultFolder.read(out, Study.NOISE);
        Shell.ok(
                "simulate",
                "--settings",
                out.resolve(SimulatorFile.FILE),
                "--flats",
                0,
                "--seed",
                2,
                "--out",
                folder.resolve("second"));
        Result second = noise(folder.resolve("second"), folder.resolve("two"));
        assertTrue(second.columns().size() > 20);
        for (Column column : second.columns()) {
            Estimate before = first.estimate(column.quantity());
            Estimate after = column.detector();
            double allowed = Math.max(0.03 * before.value(), 3 * Math.hypot(before.total(), after.total()));
            assertEquals(
                    before.value(), after.value(), allowed, column.quantity().key());
        }
    }

    @Test
    void theFolderComesBackWhole(@TempDir Path folder) throws IOException {
        simulate(folder.resolve("sim"), "--size 96 --channels 2 --flats 0 --frames 10 --hxrg-noise");
        Path out = folder.resolve("out");
        Result read = noise(folder.resolve("sim"), out);
        NoiseSections.KINDS.forEach(kind -> assertTrue(read.section(kind).isPresent(), kind.key()));
        assertEquals(
                "DN/s",
                read.section(PixelNoise.KIND)
                        .orElseThrow()
                        .image(PixelNoise.DARK_CURRENT)
                        .unit());
        Path again = folder.resolve("again");
        ResultFolder.write(read, again, false, Report.html(read), Progress.SILENT);
        for (String file : List.of("summary.json", "noise.fits", "spectra.csv", "code_widths.csv", "simulate.txt")) {
            assertEquals(-1, Files.mismatch(out.resolve(file), again.resolve(file)), file);
        }
    }

    @Test
    void aResultOfFlatsGivesTheGainIfItIsOfThisArray(@TempDir Path folder) {
        simulate(folder.resolve("sim"), "--size 64 --flats 2 --darks 2 --frames 8");
        simulate(folder.resolve("other"), "--size 32 --flats 0 --darks 2 --frames 8");
        Path flats = folder.resolve("flats");
        Shell.ok("characterize", "--flats", folder.resolve("sim/flats"), "--fit", "basic", "--out", flats);
        Shell.ok(
                "noise", "--darks", folder.resolve("sim/darks"), "--flats-result", flats, "--out", folder.resolve("a"));
        Result result = ResultFolder.read(folder.resolve("a"));
        assertEquals(
                ResultFolder.read(flats).estimate(Quantities.GAIN).value()
                        * result.estimate(NoiseQuantities.CDS_NOISE.dn()).value(),
                result.estimate(NoiseQuantities.CDS_NOISE.electrons()).value(),
                1e-9);
        Shell other = Shell.run(
                "noise",
                "--darks",
                folder.resolve("other/darks"),
                "--flats-result",
                flats,
                "--out",
                folder.resolve("b"));
        assertTrue(other.status() != 0 && other.err().contains("an array of 64x64 pixels"), other.err());
        Shell lit = Shell.run("noise", "--darks", folder.resolve("sim/flats"), "--out", folder.resolve("c"));
        assertTrue(lit.status() != 0 && lit.err().contains("have light in them"), lit.err());
    }
}
