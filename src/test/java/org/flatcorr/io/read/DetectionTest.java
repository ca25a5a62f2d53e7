package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.frame.ReadList;
import org.flatcorr.io.read.frame.StatedReadout;
import org.flatcorr.io.read.frame.Timing;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DetectionTest extends ReaderFixture {
    private static final CubeFixture FLAT = CubeFixture.flat(64, 48, 8);
    private static final CubeFixture DARK = CubeFixture.dark(64, 48, 8);

    @Test
    void darksTakePolarityAndBorderFromTheFlats() throws IOException {
        CubeFixture flat = CubeFixture.lit(64, 48, 8, StatedReadout.inside(64, 48, 6), 1);
        Exposures exposures = exposures(
                write("flat.fits", flat.map(value -> 65535 - value).primary()), write("dark.fits", DARK.primary()));
        assertEquals(Polarity.DESCENDING, exposures.flats().get(0).polarity());
        assertEquals(Polarity.DESCENDING, exposures.darks().get(0).polarity());
        assertEquals(
                StatedReadout.inside(64, 48, 6),
                exposures.darks().get(0).geometry().active());
    }

    @ParameterizedTest
    @CsvSource({"ASCENDING,0,10000", "ASCENDING,0,6500", "DESCENDING,65535,10000", "DESCENDING,0,6500"})
    void saturatedPixelsAtEitherEndOfTheScaleDoNotTurnThePolarity(Polarity polarity, int stored, int full)
            throws IOException {
        Region light = StatedReadout.inside(64, 48, 6);
        CubeFixture flat = CubeFixture.lit(64, 48, 8, light, 1)
                .map(value -> value > full ? stored : polarity == Polarity.ASCENDING ? value : 65535 - value);
        Ramp ramp = ramp(write("a.fits", flat.primary()));
        assertEquals(polarity, ramp.polarity());
        assertEquals(light, ramp.geometry().active());
    }

    @Test
    void aFrameFromBeforeTheResetDoesNotTurnThePolarity() throws IOException {
        Ramp ramp = ramp(write("a.fits", FLAT.select(7, 0, 1, 2, 3, 4).primary()));
        assertEquals(Polarity.ASCENDING, ramp.polarity());
        assertEquals(StatedReadout.inside(64, 48, 4), ramp.geometry().active());
    }

    @ParameterizedTest
    @CsvSource({"0,0,64,48", "4,4,56,40", "5,5,54,38", "4,0,60,44", "0,4,64,44"})
    void eachSideHasItsOwnBorder(int x, int y, int width, int height) throws IOException {
        Region light = new Region(x, y, width, height);
        assertEquals(
                light,
                ramp(write("a.fits", CubeFixture.lit(64, 48, 8, light, 1).primary()))
                        .geometry()
                        .active());
    }

    @ParameterizedTest
    @CsvSource({"4,248,0,256", "12,248,8,256", "4,256,0,264"})
    void columnsPastTheSquareAreDroppedOnlyWhereTheyAreBlind(int lightX, int lightWidth, int first, int width)
            throws IOException {
        CubeFixture cube = CubeFixture.lit(264, 256, 3, new Region(lightX, 4, lightWidth, 248), 1);
        Ramp ramp = ramp(write("a.fits", cube.primary()));
        assertEquals(Geometry.of(width, 256, 4, Geometry.Axis.X, 1), ramp.geometry());
        int[] kept = IntStream.range(0, cube.values().length)
                .filter(i -> i % 264 >= first && i % 264 < first + width)
                .map(i -> cube.values()[i])
                .toArray();
        assertPixels(new CubeFixture(width, 256, 3, kept), ramp);
    }

    @Test
    void optionsComeBeforeHeadersAndPixels() throws IOException {
        Path file = write("a.fits", FLAT.primary("REFBORD=3;NOUTPUTS=4;FASTAXIS=1;NFRAMES=0;GROUPGAP=0"));
        assertRefused(file, "--read-pattern");
        assertEquals(
                Geometry.of(64, 48, 3, Geometry.Axis.X, 4),
                ramp(file, "groups", "2,1").geometry());
        Ramp ramp = ramp(
                file,
                "polarity",
                "descending",
                "border",
                "1",
                "channels",
                "2",
                "fast-axis",
                "y",
                "reference-columns",
                "2",
                "read-pattern",
                "1,2,3,4,5,6-7,9,12");
        assertEquals(Geometry.of(62, 48, 1, Geometry.Axis.Y, 2), ramp.geometry());
        assertEquals(Polarity.DESCENDING, ramp.polarity());
        assertEquals("1,2,3,4,5,6-7,9,12", reads(ramp));
        assertRefused(file, "--read-pattern lists 2", "read-pattern", "1,2");
        assertRefused(file, "leaves none", "border", "24", "groups", "1,0");
    }

    @Test
    void optionsCutAndReverseTheFrames() throws IOException {
        Path file = write("a.fits", FLAT.primary());
        assertPixels(FLAT.select(4, 5, 6, 7), ramps(file, "ramp-length", "4").get(1));
        assertPixels(
                FLAT.select(3, 2, 1, 0),
                ramps(file, "ramp-length", "4", "reverse-frames", "true").get(0));
        assertRefused(file, "not a whole number of ramps", "ramp-length", "3");
    }

    @Test
    void unsignedValuesWithoutBzeroAreToldFromSignedOnes() throws IOException {
        String header = "SIMPLE=T;BITPIX=16;NAXIS=3;NAXIS1=64;NAXIS2=48;NAXIS3=8";
        CubeFixture unsigned = FLAT.map(value -> value + 25000);
        Path wrapped = write("a.fits", FitsBytes.hdu(header, unsigned.words()));
        Exposures exposures = exposures(wrapped, wrapped);
        assertPixels(unsigned, exposures.flats().get(0));
        assertTrue(exposures.warnings().get(0).contains("read as unsigned"));

        CubeFixture signed = FLAT.map(value -> value - 8000);
        assertPixels(signed, ramp(write("b.fits", FitsBytes.hdu(header, signed.words()))));
        CubeFixture afterReset =
                FLAT.map(value -> (value - CubeFixture.BIAS) * 9 - 28000).select(7, 0, 1, 2, 3, 4, 5, 6);
        assertPixels(afterReset, ramp(write("c.fits", FitsBytes.hdu(header, afterReset.words()))));
    }

    @Test
    void roundedTimesAreStillEven() {
        Timing timing = Timing.ofSeconds(new double[] {1.48, 2.95, 4.43, 5.90, 7.38});
        assertEquals("1,2,3,4,5", ReadList.print(timing.pattern()));
        assertEquals(1.475, timing.frameTime().orElseThrow(), 1e-9);
        assertEquals(
                "1,2,3",
                ReadList.print(Timing.ofSeconds(new double[] {9001, 9003, 9005}).pattern()));
    }

    @Test
    void aMaskCoversTheArrayOrItsActivePixels() throws IOException {
        Path flat = write("flat.fits", FLAT.primary());
        int[] whole = new int[64 * 48];
        whole[9 * 64 + 20] = 1024;
        int[] inner = new int[56 * 40];
        inner[5 * 56 + 16] = 1;
        byte[] reference = FitsBytes.emptyPrimary("REFTYPE='MASK'");
        for (Path file : List.of(
                write(
                        "a.fits",
                        reference,
                        DARK.extension(),
                        new CubeFixture(64, 48, 1, whole).extension("EXTNAME='DQ'")),
                write("b.tif", Encoders.tiff(new CubeFixture(56, 40, 1, inner), "", false)))) {
            PixelMask mask =
                    exposures(flat, flat, "bad-pixels", file.toString()).mask();
            assertArrayEquals(
                    new int[] {9 * 64 + 20},
                    IntStream.range(0, 64 * 48)
                            .filter(i -> mask.isBad(i % 64, i / 64))
                            .toArray());
        }
    }

    @Test
    void aSubarrayTakesItsPartOfTheWholeDetectorsMask() throws IOException {
        Path flat = write("flat.fits", FLAT.primary("TELESCOP='JWST';SUBSTRT1=101;SUBSTRT2=1001"));
        int[] whole = new int[2048 * 2048];
        whole[1009 * 2048 + 120] = 1;
        whole[9 * 2048 + 21] = 1;
        Path file = write("mask.fits", new CubeFixture(2048, 2048, 1, whole).primary());
        PixelMask mask = exposures(flat, flat, "bad-pixels", file.toString()).mask();
        assertTrue(mask.isBad(20, 9));
        assertFalse(mask.isBad(21, 9));
    }

    @Test
    void aWrongMaskIsRefusedAndAnInvertedOneNoted() throws IOException {
        Path flat = write("flat.fits", FLAT.primary());
        Map<String, CubeFixture> wrong =
                Map.of("differs from", CubeFixture.dark(9, 9, 1), "every pixel", DARK.select(0), "8 planes", DARK);
        for (Map.Entry<String, CubeFixture> entry : wrong.entrySet()) {
            String file = write("mask.fits", entry.getValue().primary()).toString();
            String message = assertThrows(InputException.class, () -> exposures(flat, flat, "bad-pixels", file))
                    .getMessage();
            assertTrue(message.contains(file) && message.contains(entry.getKey()), message);
        }
        Path inverted = write(
                "inverted.fits",
                DARK.select(0).map(value -> value - CubeFixture.BIAS).primary());
        assertTrue(exposures(flat, flat, "bad-pixels", inverted.toString())
                .warnings()
                .get(0)
                .contains("should be 0 for good pixels"));
    }
}
