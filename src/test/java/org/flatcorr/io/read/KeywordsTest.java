package org.flatcorr.io.read;

import static org.flatcorr.io.read.FitsBytes.emptyPrimary;
import static org.flatcorr.io.read.FitsBytes.extensions;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What headers say about the reset, the ramps in a file, and the meaning of its values. */
class KeywordsTest extends ReaderFixture {
    private static final CubeFixture CUBE = CubeFixture.flat(40, 24, 6);
    private static final CubeFixture TWICE = CUBE.select(0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5);

    private List<String> warnings(Path file, String... options) {
        return exposures(file, file, options).warnings();
    }

    @Test
    void jwstIsResetBeforeReadOneInFitsAndAsdfAlike() throws IOException {
        Ramp fits = ramp(
                write(
                        "a.fits",
                        CUBE.primary(
                                "TELESCOP='JWST';DETECTOR='NIS';NFRAMES=2;FRMDIVSR=4;GROUPGAP=1;DRPFRMS1=1;SUBSTRT1=9;SUBSTRT2=1")));
        String meta = "telescope: JWST, instrument: {detector: NIS}, subarray: {xstart: 9, ystart: 1},"
                + " exposure: {nframes: 2, frame_divisor: 4, groupgap: 1, drop_frames1: 1}";
        Ramp asdf = ramp(write(
                "a.asdf",
                new AsdfBytes(meta).with("data", "uint16", "1, 6, ", CUBE).plain()));
        for (Ramp ramp : List.of(fits, asdf)) {
            assertEquals(OptionalDouble.of(0), ramp.stated().reset());
            assertEquals("2-3,5-6,8-9,11-12,14-15,17-18", reads(ramp));
            assertPixels(CUBE.map(value -> 2 * value), ramp);
            assertEquals(
                    Map.of("TELESCOP", "JWST", "DETECTOR", "NIS", "SUBSTRT1", "9", "SUBSTRT2", "1"),
                    ramp.stated().keywords());
        }
        assertEquals(
                OptionalDouble.empty(),
                ramp(write("b.fits", CUBE.primary())).stated().reset());
    }

    @Test
    void wfc3IsResetSampzeroBeforeItsZerothRead() throws IOException {
        double[] seconds = {102, 77, 52, 27, 2, 0};
        byte[] reads = extensions(CUBE.select(5, 4, 3, 2, 1, 0), i -> "EXTNAME='SCI';SAMPTIME=" + seconds[i]);
        Path file = write("a.fits", emptyPrimary("INSTRUME='WFC3';DETECTOR='IR';SAMPZERO=1.5"), reads);
        assertEquals(1 - 1.5 / 2, ramp(file).stated().reset().orElseThrow(), 1e-12);
        assertEquals(
                10 - 1.5,
                ramp(file, "read-pattern", "10,12,37,62,87,112")
                        .stated()
                        .reset()
                        .orElseThrow(),
                1e-12);
        Path silent = write("b.fits", emptyPrimary("INSTRUME='WFC3';DETECTOR='IR'"), reads);
        assertEquals(OptionalDouble.empty(), ramp(silent).stated().reset());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "NGROUPS=6;NINT=2",
                "NGROUPS=6;NINTS=2;NFRAMES=1;GROUPGAP=0",
                "NGROUPS=3;NREADS=2;NRAMPS=2",
                "NREADS=6;NRAMPS=2",
                "NGROUPS=6;NINT=5"
            })
    void aCubeOfSeveralIntegrationsIsCut(String cards) throws IOException {
        for (Path file : List.of(
                write("a.fits", TWICE.primary(cards)),
                write("b.fits", emptyPrimary(cards), extensions(TWICE, i -> "INTTIME=" + (i % 6 + 1))))) {
            Exposures exposures = exposures(file, file);
            assertEquals(2, exposures.flats().size());
            assertPixels(CUBE, exposures.flats().get(1));
            assertEquals("1,2,3,4,5,6", reads(exposures.flats().get(1)));
            assertEquals(List.of(), exposures.warnings());
        }
    }

    @Test
    void oneIntegrationOfASeriesStaysWholeAndAnUnfinishedOneIsLeftOut() throws IOException {
        assertPixels(CUBE, ramp(write("a.fits", CUBE.primary("NGROUPS=6;NINT=2"))));
        assertPixels(CUBE, ramp(write("c.fits", CUBE.primary("NGROUPS=3;NREADS=2;NRAMPS=2"))));
        Path file = write("b.fits", TWICE.primary("NGROUPS=5;NINT=3"));
        assertEquals(2, ramps(file).size());
        assertTrue(warnings(file).get(0).contains("its last 2 frames are left out"));
    }

    @Test
    void onlyIntegrationsOfOneSuperstripeAreRepeats() throws IOException {
        String cards = "TELESCOP='JWST';SSTR_NST=3;SUBSTRT1=1;SUBSTRT2=1;NAXIS=4;NAXIS3=2;NAXIS4=6";
        CubeFixture six = CubeFixture.flat(40, 24, 12);
        Path file = write("a.fits", six.primary(cards));
        assertEquals(2, ramps(file).size());
        assertPixels(six.select(6, 7), ramps(file).get(1));
        assertTrue(warnings(file).get(0).matches(".*SSTR_NST = 3.*stripe 1.*--stripe.*"));
        assertFalse(ramps(file).get(0).stated().keywords().containsKey("SUBSTRT1"));
        assertPixels(six.select(10, 11), ramps(file, "stripe", "3").get(1));
        assertEquals(List.of(), warnings(file, "stripe", "3"));
        assertRefused(file, "none covers stripe 4", "stripe", "4");
        assertPixels(
                six.select(4, 5),
                ramps(write("b.fits", six.primary(cards, "INTSTART=8"))).get(0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            NFRAMES=2;TFRAME=1.5;TGROUP=4.5  | 1-2,4-5,7-8,10-11,13-14,16-17
            NFRAMES=2;FRMDIVSR=2             | 1-2,3-4,5-6,7-8,9-10,11-12
            NGROUPS=2;NFRAMES=3;GROUPGAP=2   | 1,2,3,6,7,8
            NGROUPS=6;NREADS=1;NDROPS=1      | 1,3,5,7,9,11
            NFRAMES=6;COADDS=1;NREADS=6      | 1,2,3,4,5,6
            NFRAMES=50;NFOWLER=3             | 1,2,3,4,5,6
            """)
    void keywordsThatSettleTheReadsDrawNoWarning(String cards, String expected) throws IOException {
        Path file = write("a.fits", CUBE.primary(cards));
        assertEquals(expected, reads(ramp(file)));
        assertEquals(List.of(), warnings(file));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            COADDS=2;NCOADDS=2              | COADDS = 2.*Multiply beta and the kernels by 2.*If the values are means
            NCOADDS=4;BUNIT='ADU per coadd' | NCOADDS = 4.*Divide the gain by 4 too
            NFRAMES=4                       | NFRAMES = 4.*--groups 4,0
            NGROUPS=6;NREADS=8              | NREADS = 8.*--groups 8,0
            NAVG=16                         | NAVG = 16.*--groups 16,0
            BUNIT='mV'                      | BUNIT = mV.*electrons per that unit
            MSTR_RD1=1;MSTR_RD2=11          | several strips.*--roi
            """)
    void keywordsThatPutTheValuesInDoubtAreQuoted(String cards, String words) throws IOException {
        List<String> warnings = warnings(write("a.fits", CUBE.primary(cards)));
        assertEquals(1, warnings.size());
        assertTrue(warnings.get(0).matches(".*a.fits: .*" + words + ".*"), warnings.get(0));
    }

    @Test
    void groupsGivenByOptionEndTheDoubt() throws IOException {
        assertEquals(List.of(), warnings(write("a.fits", CUBE.primary("NFRAMES=4")), "groups", "4,0"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"mask", "data", "badPixels"})
    void aBooleanAsdfMaskIsRead(String key) throws IOException {
        CubeFixture image = CUBE.select(0).map(value -> 0);
        image.values()[9 * 40 + 20] = 1;
        Path file = write(
                "mask.asdf", new AsdfBytes("").with(key, "bool8", "", image).plain());
        Path flat = write("flat.fits", CUBE.primary());
        PixelMask mask = exposures(flat, flat, "bad-pixels", file.toString()).mask();
        assertTrue(mask.isBad(20, 9));
        assertFalse(mask.isBad(21, 9));
    }
}
