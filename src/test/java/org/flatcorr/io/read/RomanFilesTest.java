package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.Shell;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.junit.jupiter.api.Test;

/** Roman's Level 1 files, raw and as solid-waffle converts them. */
class RomanFilesTest extends ReaderFixture {
    private static final int OFFSET = 4000;
    private static final List<String> READS = List.of("[1]", "[2, 3]", "[4, 5, 6]", "[8]", "[9]");

    /** A reference read, and then the five resultants. */
    private static final CubeFixture WHOLE = CubeFixture.flat(40, 24, 6);

    private static final CubeFixture RESULTANTS = WHOLE.select(1, 2, 3, 4, 5);

    private static String meta(List<String> reads) {
        return "exposure: {frame_time: 3.16, read_pattern: " + reads + "}, instrument: {detector: WFI07,"
                + " data_encoding_offset: " + OFFSET + "}";
    }

    private static String cards(List<String> reads) {
        return IntStream.range(0, reads.size())
                .mapToObj(i -> Text.format("RDP%04d='%s'", i + 1, reads.get(i)))
                .collect(Collectors.joining(";"));
    }

    private static CubeFixture afterFirst(CubeFixture whole) {
        return whole.select(IntStream.range(1, whole.frames()).toArray());
    }

    /** The file of a ramp whose first frame was subtracted from the others on board. */
    private static AsdfBytes subtracted(CubeFixture whole, List<String> reads) {
        CubeFixture data = afterFirst(whole);
        int size = whole.width() * whole.height();
        Arrays.setAll(data.values(), i -> Math.min(65535, data.values()[i] - whole.values()[i % size] + OFFSET));
        return new AsdfBytes(meta(reads)).withData(data).with("reference_read", "uint16", "", whole.select(0));
    }

    private static void assertRamp(CubeFixture pixels, String reads, Ramp ramp) {
        assertPixels(pixels, ramp);
        assertEquals(reads, reads(ramp));
        assertEquals(OptionalDouble.of(0), ramp.stated().reset());
    }

    @Test
    void everyFormGivesTheResultOfThePlainCubeTimedByHand() throws IOException {
        List<String> reads = List.of("[1]", "[2, 3]", "[4, 5, 6]", "[7, 8, 9]", "[10, 11, 12]", "[13]", "[14]");
        Simulation simulation = Simulation.of(SimulationOptions.parse(
                "size=96 flats=3 darks=2 reset-frames=1 read-pattern=1,2,3-4,5-7,8-10,11-13,14,15"));
        try (Exposures simulated = simulation.exposures(Progress.SILENT)) {
            for (int i = 0; i < 5; i++) {
                float[] values = pixels(
                        i < 3 ? simulated.flats().get(i) : simulated.darks().get(i - 3));
                CubeFixture whole = new CubeFixture(
                        96,
                        96,
                        8,
                        IntStream.range(0, values.length)
                                .map(k -> (int) values[k])
                                .toArray());
                String name = (i < 3 ? "/flats/" : "/darks/") + i;
                write("plain" + name + ".fits", whole.primary());
                write("reference" + name + ".asdf", subtracted(whole, reads).roman());
                write("converted" + name + ".fits", whole.primary(cards(reads)));
                write("short-plain" + name + ".fits", afterFirst(whole).primary());
                write(
                        "short-raw" + name + ".asdf",
                        new AsdfBytes(meta(reads)).withData(afterFirst(whole)).roman());
                write("short-converted" + name + ".fits", afterFirst(whole).primary(cards(reads)));
            }
        }
        JsonElement plain = results("plain", "--read-pattern", "0,1,2-3,4-6,7-9,10-12,13,14", "--reset-frame", "0");
        assertEquals(plain, results("reference"));
        assertEquals(plain, results("converted"));
        assertEquals(plain, results("converted", "--reset-frame", "1", "--overwrite"), "frame 1 is the reset read");
        JsonElement shorter =
                results("short-plain", "--read-pattern", "1,2-3,4-6,7-9,10-12,13,14", "--reset-frame", "0");
        assertEquals(shorter, results("short-raw"));
        assertEquals(shorter, results("short-converted"));
    }

    private JsonElement results(String form, String... options) throws IOException {
        Path in = folder.resolve(form);
        List<Object> words = new ArrayList<>(List.of(
                "characterize",
                "--flats",
                in.resolve("flats"),
                "--darks",
                in.resolve("darks"),
                "--out",
                in.resolve("out")));
        words.addAll(List.of(options));
        Shell.ok(words.toArray());
        return JsonParser.parseString(Files.readString(in.resolve("out/summary.json")))
                .getAsJsonObject()
                .get("results");
    }

    @Test
    void theReferenceReadIsPutBackAndIsTheFrameAtTheReset() throws IOException {
        CubeFixture whole = WHOLE.map(value -> value);
        // Two pixels saturate. The bias of the second is below the offset, so its difference was clipped on board.
        whole.values()[5 * 40 * 24 + 300] = 65535;
        whole.values()[5 * 40 * 24 + 301] = 65535;
        whole.values()[301] = OFFSET - 500;
        Path file = write("a.asdf", subtracted(whole, READS).roman());
        assertRamp(whole, "0,1,2-3,4-6,8,9", ramp(file));
        assertTrue(ramp(file).isUnsigned16());
        assertEquals(List.of(), exposures(file, file).warnings());
        assertRamp(whole, "0,1,2,4,8,9", ramp(file, "read-pattern", "1,2,4,8,9"));
        assertRamp(whole, "0,1-2,3-4,5-6,7-8,9-10", ramp(file, "groups", "2,0"));
        assertEquals(
                OptionalDouble.of(1),
                ramp(file, "read-pattern", "1,2,3,4,5,6").stated().reset());
    }

    @Test
    void theReferenceReadIsNoFrameUnlessEveryExposureHasOne() throws IOException {
        Exposures exposures = exposures(
                write("a.asdf", subtracted(WHOLE, READS).roman()),
                write("b.asdf", new AsdfBytes(meta(READS)).withData(RESULTANTS).roman()));
        assertRamp(RESULTANTS, "1,2-3,4-6,8,9", exposures.flats().get(0));
        assertRamp(RESULTANTS, "1,2-3,4-6,8,9", exposures.darks().get(0));
    }

    @Test
    void aReadPatternThatIsNoListIsRefused() throws IOException {
        assertRefused(
                write(
                        "a.asdf",
                        new AsdfBytes("exposure: {read_pattern: '1,2-3'}")
                                .withData(RESULTANTS)
                                .roman()),
                "--read-pattern");
    }

    @Test
    void theDataOfAGroundTestAreWholeAlready() throws IOException {
        AsdfBytes file = new AsdfBytes(meta(READS))
                .withData(RESULTANTS)
                .with("reference_read", "uint16", "1, ", WHOLE.select(1));
        assertRamp(RESULTANTS, "1,2-3,4-6,8,9", ramp(write("a.asdf", file.roman())));
    }

    @Test
    void conversionsMayHaveTheResetReadInFront() throws IOException {
        assertRamp(RESULTANTS, "1,2-3,4-6,8,9", ramp(write("a.fits", RESULTANTS.primary(cards(READS)))));
        assertRamp(WHOLE, "0,1,2-3,4-6,8,9", ramp(write("b.fits", WHOLE.primary(cards(READS), "NRESLTNT=6"))));
        Path cut = write("c.fits", WHOLE.select(1, 2, 3).primary(cards(READS)));
        assertTrue(exposures(cut, cut).warnings().get(0).contains("fewer frames than RDP cards"));
    }

    @Test
    void aConversionWithoutCardsHasItsTreeInAnExtension() throws IOException {
        byte[] tree = ("{'roman': {'data': {'unit': 'DN', 'value': {'source': 0, 'shape': [5, 24, 40]}}, 'meta':"
                        + " {'exposure': {'read_pattern': " + READS + "}}}}")
                .replace(' ', '\0')
                .getBytes(StandardCharsets.US_ASCII);
        byte[] config = FitsBytes.hdu(
                "XTENSION='BINTABLE';BITPIX=8;NAXIS=2;NAXIS1=1;EXTNAME='CONFIG';ORIGFILE='a.asdf';NAXIS2="
                        + tree.length,
                tree);
        assertRamp(WHOLE, "0,1,2-3,4-6,8,9", ramp(write("a.fits", WHOLE.primary(), config)));
        assertRamp(RESULTANTS, "1,2-3,4-6,8,9", ramp(write("b.fits", RESULTANTS.primary(), config)));
    }

    @Test
    void flaggedPixelsAndGuideWindowsAreMaskedInEveryExposure() throws IOException {
        CubeFixture flags = RESULTANTS.map(value -> 0);
        flags.values()[3 * 40 * 24 + 17 * 40 + 30] = 1;
        Arrays.fill(flags.values(), 4 * 40 * 24, 5 * 40 * 24, 2);
        String guide = ", guide_star: {window_xstart: 10, window_xstop: 13, window_ystart: 6, window_ystop: 9}";
        Exposures exposures = exposures(
                write(
                        "a.asdf",
                        new AsdfBytes(meta(READS) + guide)
                                .withData(RESULTANTS)
                                .with("resultantdq", "uint8", "5, ", flags)
                                .roman()),
                write("b.fits", RESULTANTS.primary(cards(READS), "GS_XMIN=20;GS_XMAX=21;GS_YMIN=12;GS_YMAX=13")));
        assertArrayEquals(
                IntStream.range(0, 40 * 24)
                        .filter(i -> new Region(9, 5, 6, 6).contains(i % 40, i / 40)
                                || new Region(19, 11, 4, 4).contains(i % 40, i / 40)
                                || i == 17 * 40 + 30)
                        .toArray(),
                IntStream.range(0, 40 * 24)
                        .filter(i -> exposures.mask().isBad(i % 40, i / 40))
                        .toArray());
        assertEquals(List.of(), exposures.warnings());

        Path unguided =
                write("c.fits", RESULTANTS.primary(cards(READS), "GS_XMIN=-1;GS_XMAX=15;GS_YMIN=-1;GS_YMAX=15"));
        assertFalse(exposures(unguided, unguided).mask().isBad(5, 5));
    }

    @Test
    void aLostResultantIsNamedAndCostsNoPixel() throws IOException {
        CubeFixture flags = RESULTANTS.map(value -> 0);
        Arrays.fill(flags.values(), 2 * 40 * 24, 3 * 40 * 24, 1);
        Path file = write(
                "a.asdf",
                subtracted(WHOLE, READS)
                        .with("resultantdq", "uint8", "5, ", flags)
                        .roman());
        Exposures exposures = exposures(file, file);
        assertTrue(exposures.warnings().get(0).startsWith(file + ": its resultantdq flags most of frame 4 as missing"));
        assertEquals(Float.NaN, pixels(exposures.flats().get(0))[3 * 40 * 24 + 100]);
        assertFalse(exposures.mask().isBad(10, 10));
    }
}
