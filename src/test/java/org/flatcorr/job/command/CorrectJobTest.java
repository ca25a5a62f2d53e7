package org.flatcorr.job.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.Header;
import nom.tam.fits.NullDataHDU;
import org.flatcorr.Shell;
import org.flatcorr.base.Progress;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.model.stars.StarGrowth;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.report.Report;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From simulated flats to corrected files, through the shell. */
class CorrectJobTest {
    private static final String DETECTOR = "--size 264 --bfe-scale 4";

    /** The simulator's, in DN. */
    private static final int BIAS = 9331;

    @TempDir
    static Path folder;

    private static Path result;
    private static Path stars;

    @BeforeAll
    static void calibrate() {
        simulate("lab", "--flats 4 --darks 2 --frames 20 --charge-per-frame 3000");
        result = folder.resolve("result");
        Shell.ok(
                "characterize",
                "--flats",
                folder.resolve("lab/flats"),
                "--darks",
                folder.resolve("lab/darks"),
                "--out",
                result);
        stars = simulate("stars", "--flats 1 --darks 0 --frames 4 --groups 2,1 --stars 32 --star-peak 4000");
    }

    private static Path simulate(String name, String options) {
        Shell.ok(Stream.concat(
                        Stream.of("simulate", "--out", folder.resolve(name)),
                        Stream.of((DETECTOR + " " + options).split(" ", -1)))
                .toArray());
        return folder.resolve(name).resolve("flats/flat_001.fits");
    }

    private static BasicHDU<?>[] read(Path file) throws IOException {
        try (Fits fits = new Fits(file.toFile())) {
            BasicHDU<?>[] hdus = fits.read();
            Arrays.stream(hdus).forEach(BasicHDU::getKernel);
            return hdus;
        }
    }

    @Test
    void correctedFlatsHaveNeitherIpcNorKernel(@TempDir Path out) {
        Shell.ok("export", result, "--out", out.resolve("calibration"));
        Shell.ok(
                "correct",
                folder.resolve("lab/flats"),
                folder.resolve("lab/darks"),
                "--calibration",
                out.resolve("calibration"),
                "--steps",
                "linearity,ipc,bfe",
                "--out",
                out.resolve("flats"));
        Shell.ok(
                "characterize",
                "--flats",
                out.resolve("flats") + "/flat*",
                "--darks",
                out.resolve("flats") + "/dark*",
                "--out",
                out.resolve("again"));
        Result before = ResultFolder.read(result);
        Result after = ResultFolder.read(out.resolve("again"));
        double centre = before.estimate(Quantities.BFE.at(0, 0)).value();
        assertEquals(-5.5, centre, 0.4);
        Quantities.BFE
                .values()
                .forEach(value -> assertEquals(0, after.estimate(value).value(), -centre / 10, value.key()));
        assertEquals(0, after.estimate(Quantities.ALPHA).value(), 0.05);
        assertEquals(0, after.estimate(Quantities.BETA).value(), 0.01);
    }

    @Test
    void theFileKeepsItsNameShapeAndHeaderAndSaysWhatWasDone(@TempDir Path out) throws IOException {
        Shell.ok("correct", stars, "--calibration", result, "--out", out);
        BasicHDU<?>[] hdus = read(out.resolve("flat_001.fits"));
        Header header = hdus[0].getHeader();
        assertArrayEquals(new int[] {4, 264, 264}, hdus[0].getAxes());
        assertEquals(-32, header.getIntValue("BITPIX"));
        assertFalse(header.containsKey("BZERO"));
        assertEquals("FlatCorr simulator", header.getStringValue("ORIGIN"));
        assertEquals("linearity,ipc,bfe,gain", header.getStringValue("FCSTEPS"));
        assertEquals("ELECTRONS", header.getStringValue("BUNIT"));
        assertEquals("4-5", header.getStringValue("READ2"));
        assertEquals("SATURATED", hdus[1].getHeader().getStringValue("EXTNAME"));
        float[][][] cube = (float[][][]) hdus[0].getKernel();
        double charge = IntStream.range(0, 256 * 256)
                .mapToDouble(i -> cube[3][4 + i / 256][4 + i % 256] - cube[0][4 + i / 256][4 + i % 256])
                .sum();
        Estimate gain = ResultFolder.read(result).estimate(Quantities.GAIN);
        assertEquals(
                1,
                charge / (9 * (64 * 4000 / StarGrowth.peakShare(1) + 256 * 256 * 0.525)),
                4 * gain.error() / gain.value());
    }

    @Test
    void severalRampsOfOneFileStayOneFile(@TempDir Path out) throws IOException {
        Shell.ok(
                "correct",
                folder.resolve("lab/darks/dark_001.fits"),
                "--ramp-length",
                "10",
                "--calibration",
                result,
                "--steps",
                "ipc",
                "--out",
                out);
        BasicHDU<?>[] hdus = read(out.resolve("dark_001.fits"));
        assertArrayEquals(new int[] {20, 264, 264}, hdus[0].getAxes());
        assertArrayEquals(new int[] {2, 264, 264}, hdus[1].getAxes());
        assertEquals(0, ((float[][][]) hdus[0].getKernel())[10][100][100]);
    }

    @Test
    void eachPixelsOwnCurveStraightensItsRamp(@TempDir Path out) throws IOException {
        Shell.ok(
                "linearity",
                "--flats",
                folder.resolve("lab/flats"),
                "--darks",
                folder.resolve("lab/darks"),
                "--out",
                out.resolve("curves"));
        Shell.ok(
                "correct",
                folder.resolve("lab/flats/flat_001.fits"),
                "--calibration",
                out.resolve("curves"),
                "--out",
                out);
        float[][][] cube = (float[][][]) read(out.resolve("flat_001.fits"))[0].getKernel();
        IntToDoubleFunction mean = frame -> IntStream.range(0, 256 * 256)
                .mapToDouble(i -> cube[frame][4 + i / 256][4 + i % 256])
                .average()
                .orElseThrow();
        assertEquals(1, (mean.applyAsDouble(18) - mean.applyAsDouble(9)) / mean.applyAsDouble(9), 5e-4);
        refused(
                "allows only linearity",
                "correct",
                stars,
                "--calibration",
                out.resolve("curves"),
                "--steps",
                "bfe",
                "--out",
                out.resolve("no"));

        Path curves = out.resolve("curves");

        // An export into a result's own folder counts, and not that result alone.
        Path both = out.resolve("both");
        ResultFolder.write(ResultFolder.read(result), both, false, "", Progress.SILENT);
        Shell.ok("export", both, "--linearity", curves, "--out", both, "--format", "waffle");
        write(out.resolve("subtracted.fits"), dark(frame -> 0, 5000));
        Shell shell = Shell.ok(
                "correct", out.resolve("subtracted.fits"), "--calibration", both, "--out", out.resolve("done"));
        assertTrue(shell.err().contains("from the bias at which"), shell.err());
    }

    @Test
    void theInputIsNeverReplaced(@TempDir Path out) throws IOException {
        byte[] before = Files.readAllBytes(stars);
        refused("would replace", "correct", stars, "--calibration", result, "--out", stars.getParent(), "--overwrite");
        assertArrayEquals(before, Files.readAllBytes(stars));
        Shell.ok("correct", stars, "--calibration", result, "--steps", "ipc", "--out", out);
        refused(
                "corrected before",
                "correct",
                out.resolve("flat_001.fits"),
                "--calibration",
                result,
                "--out",
                out,
                "--overwrite");
        refused("--overwrite", "correct", stars, "--calibration", result, "--out", out);
        refused(
                "would be written to flat_001.fits",
                "correct",
                stars,
                folder.resolve("lab/flats"),
                "--calibration",
                result,
                "--out",
                out.resolve("two"));
    }

    @Test
    void aCalibrationOfAnotherArrayOrDetectorIsRefused(@TempDir Path out) throws IOException {
        Shell.ok(
                "simulate",
                "--out",
                out.resolve("small"),
                "--size",
                "64",
                "--frames",
                "3",
                "--flats",
                "1",
                "--darks",
                "0");
        refused(
                "64x64 pixels, but the calibration",
                "correct",
                out.resolve("small/flats"),
                "--calibration",
                result,
                "--out",
                out.resolve("no"));
        refused(
                "is no calibration",
                "correct",
                stars,
                "--calibration",
                out.resolve("small"),
                "--out",
                out.resolve("no"));

        Result unnamed = ResultFolder.read(result);
        Provenance from = unnamed.provenance();
        Provenance.Input flat =
                new Provenance.Input("flat", "", 20, Polarity.ASCENDING, "", Map.of("DETECTOR", "NRCA1"));
        ResultFolder.write(
                unnamed.withProvenance(new Provenance(
                        from.programVersion(), "", List.of(flat), List.of(), from.geometry(), from.settings())),
                out.resolve("a1"),
                false,
                Report.html(unnamed),
                Progress.SILENT);
        String bytes = Files.readString(stars, StandardCharsets.ISO_8859_1);
        Files.writeString(
                out.resolve("b2.fits"),
                bytes.replaceFirst("IMAGETYP= 'FLAT ", "DETECTOR= 'NRCB2"),
                StandardCharsets.ISO_8859_1);
        refused(
                "DETECTOR = NRCB2, but",
                "correct",
                out.resolve("b2.fits"),
                "--calibration",
                out.resolve("a1"),
                "--out",
                out.resolve("no"));
        assertFalse(Files.exists(out.resolve("no")));
    }

    @Test
    void aFaintRampHasThePolarityThatItsStartShowsWhateverItsDrift(@TempDir Path out) throws IOException {
        write(out.resolve("drifts.fits"), dark(frame -> BIAS - 100 * frame, 5000));
        write(out.resolve("mirrored.fits"), dark(frame -> 65535 - BIAS, -5000));
        for (String name : List.of("drifts.fits", "mirrored.fits")) {
            Shell shell = Shell.ok(
                    "correct",
                    out.resolve(name),
                    "--calibration",
                    result,
                    "--steps",
                    "linearity",
                    "--out",
                    out.resolve("done"));
            assertTrue(shell.err().contains("too little light to show its polarity"), shell.err());
            assertEquals(5000, ((float[][][]) read(out.resolve("done").resolve(name))[0].getKernel())[1][50][50], 200);
        }
    }

    @Test
    void theHeaderIsThatOfTheChosenExtensionsWithoutWhatHoldsForOneFrame(@TempDir Path out) throws IOException {
        float[][][] frames = dark(frame -> BIAS, 0);
        try (Fits fits = new Fits()) {
            fits.addHDU(new NullDataHDU());
            for (String name : List.of("SCI", "RAW")) {
                for (int frame = 0; frame < frames.length; frame++) {
                    BasicHDU<?> hdu = Fits.makeHDU(frames[frame]);
                    hdu.addValue("EXTNAME", name, "");
                    hdu.addValue("OBJECT", "in " + name, "");
                    hdu.addValue("SAMPTIME", 2.5 * (frame + 1), "");
                    fits.addHDU(hdu);
                }
            }
            fits.write(out.resolve("in.fits").toFile());
        }
        Shell.ok(
                "correct",
                out.resolve("in.fits"),
                "--hdu",
                "raw",
                "--calibration",
                result,
                "--steps",
                "gain",
                "--out",
                out.resolve("done"));
        Header header = read(out.resolve("done/in.fits"))[0].getHeader();
        assertEquals("in RAW", header.getStringValue("OBJECT"));
        assertFalse(header.containsKey("SAMPTIME"));
        assertEquals(2.5, header.getDoubleValue("TFRAME"));
    }

    @Test
    void aRampWithAFileForEachReadIsNamedAfterTheFirst(@TempDir Path out) throws IOException {
        float[][][] frames = dark(frame -> BIAS, 0);
        write(out.resolve("read_1.fits"), frames[0]);
        write(out.resolve("read_2.fits"), frames[1]);
        Shell.ok("correct", out, "--calibration", result, "--steps", "gain", "--out", out.resolve("done"));
        assertArrayEquals(new int[] {2, 264, 264}, read(out.resolve("done/read_1.fits"))[0].getAxes());
    }

    /** Two frames without light, but for one pixel that changes by {@code star}. */
    private static float[][][] dark(IntUnaryOperator level, int star) {
        float[][][] frames = new float[2][264][264];
        for (int frame = 0; frame < frames.length; frame++) {
            for (float[] row : frames[frame]) {
                Arrays.fill(row, (float) level.applyAsInt(frame));
            }
        }
        frames[1][50][50] += (float) star;
        return frames;
    }

    private static void write(Path file, Object image) throws IOException {
        try (Fits fits = new Fits()) {
            fits.addHDU(Fits.makeHDU(image));
            fits.write(file.toFile());
        }
    }

    private static void refused(String cause, Object... arguments) {
        Shell shell = Shell.run(arguments);
        assertEquals(2, shell.status(), shell.err());
        assertTrue(shell.err().contains(cause), shell.err());
    }
}
