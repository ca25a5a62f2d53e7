package org.flatcorr.job.command;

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
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.Header;
import org.flatcorr.Fitsverify;
import org.flatcorr.Shell;
import org.flatcorr.analysis.Characterization;
import org.flatcorr.base.Progress;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.model.Lag;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Stated;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExportJobTest {
    private static final int SIDE = 512;
    private static final int MARGIN = 8;
    private static final String DETECTOR =
            "size=512 frames=30 darks=2 bfe=none alpha-h=2.2 alpha-v=1.4 alpha-d=0.2 higher-orders=2e-12 read-noise=1";

    @TempDir
    static Path folder;

    @BeforeAll
    static void export() {
        try (Exposures exposures =
                Simulation.of(SimulationOptions.parse(DETECTOR + " flats=24")).exposures(Progress.SILENT)) {
            Result result = Characterization.run(exposures, OptionValues.NONE, Progress.SILENT);
            ResultFolder.write(result, folder.resolve("result"), false, "", Progress.SILENT);
        }
        Shell.ok("export", folder.resolve("result"), "--out", folder, "--header", "INSTRUME=NIRCAM", "SUBSTRT1=1");
    }

    /** Reads with a library that shares no code with the writer. */
    private static <T> T image(Path file, String extension, Class<T> type) throws IOException {
        try (Fits fits = new Fits(file.toFile())) {
            return type.cast(fits.getHDU(extension).getKernel());
        }
    }

    /** One frame less the reset frame, through linearity, deconvolution and gain, in e. */
    private static double[] calibrated(
            Ramp ramp, int frame, float[][][] coefficients, float[][] kernel, float[][] gain) {
        float[] reset = new float[SIDE * SIDE];
        float[] raw = new float[SIDE * SIDE];
        Blocks.copy(ramp.rows(1, 0, SIDE), reset);
        Blocks.copy(ramp.rows(frame + 1, 0, SIDE), raw);
        double[] linear = new double[raw.length];
        for (int i = 0; i < raw.length; i++) {
            for (int n = coefficients.length - 1; n >= 0; n--) {
                linear[i] = linear[i] * (raw[i] - reset[i]) + coefficients[n][i / SIDE][i % SIDE];
            }
        }
        int inner = SIDE - 2 * MARGIN;
        return IntStream.range(0, inner * inner)
                .mapToDouble(i -> {
                    int x = MARGIN + i % inner;
                    int y = MARGIN + i / inner;
                    double sum = 0;
                    for (Lag lag : Lag.MEASURED) {
                        sum += kernel[lag.dy() + 2][lag.dx() + 2] * linear[(y - lag.dy()) * SIDE + x - lag.dx()];
                    }
                    return sum * gain[y][x];
                })
                .toArray();
    }

    /** The scale is only as good as the gain, whose standard error is 0.09% here. The shape does not depend on it. */
    @Test
    void theFilesTurnAnotherRampIntoItsTrueCharge() throws IOException {
        float[][][] coefficients = image(folder.resolve("linearity.fits"), "COEFFS", float[][][].class);
        float[][] kernel = image(folder.resolve("ipc.fits"), "SCI", float[][].class);
        float[][] gain = image(folder.resolve("gain.fits"), "SCI", float[][].class);
        try (Exposures fresh = Simulation.of(SimulationOptions.parse(DETECTOR + " flats=2 darks=0 seed=77"))
                .exposures(Progress.SILENT)) {
            for (int frame = 1; frame < 30; frame += 4) {
                double mean = Arrays.stream(calibrated(fresh.flats().get(0), frame, coefficients, kernel, gain))
                        .average()
                        .orElseThrow();
                assertEquals(1, mean / (1460.39 * frame), 0.001, "frame " + (frame + 1));
            }
            double[] noise = calibrated(fresh.flats().get(0), 29, coefficients, kernel, gain);
            double[] other = calibrated(fresh.flats().get(1), 29, coefficients, kernel, gain);
            Arrays.setAll(noise, i -> noise[i] - other[i]);
            double variance = Arrays.stream(noise).map(value -> value * value).sum();
            int inner = SIDE - 2 * MARGIN;
            for (int lag : new int[] {1, inner, inner + 1}) {
                double covariance = IntStream.range(lag, noise.length)
                        .mapToDouble(i -> noise[i] * noise[i - lag])
                        .sum();
                assertEquals(0, covariance / variance, 3.0 / inner, "without the deconvolution it is 0.045 along x");
            }
        }
    }

    @Test
    void kernelsAreLabelledAndOrientedAsTheResult() throws IOException {
        Result result = ResultFolder.read(folder.resolve("result"));
        float[][] forward = image(folder.resolve("ipc.fits"), "FORWARD", float[][].class);
        assertEquals(result.estimate(Quantities.ALPHA_H).value() / 100, forward[1][2], 1e-8);
        Estimate corner = result.estimate(Quantities.BFE.at(2, -1));
        assertEquals((float) corner.value(), image(folder.resolve("bfe.fits"), "BFE", float[][].class)[1][4]);
        assertEquals((float) corner.error(), image(folder.resolve("bfe.fits"), "BFE_ERR", float[][].class)[1][4]);
        assertEquals((float) corner.systematic(), image(folder.resolve("bfe.fits"), "BFE_SYS", float[][].class)[1][4]);
        float[][][] coefficients = image(folder.resolve("linearity.fits"), "COEFFS", float[][][].class);
        assertEquals(
                List.of(0f, 1f, 0f),
                List.of(coefficients[0][3][9], coefficients[1][3][9], coefficients[2][3][9]),
                "a reference pixel");
        try (Fits fits = new Fits(folder.resolve("ipc.fits").toFile())) {
            BasicHDU<?>[] units = fits.read();
            for (String key : "AUTHOR DATAMODL DATE DESCRIP FILENAME PEDIGREE REFTYPE TELESCOP USEAFTER DETECTOR"
                    .split(" ", -1)) {
                assertTrue(units[0].getHeader().containsKey(key), key);
            }
            assertEquals("NIRCAM", units[0].getHeader().getStringValue("INSTRUME"));
            assertEquals("DECONVOLUTION", units[1].getHeader().getStringValue("KERNEL"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gain.fits", "ipc.fits", "linearity.fits", "bfe.fits"})
    void everyFileConforms(String name) throws Exception {
        Fitsverify.check(folder.resolve(name));
    }

    /** The second column is the card's value field: FITS puts text in single quotes, and pads it to 8 characters. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SUBSTRT1=1            | 1
            OFFSET=-40            | -40
            GROUPGAP=0            | 0
            TFRAME=10.73677       | 10.73677
            TEMP=95.0             | 95.0
            LEAK=0.0001           | 1.0E-4
            LEAK=1.5E-5           | 1.5E-5
            SERIAL=007            | '007     '
            LOT=12E3              | '12E3    '
            FIRMWARE=1.10         | '1.10    '
            WAFER=03.5            | '03.5    '
            OFFSET=-0             | '-0      '
            ID=1234567890123456   | '1234567890123456'
            X=0.12345678901234567891 | '0.12345678901234567891'
            SERIAL='7'            | '7       '
            SERIAL="7.5"          | '7.5     '
            OBSERVER=O'Neil       | 'O''Neil '
            NOTE='a' or 'b'       | '''a'' or ''b'''
            DETECTOR=20663        | '20663   '
            TELESCOP='JWST'       | 'JWST    '
            """)
    void aHeaderValueIsANumberOnlyIfNothingTypedIsLost(String typed, String field, @TempDir Path out)
            throws IOException {
        Shell.ok("export", folder.resolve("result"), "--out", out, "--header", typed);
        String file = Files.readString(out.resolve("ipc.fits"), StandardCharsets.ISO_8859_1);
        int card = file.indexOf(String.format("%-8s= ", typed.substring(0, typed.indexOf('='))));
        assertEquals(field, file.substring(card + 10, card + 80).strip());
    }

    @Test
    void theFlatsInstrumentAndSubarrayReachTheFiles(@TempDir Path other) throws IOException {
        Map<String, String> keywords = Map.of(
                "TELESCOP",
                "JWST",
                "INSTRUME",
                "NIRCAM",
                "DETECTOR",
                "NRCALONG",
                "SUBARRAY",
                "SUB96",
                "SUBSTRT1",
                "301",
                "SUBSTRT2",
                "1027",
                "FASTAXIS",
                "-1",
                "SLOWAXIS",
                "2");
        Exposures plain =
                Simulation.of(SimulationOptions.parse("size=96 frames=10")).exposures(Progress.SILENT);
        List<Ramp> flats = plain.flats().stream()
                .map(flat -> new Ramp(
                        flat.name(),
                        flat.layout(),
                        flat.geometry(),
                        flat.pattern(),
                        flat.frameTime(),
                        flat.polarity(),
                        new Stated(OptionalDouble.empty(), keywords),
                        flat.pixels()))
                .toList();
        Result result = Characterization.run(
                new Exposures(flats, plain.darks(), plain.mask()), OptionValues.NONE, Progress.SILENT);
        ResultFolder.write(result, other.resolve("result"), false, "", Progress.SILENT);
        assertFalse(Shell.ok("export", other.resolve("result"), "--out", other)
                .err()
                .contains("SUBSTRT1"));
        try (Fits fits = new Fits(other.resolve("linearity.fits").toFile())) {
            Header header = fits.getHDU(0).getHeader();
            keywords.forEach(
                    (key, value) -> assertEquals(value, header.getCard(key).getValue(), key));
            assertEquals(301, header.getIntValue("SUBSTRT1"));
            assertEquals(96, header.getIntValue("SUBSIZE2"));
        }
    }

    @Test
    void anArrayOfUnknownPlaceStartsAtTheCorner(@TempDir Path out) throws IOException {
        Shell shell = Shell.ok("export", folder.resolve("result"), "--out", out, "--header", "TELESCOP=JWST");
        assertTrue(shell.err().contains("--header SUBSTRT1="), shell.err());
        try (Fits fits = new Fits(out.resolve("gain.fits").toFile())) {
            Header header = fits.getHDU(0).getHeader();
            assertEquals("GENERIC", header.getStringValue("SUBARRAY"));
            assertEquals(List.of(1, SIDE), List.of(header.getIntValue("SUBSTRT2"), header.getIntValue("SUBSIZE1")));
        }
    }

    @Test
    void aFitWithoutAPolynomialExportsItsBetaAndFlagsWhatItRejected(@TempDir Path other) throws IOException {
        Shell.ok("simulate", "--out", other.resolve("data"), "--size", 128, "--frames", 21);
        Shell.ok(
                "characterize",
                "--flats",
                other.resolve("data/flat*"),
                "--darks",
                other.resolve("data/dark*"),
                "--fit",
                "basic",
                "--grid",
                "2x2",
                "--drop",
                "1,0",
                "--out",
                other.resolve("result"));
        Shell.ok("export", other.resolve("result"), "--out", other);
        Result result = ResultFolder.read(other.resolve("result"));
        double gain = result.estimate(Quantities.GAIN).value();
        assertEquals((float) gain, image(other.resolve("gain.fits"), "SCI", float[][].class)[10][100]);
        assertEquals((1 << 19) ^ Integer.MIN_VALUE, image(other.resolve("gain.fits"), "DQ", int[][].class)[10][100]);
        double c2 = image(other.resolve("linearity.fits"), "COEFFS", float[][][].class)[2][10][100];
        assertEquals(1, c2 / (result.estimate(Quantities.BETA).value() * 1e-6 * gain), 0.01);
        assertEquals(
                2, Shell.run("export", other.resolve("result"), "--out", other).status(), "without --overwrite");
    }
}
