package org.flatcorr.io.calibration;

import static org.flatcorr.io.calibration.ExportFixtures.BORDER;
import static org.flatcorr.io.calibration.ExportFixtures.FRAMES;
import static org.flatcorr.io.calibration.ExportFixtures.NOT_FITTED;
import static org.flatcorr.io.calibration.ExportFixtures.SIDE;
import static org.flatcorr.io.calibration.ExportFixtures.bend;
import static org.flatcorr.io.calibration.ExportFixtures.horner;
import static org.flatcorr.io.calibration.ExportFixtures.lightSensitive;
import static org.flatcorr.io.calibration.ExportFixtures.madeUpLinearity;
import static org.flatcorr.io.calibration.ExportFixtures.releaseOne;
import static org.flatcorr.io.calibration.ExportFixtures.table;
import static org.flatcorr.io.calibration.ExportFixtures.trueRaw;
import static org.flatcorr.io.calibration.ExportFixtures.worstBend;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.view.Views;
import nom.tam.fits.Fits;
import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;
import org.flatcorr.Shell;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.Characterization;
import org.flatcorr.analysis.calibration.MapStyle;
import org.flatcorr.base.Progress;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Setting;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Stated;
import org.flatcorr.result.Column;
import org.flatcorr.result.InvertibleResponse;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.result.section.linearity.PixelLinearity;
import org.flatcorr.result.section.pedestal.Pedestal;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The files as their readers use them. What is asked of them here was learnt by running jwst, stcal, romancal, rad,
 * romanisim, romanimpreprocess and GalSim on them.
 */
class CalibrationFormatsTest {

    /** A curve and a scatter of the pedestals like those of a Roman detector. */
    private static final String DETECTOR = "size=128 frames=24 flats=4 gain=1.7 charge-per-frame=3500 bfe=none"
            + " bias=8000 bias-scatter=520 reset-noise=10 response-points="
            + "0:0,3000:2960,6000:5845,12000:11490,24000:22590,36000:33500,48000:43700,54000:48400";

    @TempDir
    static Path folder;

    private static Simulation simulation;
    private static Result result;

    @BeforeAll
    static void measure() {
        simulation = Simulation.of(SimulationOptions.parse(DETECTOR + " darks=2"));
        OptionValues options = OptionValues.NONE
                .with(AnalysisOptions.NAME, "SCA07")
                .with(AnalysisOptions.GRID, new AnalysisOptions.GridSize(2, 2))
                .with(AnalysisOptions.DROP, new AnalysisOptions.Cell(1, 0));
        result = Characterization.run(simulation.exposures(Progress.SILENT), options, Progress.SILENT);
        ResultFolder.write(result, folder.resolve("sca"), false, "", Progress.SILENT);
        Shell.ok("export", folder.resolve("sca"), "--out", folder.resolve("roman"), "--format", "roman");
    }

    private static AsdfContents roman(String name) throws IOException {
        return new AsdfContents(folder.resolve("roman").resolve(name + ".asdf"));
    }

    @Test
    void romansPolynomialStraightensEveryRawRampAndItsInverseUndoesIt() throws IOException {
        float[][] forward = roman("linearity").planes("roman.coeffs");
        float[][] inverse = roman("inverselinearity").planes("roman.coeffs");
        assertTrue(bend(k -> trueRaw(simulation, 1000, k)) > 0.01);
        assertEquals(0, worstBend(simulation, forward), 1e-3);
        lightSensitive().forEach(pixel -> {
            double reset = trueRaw(simulation, pixel, 0);
            assertEquals(reset, horner(forward, pixel, reset), 1, "romanisim starts its ramps from a pedestal");
            double raw = trueRaw(simulation, pixel, 1 + pixel % (FRAMES - 2));
            assertEquals(raw, horner(inverse, pixel, horner(forward, pixel, raw)), 1e-3 * (raw - reset));
        });
        assertEquals(12345f, horner(forward, 2, 12345), "a reference pixel");
    }

    @Test
    void soItDoesForFallingValuesWithoutDarksAfterALateFirstRead(@TempDir Path out) throws IOException {
        Simulation falling = Simulation.of(SimulationOptions.parse(DETECTOR + " darks=0 polarity=descending"));
        Exposures all = falling.exposures(Progress.SILENT);
        List<Ramp> late = all.flats().stream()
                .map(flat -> new Ramp(
                        flat.name(),
                        flat.layout(),
                        flat.geometry(),
                        ReadPattern.even(FRAMES - 1),
                        flat.frameTime(),
                        flat.polarity(),
                        Stated.NOTHING,
                        Views.zeroMin(Views.interval(
                                flat.pixels(), new long[] {0, 0, 1}, new long[] {SIDE - 1, SIDE - 1, FRAMES - 1}))))
                .toList();
        Result found = Characterization.run(
                new Exposures(late, List.of(), all.mask()),
                OptionValues.NONE.with(AnalysisOptions.RESET_FRAME, 0.0),
                Progress.SILENT);
        Pedestal pedestal = found.section(Pedestal.KIND).orElseThrow();
        DoubleSummaryStatistics misses = lightSensitive()
                .mapToDouble(pixel -> Math.abs(pedestal.at(pixel % SIDE, pixel / SIDE) - trueRaw(falling, pixel, 0)))
                .summaryStatistics();
        // The shot noise of two steps is 46 DN, and the rounding 18 DN. The pedestals scatter by 306 DN.
        assertEquals(0.8 * 50, misses.getAverage(), 6);
        ResultFolder.write(found, out.resolve("falling"), false, "", Progress.SILENT);
        Shell shell = Shell.ok("export", out.resolve("falling"), "--out", out, "--format", "roman");
        assertTrue(shell.err().contains("fall with charge"), shell.err());
        assertEquals(
                0, worstBend(falling, new AsdfContents(out.resolve("linearity.asdf")).planes("roman.coeffs")), 1e-3);
    }

    @Test
    void theLegendreSeriesIsZeroAtTheResetAndStraightens() throws IOException {
        AsdfContents file = roman("linearitylegendre");
        float[][] terms = file.planes("roman.data");
        float[] low = file.planes("roman.Smin")[0];
        float[] high = file.planes("roman.Smax")[0];
        float[] reset = file.planes("roman.Sref")[0];
        lightSensitive().filter(pixel -> pixel % 97 == 0).forEach(pixel -> {
            DoubleUnaryOperator linear = raw -> IntStream.range(0, terms.length)
                    .mapToDouble(n -> terms[n][pixel]
                            * PolynomialsUtils.createLegendrePolynomial(n)
                                    .value(2 * (raw - low[pixel]) / (high[pixel] - low[pixel]) - 1))
                    .sum();
            assertEquals(0, linear.applyAsDouble(reset[pixel]), 0.02);
            assertTrue(low[pixel] < trueRaw(simulation, pixel, 0) - 100, "a value below Smin is flagged");
            assertEquals(0, bend(k -> linear.applyAsDouble(trueRaw(simulation, pixel, k))), 1e-3);
        });
    }

    @ParameterizedTest
    @CsvSource({"gain,data,2", "ipc,data,2", "linearity,coeffs,3", "inverselinearity,coeffs,3"})
    void eachFileHasWhatRadsSchemaRequires(String type, String array, int axes) throws IOException {
        AsdfContents file = roman(type);
        assertEquals("asdf://stsci.edu/datamodels/roman/tags/reference_files/" + type + "-2.0.0", file.tag("roman"));
        assertEquals(type.toUpperCase(Locale.ROOT), file.text("roman.meta.reftype"));
        for (String key : List.of("author", "description", "pedigree", "origin")) {
            assertFalse(file.text("roman.meta." + key).isBlank());
        }
        assertEquals(
                List.of("ROMAN", "WFI", "WFI07"),
                Stream.of("telescope", "instrument.name", "instrument.detector")
                        .map(key -> file.text("roman.meta." + key))
                        .toList());
        assertEquals("tag:stsci.edu:asdf/time/time-1.2.0", file.tag("roman.meta.useafter"));
        assertEquals("tag:stsci.edu:asdf/core/ndarray-1.1.0", file.tag("roman." + array));
        assertEquals(axes, file.shape("roman." + array).size());
        for (float[] plane : file.planes("roman." + array)) {
            for (float value : plane) {
                assertTrue(Float.isFinite(value) && (value == 0 || Math.abs(value) >= Float.MIN_NORMAL));
            }
        }
    }

    @Test
    void theIpcIsTheForwardKernelAndConservesCharge() throws IOException {
        assertEquals("NOT_CONFIGURED", roman("ipc").text("roman.meta.instrument.optical_element"));
        assertEquals(
                result.estimate(Quantities.ALPHA_V).value() / 100, roman("ipc").planes("roman.data")[0][1], 1e-8);
        int side = SIDE - 2 * BORDER;
        assertEquals(List.of(3, 3, side, side), roman("ipc4d").shape("roman.data"));
        float[][] shares = roman("ipc4d").planes("roman.data");
        assertEquals(result.column(Quantities.ALPHA_H).values()[2] / 100, shares[5][100 * side + 9], 1e-8);
        assertEquals(0, shares[3][100 * side], "none goes to a reference pixel");
        for (int pixel = 0; pixel < side * (side - 1); pixel++) {
            int at = pixel;
            assertEquals(
                    1, Arrays.stream(shares).mapToDouble(plane -> plane[at]).sum(), 1e-6);
            assertEquals(shares[7][pixel], shares[1][pixel + side]);
        }
    }

    /** jwst and stcal ignore the curve of a pixel with NO_LIN_CORR, and romanisim that of one with any flag. */
    @Test
    void aCurveThatStandsInIsMarkedButNotFlagged(@TempDir Path out) throws IOException {
        int dropped = 10 * SIDE + 100;
        for (AsdfContents file : List.of(roman("linearity"), roman("inverselinearity"))) {
            assertEquals(0, file.bytes("roman.dq", "uint32").asIntBuffer().get(dropped));
            assertEquals(1 << 31, file.bytes("roman.dq", "uint32").asIntBuffer().get(0));
            assertEquals(1, file.bytes("flatcorr.stand_in", "uint8").get(dropped));
            assertEquals(0, file.bytes("flatcorr.stand_in", "uint8").get(dropped - 90));
        }
        Shell.ok("export", folder.resolve("sca"), "--out", out);
        try (Fits fits = new Fits(out.resolve("linearity.fits").toFile())) {
            assertEquals(Integer.MIN_VALUE, ((int[][]) fits.getHDU("DQ").getKernel())[10][100], "0, less BZERO");
            assertEquals(1, ((byte[][]) fits.getHDU("STANDIN").getKernel())[10][100]);
            float[][][] cube = (float[][][]) fits.getHDU("COEFFS").getKernel();
            float[][] powers = Arrays.stream(cube).map(plane -> plane[100]).toArray(float[][]::new);
            InvertibleResponse curve = ResponseCurve.ofSuperPixel(result, 2);
            double stated = fits.getHDU("COEFFS").getHeader().getDoubleValue("INVERR");
            for (int k = 1; k <= 32; k++) {
                double signal = curve.signalMax() * k / 32;
                assertEquals(1, horner(powers, 9, signal) / curve.linear(signal), 1.001 * stated);
            }
            assertTrue(stated < 1e-3);
        }
    }

    @Test
    void aPerPixelLinearityIsExportedIfItIsOfTheSameDetector(@TempDir Path out) throws IOException {
        PixelLinearity pixels = madeUpLinearity();
        Result linearity = new Result(
                result.provenance().with(new Setting(Study.KEY, Syntax.word(Study.LINEARITY))),
                result.grid(),
                result.superPixels(),
                List.of(),
                Optional.empty(),
                List.of(pixels),
                List.of());
        ResultFolder.write(linearity, out.resolve("pixels"), false, "", Progress.SILENT);
        Path files = out.resolve("files");
        List<Object> export = List.of("export", folder.resolve("sca"), "--out", files, "--overwrite");
        Shell shell = run(export, "--format", "roman", "--smooth", "--linearity", out.resolve("pixels"));
        assertTrue(shell.err().contains("than the result's own curve"), shell.err());
        AsdfContents correction = new AsdfContents(files.resolve("linearity.asdf"));
        AsdfContents response = new AsdfContents(files.resolve("inverselinearity.asdf"));
        float[][] forward = correction.planes("roman.coeffs");
        float[][] inverse = response.planes("roman.coeffs");
        // The stated misfit is the worst of a sample of the pixels.
        double misfit = 2
                * Stream.of(correction, response)
                        .mapToDouble(file -> Double.parseDouble(file.text("flatcorr.misfit_worst")))
                        .max()
                        .orElseThrow();
        assertTrue(misfit < 1e-3);
        assertEquals(1, correction.bytes("flatcorr.stand_in", "uint8").get(NOT_FITTED));
        lightSensitive().forEach(pixel -> {
            double bias = pixels.planes().bias()[pixel];
            double raw =
                    bias + (pixel == NOT_FITTED ? 20_000 : pixels.planes().limit()[pixel] - bias) * (1 + pixel % 7) / 7;
            double linear = pixels.linearize(pixel % SIDE, pixel / SIDE, raw);
            assertEquals(linear, horner(forward, pixel, raw) - bias, misfit * linear);
            assertEquals(raw, horner(inverse, pixel, bias + linear), misfit * linear);
        });
        assertEquals(
                MapStyle.SMOOTH,
                MapStyle.of(ResultFolder.read(files.resolve("result")).provenance()));
        assertTrue(ResultFolder.read(files.resolve("linearity"))
                .section(PixelLinearity.KIND)
                .isPresent());

        assertEquals(0, run(export, "--format", "waffle").status());
        assertFalse(Files.exists(files.resolve("linearity")) || Files.exists(files.resolve("gain.asdf")));
        assertEquals(
                MapStyle.SUPERPIXELS,
                MapStyle.of(ResultFolder.read(files.resolve("result")).provenance()));

        Provenance own = linearity.provenance();
        Provenance named =
                new Provenance(own.programVersion(), "SCA08", own.flats(), own.darks(), own.geometry(), own.settings());
        ResultFolder.write(linearity.withProvenance(named), out.resolve("other"), false, "", Progress.SILENT);
        assertRefused("named SCA08, and the result of SCA07", run(export, "--linearity", out.resolve("other")));
        assertRefused(
                "is of 128x128 pixels, and the result of",
                Shell.run("export", releaseOne(), "--out", out.resolve("x"), "--linearity", out.resolve("pixels")));
        assertRefused("was written by characterize", run(export, "--linearity", folder.resolve("sca")));
    }

    @Test
    void aResultOfReleaseOneGivesAllButRomansLinearity(@TempDir Path out) throws IOException {
        Shell shell = Shell.ok("export", releaseOne(), "--out", out, "--format", "roman", "--header", "AUTHOR=no: 1");
        assertTrue(shell.err().contains("has no bias") && shell.err().contains("DETECTOR=WFI07"), shell.err());
        assertTrue(Files.readString(out.resolve("calibration.txt")).contains("linearitylegendre.asdf are missing"));
        assertFalse(Files.exists(out.resolve("linearity.asdf")));
        assertEquals("no: 1", new AsdfContents(out.resolve("gain.asdf")).text("roman.meta.author"));
        assertEquals(
                ResultFolder.read(releaseOne()).estimate(Quantities.GAIN),
                ResultFolder.read(out.resolve("result")).estimate(Quantities.GAIN));
    }

    @Test
    void aCombinationKeepsTheBiasAndReachesSolidWafflesTools(@TempDir Path out) throws IOException {
        Provenance own = result.provenance();
        List<Provenance.Input> others = List.of(new Provenance.Input("other", "", FRAMES, Polarity.ASCENDING));
        Result again = result.withProvenance(
                new Provenance(own.programVersion(), "", others, List.of(), own.geometry(), own.settings()));
        ResultFolder.write(again, out.resolve("again"), false, "", Progress.SILENT);
        Shell.ok("combine", folder.resolve("sca"), out.resolve("again"), "--out", out.resolve("both"));
        Result both = ResultFolder.read(out.resolve("both"));
        assertArrayEquals(
                result.section(Pedestal.KIND).orElseThrow().codes(),
                both.section(Pedestal.KIND).orElseThrow().codes());
        Shell.ok("export", out.resolve("both"), "--out", out, "--format", "waffle");
        assertTrue(Files.exists(out.resolve("flatcorr_config.txt")));
        List<String> lines = Files.readAllLines(out.resolve("flatcorr_summary.txt"));
        List<double[]> rows = table(lines);
        assertEquals(0, Arrays.stream(rows.get(1)).skip(2).map(Math::abs).sum(), "a rejected super-pixel");
        double[] row = rows.get(2);
        assertEquals(List.of(0.0, 1.0), List.of(row[0], row[1]));
        assertEquals(both.column(Quantities.GAIN).values()[2], row[5], 1e-6);
        assertEquals(both.column(Quantities.ALPHA_D).values()[2] / 100, row[10], 1e-9);
        InvertibleResponse curve = ResponseCurve.ofSuperPixel(both, 2);
        double linear = curve.linear(30_000);
        double signal = linear;
        for (String line : lines) {
            Matcher label = Pattern.compile("# *(\\d+), additional non-linearity coefficient, order (\\d+) .*")
                    .matcher(line);
            if (label.matches()) {
                signal +=
                        row[Integer.parseInt(label.group(1)) - 1] * Math.pow(linear, Integer.parseInt(label.group(2)));
            }
        }
        assertEquals(30_000, signal, 30);
    }

    @Test
    void galSimGetsNoNegativeCouplingAndACurveInElectrons(@TempDir Path out) throws IOException {
        List<Column> columns = result.columns().stream()
                .map(column -> column.quantity().equals(Quantities.ALPHA_D)
                        ? Column.withoutMap(Quantities.ALPHA_D, new Estimate(-0.02, 0.05))
                        : column)
                .toList();
        Result noisy = new Result(
                result.provenance(),
                result.grid(),
                result.superPixels(),
                columns,
                result.verdict(),
                result.sections(),
                result.warnings());
        ResultFolder.write(noisy, out.resolve("noisy"), false, "", Progress.SILENT);
        assertTrue(Shell.ok("export", out.resolve("noisy"), "--out", out).out().contains("-0.020% is set to 0"));
        try (Fits fits = new Fits(out.resolve("galsim_ipc.fits").toFile())) {
            float[][] kernel = (float[][]) fits.getHDU(0).getKernel();
            assertEquals(0, kernel[0][0]);
            assertEquals(1, kernel[1][1] + 2 * kernel[1][0] + 2 * kernel[0][1], 1e-6);
        }
        double gain = result.estimate(Quantities.GAIN).value();
        InvertibleResponse curve = ResponseCurve.ofDetector(result);
        List<double[]> rows = table(Files.readAllLines(out.resolve("galsim_nonlinearity.txt")));
        assertTrue(rows.get(0)[0] < -100, "read noise takes values below zero");
        rows.forEach(row -> assertEquals(row[0], gain * curve.linear(row[1] / gain), 0.05));
    }

    @Test
    void aResultThatNoExportWroteIsNeverReplaced(@TempDir Path out) throws IOException {
        ResultFolder.write(result, out.resolve("result"), false, "mine", Progress.SILENT);
        assertRefused("which no export wrote", Shell.run("export", folder.resolve("sca"), "--out", out, "--overwrite"));
        Shell shell = Shell.ok("export", out.resolve("result"), "--out", out, "--overwrite", "--uniform");
        assertTrue(shell.err().contains("is the original result"), shell.err());
        assertEquals("mine", Files.readString(out.resolve("result/report.html")));
    }

    @ParameterizedTest
    @CsvSource({
        "roman,DETECTOR=NRCA1,one of WFI01 to WFI18",
        "roman,USEAFTER=tomorrow,a time such as",
        "roman,FILTER=F200W,optical element",
        "jwst,SUBSIZE1=2048,is of 128x128 pixels"
    })
    void keywordsThatCannotBeRightAreRefused(String format, String card, String cause, @TempDir Path out) {
        Path files = out.resolve("files");
        assertRefused(
                cause,
                Shell.run("export", folder.resolve("sca"), "--out", files, "--format", format, "--header", card));
        assertFalse(Files.exists(files));
    }

    private static Shell run(List<Object> start, Object... more) {
        return Shell.run(Stream.concat(start.stream(), Stream.of(more)).toArray());
    }

    private static void assertRefused(String cause, Shell shell) {
        assertEquals(2, shell.status(), shell.err());
        assertTrue(shell.err().contains(cause), shell.err());
    }
}
