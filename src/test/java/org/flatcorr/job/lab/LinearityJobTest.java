package org.flatcorr.job.lab;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.SharedData;
import org.flatcorr.Shell;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.job.Host;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.LinearityQuantities;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.section.linearity.LinearityResiduals;
import org.flatcorr.result.section.linearity.PixelLinearity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinearityJobTest {
    private static final int READS = 55;
    private static final int PIXELS = 50;

    /**
     * The lit ramps of a Roman H4RG-10 are sorted by rate. The even ones are fitted, and the odd ones above 800 DN per read are
     * corrected. A polynomial of order 10 in each pixel leaves 0.20%.
     */
    @Test
    void realRampsThatWereHeldOutComeOutStraight(@TempDir Path folder) throws IOException {
        Path file = SharedData.path("real-roman/285ramps_50pixels.fits");
        List<float[]> ramps = new ArrayList<>();
        try (Ramp cube = RampFiles.openAsStored(List.of(file), Progress.SILENT).get(0)) {
            for (int k = 1; k <= cube.frames(); k++) {
                ramps.add(new float[READS * PIXELS]);
                Blocks.copy(cube.frame(k), ramps.get(k - 1));
            }
        }
        List<float[]> darks = ramps.stream().filter(ramp -> rate(ramp) < 20).toList();
        List<float[]> lit = ramps.stream()
                .filter(ramp -> rate(ramp) >= 20)
                .sorted(Comparator.comparingDouble(LinearityJobTest::rate))
                .toList();
        assertEquals(186, lit.size());
        List<float[]> even =
                IntStream.range(0, 93).mapToObj(k -> lit.get(2 * k)).toList();
        List<float[]> odd = IntStream.range(0, 93)
                .mapToObj(k -> lit.get(2 * k + 1))
                .filter(ramp -> rate(ramp) > 800)
                .toList();
        Path out = folder.resolve("out");
        Shell.ok(
                "linearity",
                "--flats",
                write(folder.resolve("flats.fits"), even),
                "--darks",
                write(folder.resolve("darks.fits"), darks),
                "--out",
                out);
        Result result = ResultFolder.read(out);
        PixelLinearity found = result.section(PixelLinearity.KIND).orElseThrow();
        assertEquals(List.of(), result.warnings());

        double[] pedestal = new double[PIXELS];
        Arrays.setAll(
                pedestal,
                x -> darks.stream().mapToDouble(dark -> dark[x]).average().orElseThrow());
        assertEquals(5.7, scatter(odd, pedestal, (x, raw) -> raw), 0.05);
        assertEquals(0, scatter(odd, pedestal, (x, raw) -> found.linearize((int) x, 0, raw)), 0.06);
        assertTrue(found.share() > 0.8, "the curve of this detector follows the raw value");
        for (int x = 0; x < PIXELS; x++) {
            assertEquals(65535, found.planes().saturation()[x]);
            assertTrue(found.isInRange(x, 0, pedestal[x] + 54000));
        }
    }

    private static double rate(float[] ramp) {
        return IntStream.range(0, PIXELS)
                        .mapToDouble(x -> ramp[10 * PIXELS + x] - ramp[x])
                        .sum()
                / PIXELS
                / 10;
    }

    /** In %: each step below 50,000 DN over its ramp's mean one, averaged in bins of 4000 DN. */
    private static double scatter(List<float[]> ramps, double[] pedestal, DoubleBinaryOperator correction) {
        double[] sums = new double[13];
        int[] counts = new int[13];
        for (float[] ramp : ramps) {
            for (int x = 0; x < PIXELS; x++) {
                double[] corrected = new double[READS];
                int reads = 0;
                for (; reads < READS && ramp[reads * PIXELS + x] - pedestal[x] < 50000; reads++) {
                    corrected[reads] = correction.applyAsDouble(x, ramp[reads * PIXELS + x]);
                }
                double mean = (corrected[reads - 1] - corrected[0]) / (reads - 1);
                for (int k = 1; k < reads; k++) {
                    int bin = (int) ((ramp[k * PIXELS + x] - pedestal[x]) / 4000);
                    sums[bin] += (corrected[k] - corrected[k - 1]) / mean;
                    counts[bin]++;
                }
            }
        }
        Arrays.setAll(sums, bin -> sums[bin] / counts[bin]);
        return 100 * Math.sqrt(StatUtils.populationVariance(sums));
    }

    private static Path write(Path file, List<float[]> ramps) throws IOException {
        try (FitsWriter fits = new FitsWriter(file)) {
            fits.begin(-32, new FitsCards(), PIXELS, 1, READS, ramps.size());
            for (float[] ramp : ramps) {
                fits.write(ramp, ramp.length);
            }
        }
        return file;
    }

    @Test
    void theFolderComesBackWhole(@TempDir Path folder) throws IOException {
        Path sim = folder.resolve("sim");
        Shell.ok(
                "simulate",
                "--out",
                sim,
                "--size",
                40,
                "--frames",
                16,
                "--charge-per-frame",
                7000,
                "--full-well",
                90000,
                "--full-well-spread",
                5,
                "--vary",
                "beta:pixels:10",
                "--levels",
                "1,0.3",
                "--level-flats",
                "3,2");
        Path out = folder.resolve("out");
        OptionValues values = OptionValues.NONE
                .withText(ReadOptions.FLATS, sim.resolve("flats").toString())
                .withText(ReadOptions.DARKS, sim.resolve("darks").toString())
                .withText(AnalysisOptions.GRID, "2x2")
                .with(OutputOptions.OUT, out);
        Result made = new LinearityJob().run(values, new Host() {
            @Override
            public void warn(String message) {
                fail(message);
            }

            @Override
            public void report(String stage, double fraction) {}
        });
        Result read = ResultFolder.read(out, Study.LINEARITY);
        assertEquals(made.estimate(LinearityQuantities.SATURATION), read.estimate(LinearityQuantities.SATURATION));

        PixelLinearity before = made.section(PixelLinearity.KIND).orElseThrow();
        PixelLinearity after = read.section(PixelLinearity.KIND).orElseThrow();
        for (int k = 0; k < before.pixelImages().size(); k++) {
            assertArrayEquals(
                    before.pixelImages().get(k).values(),
                    after.pixelImages().get(k).values());
        }
        for (double raw = 0; raw < 66000; raw += 101) {
            assertEquals(before.linearize(7, 21, raw), after.linearize(7, 21, raw));
        }
        assertArrayEquals(
                made.section(LinearityResiduals.KIND)
                        .orElseThrow()
                        .levels()
                        .get(1)
                        .after(),
                read.section(LinearityResiduals.KIND)
                        .orElseThrow()
                        .levels()
                        .get(1)
                        .after());
        String report = Files.readString(out.resolve("report.html"));
        assertTrue(report.contains("The shared curve") && report.contains("Steps after the correction"));
    }
}
