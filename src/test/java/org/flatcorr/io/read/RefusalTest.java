package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.io.read.header.HeaderValues;
import org.flatcorr.ramp.Ramp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalTest extends ReaderFixture {
    private static final CubeFixture CUBE = CubeFixture.flat(40, 24, 6);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
                    NAXIS3=7000                          | truncated
                    NAXIS1=32768;NAXIS2=32768;NAXIS3=999 | truncated
                    NAXIS3=2                             | what follows is not a FITS extension
                    NAXIS1=2000000000                    | the limit is 32768
                    NAXIS3=2000000000                    | the limit is 1000000
                    NAXIS2=-24                           | NAXIS2 is -24
                    NAXIS=4                              | no NAXIS4
                    BITPIX=12                            | BITPIX is 12
                    BZERO='half'                         | not a number
                    BSCALE=0                             | BSCALE is 0
                    BUNIT='electrons'                    | already calibrated
                    BUNIT='MJy/sr'                       | already calibrated
                    BUNIT='DN';S_LINEAR='COMPLETE'       | already calibrated
                    BUNIT='COUNTS';NLINCORR='COMPLETE'   | already calibrated
                    UNITS='e-/s'                         | already calibrated
                    RDP0001='[1]';RDP0002='[2]'          | lists 2 of its 6 planes
                    REFTYPE='DARK'                       | reference file
                    TELESCOP='JWST';READPATT='NRSIRS2'   | IRS2
                    READ1='2';READ2='1'                  | read times cannot be used
                    NAXIS=2;NAXIS2=144                   | a single frame of 40x144
                    """)
    void aHeaderThatCannotBeUsedIsNamed(String cards, String cause) throws IOException {
        assertRefused(write("a.fits", CUBE.primary(cards)), cause);
    }

    @ParameterizedTest
    @CsvSource({
        "DN,false",
        "ADU/coadd,false",
        "ADU per sample,false",
        "COUNTS,false",
        "N/A,false",
        "DN/s,true",
        "DN / s,true",
        "ADU per second,true",
        "e-,true",
        "e/s,true",
        "electron,true",
        "count s**-1,true",
        "ct.s^-1,true",
        "ADU/min,true",
        "DN/ms,true",
        "photoelectrons,true",
        "photons,true",
        "[e-],true",
        "ADUs,false",
        "uJy,true"
    })
    void ratesChargesAndFluxesAreCalibrated(String unit, boolean calibrated) {
        assertEquals(calibrated, HeaderValues.isCalibratedUnit(unit.toUpperCase(Locale.ROOT)));
    }

    @Test
    void aCubeOfNoiseMayBeInElectrons() throws IOException {
        try (Ramp cube = RampFiles.openAsStored(
                        List.of(write("a.fits", CUBE.primary("BUNIT='electrons'"))), Progress.SILENT)
                .get(0)) {
            assertPixels(CUBE, cube);
        }
    }

    @Test
    void whatIsNotAnImageIsNamed() throws IOException {
        assertRefused(write("a.fits"), "the file is empty");
        assertRefused(write("b.fits", "<html>404".getBytes(StandardCharsets.US_ASCII)), "a web page");
        assertRefused(write("c.zip", new byte[] {'P', 'K', 3, 4}), "Unpack it");
        assertRefused(write("d.fits", FitsBytes.emptyPrimary("")), "a header and no image");
        assertRefused(write("e.fits.gz", Encoders.compressed("gzip", new byte[9])), "not an image");
    }

    @Test
    void aHeaderWithoutEndStopsAtTheLimit() throws IOException {
        assertRefused(write("a.fits", Arrays.copyOf(CUBE.primary(), 400), new byte[5 << 20]), "limit of 4 MB");
    }

    @Test
    void everyFormatNoticesThatItWasCut() throws IOException {
        for (byte[] whole : List.of(
                Encoders.compressed("gzip", CUBE.primary()),
                Encoders.compressed("bzp2", CUBE.primary()),
                Encoders.tiled(CUBE, "RICE_1", false),
                Encoders.asdf(CUBE, "", ""),
                Encoders.asdf(CUBE, "lz4", ""),
                Encoders.tiff(CUBE, "", false),
                Encoders.tiff(CUBE, "LZW", false))) {
            assertRefused(write("a", Arrays.copyOf(whole, whole.length * 2 / 3)), "truncated");
        }
    }

    @Test
    void aWrongGzipChecksumIsNoticed() throws IOException {
        byte[] bytes = Encoders.compressed("gzip", CUBE.primary());
        bytes[bytes.length - 6]++;
        assertRefused(write("a.fits.gz", bytes), "damaged");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    cal_step: {linearity: COMPLETE}       | already calibrated
                    reftype: DARK                         | reference file
                    exposure: {read_pattern: [[1], [2]]}  | lists 2 of its 6 planes
                    a: [                                  | not valid at line 11
                    """)
    void aRomanFileThatCannotBeUsedIsNamed(String meta, String cause) throws IOException {
        assertRefused(write("a.asdf", Encoders.asdf(CUBE, "", meta)), cause);
    }

    @Test
    void yamlAliasesAreNotExpandedAndDepthIsLimited() throws IOException {
        String doubling = IntStream.range(1, 90)
                .mapToObj(i -> Text.format(", k%d: &a%d [*a%d, *a%d]", i, i, i - 1, i - 1))
                .collect(Collectors.joining("", "k0: &a0 [1]", ""));
        assertPixels(CUBE, ramp(write("a.asdf", Encoders.asdf(CUBE, "", doubling))));
        assertRefused(write("b.asdf", Encoders.asdf(CUBE, "", "a: " + "[".repeat(9000))), "levels");
    }

    @Test
    void aFileThatShrinksDuringTheRunIsNamed() throws IOException {
        Ramp ramp = ramp(write("a.fits", CUBE.primary()));
        write("a.fits", new byte[3000]);
        assertTrue(assertThrows(InputException.class, () -> pixels(ramp))
                .getMessage()
                .contains("a.fits: the file is truncated"));
    }
}
