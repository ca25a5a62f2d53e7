package org.flatcorr.io.waffle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Stated;
import org.flatcorr.result.quantity.Quantities;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WaffleConfigTest {
    private static final String FILES = "LIGHT:\n  /data/f1.fits\n  /data/f 2.fits\nDARK:\n  /data/d#1.fits\n";
    private static final String EVERY_KEY = FILES + """
            OUTPUT: out/sca07
            DETECTOR: SCA07
            FORMAT: 4
            NBIN: 16 8
            TIME: 2 8 9 15
            TIMEREF: 0
            CHAR: Advanced 2 4 5 nlipc
            FULLNL: True True True
            NLPOLY: 3 2 16
            TIME2A: 1 2 4 15
            TIME3: 1 2 3 14
            REF OFF
            SPREAD: 0.2
            QUANTILE: 80
            EPSILON: 0.02
            IPCSUB: True
            MASK: 1 2
            MASK: 3 4
            HOTPIX: 1000 2e3 0.1 0.15
            HOTPIX LOGTSPACE
            HOTPIX SLIDEMED
            HOTREF AUTOCORR
            COLOR: viridis
            NARROWFIG
            """;

    @TempDir
    Path folder;

    private WaffleConfig read(String text, Charset charset) throws IOException {
        return WaffleConfig.read(Files.writeString(folder.resolve("a.cfg"), text, charset));
    }

    private WaffleConfig read(String text) throws IOException {
        return read(text, StandardCharsets.UTF_8);
    }

    private static String settings(WaffleConfig config) {
        return config
                .options()
                .asSettings(AnalysisOptions.ALL.stream()
                        .filter(config.options()::has)
                        .toList())
                .stream()
                .map(setting -> setting.key() + "=" + setting.value())
                .sorted()
                .collect(Collectors.joining(" "));
    }

    @Test
    void theDefaultsAreSolidWaffles() throws IOException {
        WaffleConfig config = read(FILES);
        assertEquals(
                "curve=quadratic fit=basic frames=3,11,13,21 grid=32x32 model=leading reset_frame=1 tests=false",
                settings(config));
        assertEquals("default_output", config.stem());
        assertEquals(List.of(6, 11, 16, 20), config.hotFrames(21));
    }

    @Test
    void everyInfraredKeyIsUnderstood() throws IOException {
        WaffleConfig config = read(EVERY_KEY);
        assertEquals(
                "curve=nlpoly cycles=5 drop=1,2 3,4 epsilon=0.02 fit=advanced frames=2,8,9,15 grid=16x8"
                        + " hot_pixels=1000,2000,0.1,0.15 ipcsub=true ipnl=nlipc model=all-order mu=4 mu_prime=2 name=SCA07"
                        + " nlpoly=3,2,16 no_reference=true quantile=80 reset_frame=0 spread=0.2 test_2a=1,2,4,15"
                        + " test_3=1,2,3,14 tests=true",
                settings(config));
        assertEquals(List.of(), config.warnings());
        assertEquals(List.of(Quantities.SLOPE_2A, Quantities.SLOPE_3), config.slopes());
        assertEquals(Path.of("out/sca07_flatcorr"), config.resultFolder());
        assertEquals(List.of(2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 21), config.hotFrames(22));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void windowsFilesTabsAndCommentsChangeNothing(String charset) throws IOException {
        String saved = EVERY_KEY
                .replace(": ", ":\t")
                .replace("  /data/f 2.fits", "# /data/bad.fits\n\n\t/data/f 2.fits\t# the good one");
        WaffleConfig config = read("\ufeff" + saved.replace("\n", " \r\n"), Charset.forName(charset));
        assertEquals(settings(read(EVERY_KEY)), settings(config));
        assertEquals(
                List.of("/data/f1.fits", "/data/f 2.fits"), config.options().all(ReadOptions.FLATS));
        assertEquals(List.of("/data/d#1.fits"), config.options().all(ReadOptions.DARKS));
        assertEquals(List.of(), config.warnings());
    }

    @Test
    void aKeyEndsAListEvenWithoutAColonButAFileNameDoesNot() throws IOException {
        WaffleConfig config = read("LIGHT:\nC:\\flat.fits\nlight 2.fits\nREF OFF\nDARK:\ndark\nTIME2A: 1 3 5 18\n");
        assertEquals(List.of("C:\\flat.fits", "light 2.fits"), config.options().all(ReadOptions.FLATS));
        assertEquals(List.of("dark"), config.options().all(ReadOptions.DARKS));
        assertTrue(config.options().get(AnalysisOptions.NO_REFERENCE));
    }

    @Test
    void unknownKeysAndAbsentVisibleFlatsAreReported() throws IOException {
        WaffleConfig config = read(FILES + "NBINS: 4 4\nVISLIGHT:\n  /data/v.fits\nCOPYIRBFE\n");
        assertEquals(2, config.warnings().size(), config.warnings().toString());
        assertTrue(config.warnings().get(0).contains("line 6: the key NBINS is not known"));
        assertTrue(config.warnings().get(1).contains("(VISLIGHT on line 7, COPYIRBFE on line 9) was not run"));
        assertEquals(List.of("/data/d#1.fits"), config.options().all(ReadOptions.DARKS));
    }

    @Test
    void theVisibleKeysSetTheFilesAndTheRange() throws IOException {
        String flats = FILES + "VISLIGHT:\n" + Files.createFile(folder.resolve("v.fits")) + "\n";
        WaffleConfig plain = read(flats);
        assertEquals(List.of(), plain.warnings());
        OptionValues defaults = plain.visible().orElseThrow().over(plain.options());
        assertEquals(List.of(folder.resolve("v.fits").toString()), defaults.all(ReadOptions.FLATS));
        assertEquals(plain.options().all(ReadOptions.DARKS), defaults.all(ReadOptions.DARKS));
        assertEquals(Optional.empty(), defaults.find(AnalysisOptions.RANGE));

        String times = flats + "VISDARK:\n /data/vd.fits\nVISTIME: 2 12 1 3\nVISBFETIME: 3 9 10 18\nVISMEDCORR\n";
        VisibleRun own = read(times).visible().orElseThrow();
        assertEquals(List.of("/data/vd.fits"), own.options().all(ReadOptions.DARKS));
        assertEquals(new FrameRange(2, 18), own.options().get(AnalysisOptions.RANGE));
        VisibleRun copied = read(times + "COPYIRBFE\n").visible().orElseThrow();
        assertEquals(new FrameRange(2, 12), copied.options().get(AnalysisOptions.RANGE));
        assertEquals(List.of(false, true), List.of(own.copiesKernel(), copied.copiesKernel()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "VISTIME: 1 20",
                "VISTIME: 20 1 1 3",
                "TIME: 3 11 13",
                "NBIN: 0 4",
                "SPREAD: 0,1",
                "CHAR: Advanced",
                "CHAR: Fancy",
                "HOTPIX: 2000 1000 0.1 0.1",
                "OUTPUT:"
            })
    void aBadValueNamesItsLine(String line) {
        String message =
                assertThrows(InputException.class, () -> read(FILES + line)).getMessage();
        assertTrue(message.contains("a.cfg, line 6 is \"" + line + "\": expected"), message);
    }

    @ParameterizedTest
    @ValueSource(ints = {2001, 2002})
    void romansFormatCodesAreKnown(int code) throws IOException {
        assertEquals(List.of(), read(FILES + "FORMAT: " + code).warnings());
    }

    @Test
    void noCyclesLeaveTheBasicFit() throws IOException {
        WaffleConfig config = read(FILES + "CHAR: Advanced 1 3 0 bfe");
        assertEquals(settings(read(FILES)), settings(config));
        assertTrue(config.warnings().get(0).contains("line 6: with 0 cycles"));
    }

    @Test
    void aResetThatTheFilesStateIsHeldAgainstTimeref() throws IOException {
        WaffleConfig config = read(FILES);
        String warning = config.resetWarning(flatResetAt(OptionalDouble.of(0))).orElseThrow();
        assertTrue(warning.contains("f.asdf has its reset at frame 0, but TIMEREF is 1"), warning);
        assertTrue(warning.contains("Put TIMEREF: 0 in"), warning);
        assertEquals(Optional.empty(), config.resetWarning(flatResetAt(OptionalDouble.empty())));
        assertEquals(Optional.empty(), config.resetWarning(flatResetAt(OptionalDouble.of(1))));
        assertEquals(Optional.empty(), read(FILES + "TIMEREF: 0").resetWarning(flatResetAt(OptionalDouble.of(0))));
    }

    private static List<Ramp> flatResetAt(OptionalDouble reset) {
        return List.of(new Ramp(
                "f.asdf",
                "",
                Geometry.of(8, 8, 0, Geometry.Axis.X, 1),
                ReadPattern.even(5),
                OptionalDouble.empty(),
                Polarity.ASCENDING,
                new Stated(reset),
                (plane, y, rows, out) -> {}));
    }

    @Property(tries = 1000, seed = "8")
    void aMutatedFileIsReadOrRefusedCleanly(@ForAll long seed) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder(EVERY_KEY);
        String insertions = "\n\t :#,-.9e\"'/\\é";
        for (int i = 0; i < 3; i++) {
            int at = FILES.length() + random.nextInt(text.length() - FILES.length());
            text.replace(
                    at, at + random.nextInt(4), String.valueOf(insertions.charAt(random.nextInt(insertions.length()))));
        }
        try {
            assertFalse(new WaffleParser(Path.of("a.cfg"))
                    .parse(text.toString().lines().toList())
                    .stem()
                    .isEmpty());
        } catch (InputException e) {
            assertTrue(e.getMessage().startsWith("a.cfg"), e.getMessage());
        }
    }
}
