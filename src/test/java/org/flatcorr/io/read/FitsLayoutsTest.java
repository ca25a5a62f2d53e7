package org.flatcorr.io.read;

import static org.flatcorr.io.read.FitsBytes.emptyPrimary;
import static org.flatcorr.io.read.FitsBytes.extensions;
import static org.flatcorr.io.read.FitsBytes.hdu;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.io.read.fits.FitsHeader;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitsLayoutsTest extends ReaderFixture {
    private static final String JWST = "TELESCOP='JWST';DETECTOR='NRCA1';TFRAME=10.5;";
    private static final CubeFixture CUBE = CubeFixture.flat(40, 24, 6);

    @Test
    void aCubeIsFoundAfterAPreviewAndATable() throws IOException {
        byte[] table =
                hdu("XTENSION='BINTABLE';BITPIX=8;NAXIS=2;NAXIS1=8;NAXIS2=2;PCOUNT=3000;GCOUNT=1", new byte[3016]);
        Ramp ramp = ramp(write("a.fits", CUBE.select(5).primary(), table, CUBE.extension()));
        assertPixels(CUBE, ramp);
        assertEquals("FITS cube in HDU 2", ramp.layout());
        assertTrue(ramp.isUnsigned16());
    }

    @Test
    void theFourthAxisCountsRampsUnlessTheThirdIsIdle() throws IOException {
        List<Ramp> ramps = ramps(write("a.fits", CUBE.primary("NAXIS=4;NAXIS3=3;NAXIS4=2")));
        assertPixels(CUBE.select(0, 1, 2), ramps.get(0));
        assertPixels(CUBE.select(3, 4, 5), ramps.get(1));
        assertPixels(CUBE, ramp(write("b.fits", CUBE.primary("NAXIS=4;NAXIS3=1;NAXIS4=6"))));
    }

    @Test
    void twoCubesNeedAChoice() throws IOException {
        CubeFixture other = CUBE.map(value -> value + 1);
        Path file = write(
                "a.fits", emptyPrimary(""), CUBE.extension("EXTNAME='CHIP1'"), other.extension("EXTNAME='CHIP2'"));
        assertRefused(file, "--hdu");
        assertPixels(other, ramp(file, "hdu", "chip2"));
        assertPixels(CUBE, ramp(file, "hdu", "1"));
        assertRefused(file, "no image in HDU 7", "hdu", "7");
    }

    @Test
    void thePrimaryImageIsAFrameOnlyIfItIsLikeTheOthers() throws IOException {
        CubeFixture rest = CUBE.select(1, 2, 3, 4, 5);
        byte[] first = CUBE.select(0).primary();
        byte[] slope = hdu("SIMPLE=T;BITPIX=-32;NAXIS=2;NAXIS1=40;NAXIS2=24", new byte[4 * 40 * 24]);
        assertPixels(CUBE, ramp(write("a.fits", first, extensions(rest, i -> ""))));
        assertPixels(CUBE, ramp(write("b.fits", first, extensions(rest, i -> "EXTNAME='READ" + (i + 2) + "'"))));
        assertPixels(CUBE, ramp(write("c.fits", first, extensions(CUBE, i -> "EXTNAME='READ" + (i + 1) + "'"))));
        assertPixels(CUBE, ramp(write("d.fits", slope, extensions(CUBE, i -> ""))));
    }

    @Test
    void anOddExtensionIsNotSkippedInSilence() throws IOException {
        byte[] three = extensions(CUBE.select(0, 1, 2), i -> "");
        assertRefused(
                write(
                        "a.fits",
                        emptyPrimary(""),
                        three,
                        CubeFixture.flat(20, 24, 1).extension(),
                        three),
                "differs in size");
    }

    @Test
    void wfc3ReadsAreReversedAndUnevenlyTimed() throws IOException {
        double[] seconds = {0, 3, 6, 12, 25.5, 50.5};
        byte[] reads = FitsBytes.join(IntStream.of(5, 4, 3, 2, 1, 0)
                .mapToObj(n -> FitsBytes.join(
                        CUBE.select(n).extension("EXTNAME='SCI';BUNIT='COUNTS';SAMPTIME=" + seconds[n]),
                        CubeFixture.dark(40, 24, 1).extension("EXTNAME='DQ'")))
                .toArray(byte[][]::new));
        Ramp ramp = ramp(write("a_raw.fits", emptyPrimary("INSTRUME='WFC3';DETECTOR='IR';NSAMP=6"), reads));
        assertPixels(CUBE, ramp);
        assertEquals(new Region(5, 5, 30, 14), ramp.geometry().active());
        for (int frame = 0; frame < seconds.length; frame++) {
            assertEquals(
                    seconds[frame],
                    (ramp.pattern().time(frame + 1) - 1) * ramp.frameTime().orElseThrow(),
                    1e-9);
        }
        assertRefused(write("b_raw.fits", emptyPrimary("INSTRUME='WFC3';DETECTOR='IR';NSAMP=7"), reads), "truncated");
    }

    @Test
    void jwstGroupsAreTimedAndRescaled() throws IOException {
        List<Ramp> ramps = ramps(write(
                "a_uncal.fits",
                emptyPrimary(JWST + "NINTS=9;NFRAMES=5;FRMDIVSR=8;GROUPGAP=2;FASTAXIS=-2;NOUTPUTS=4"),
                CUBE.extension("EXTNAME='SCI';NAXIS=4;NAXIS3=3;NAXIS4=2"),
                CUBE.extension("EXTNAME='ZEROFRAME'")));
        assertEquals(2, ramps.size());
        Ramp ramp = ramps.get(1);
        assertEquals("1-5,8-12,15-19", reads(ramp));
        assertEquals(10.5, ramp.frameTime().orElseThrow());
        assertEquals(CUBE.select(3).values()[0] * 1.6, pixels(ramp)[0], 1e-3);
        assertEquals(Geometry.Axis.Y, ramp.geometry().fastAxis());
        assertEquals(List.of(6, 12, 18), ramp.geometry().channelStarts());
    }

    @ParameterizedTest
    @CsvSource({"1,1,4,4,36,20", "2009,3,0,2,36,22", "900,2025,0,0,40,20", "900,900,0,0,40,24"})
    void aSubarrayHasReferencePixelsOnlyAtTheArraysEdge(int column, int row, int x, int y, int width, int height)
            throws IOException {
        Path file = write(
                "a_uncal.fits",
                emptyPrimary(JWST + "SUBSTRT1=" + column + ";SUBSTRT2=" + row),
                CUBE.extension("EXTNAME='SCI'"));
        assertEquals(new Region(x, y, width, height), ramp(file).geometry().active());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
                    NFRAMES=6                          | 1,2,3,4,5,6
                    NFRAMES=6;NGROUPS=6                | 1,2,3,4,5,6
                    NFRAMES=2;GROUPGAP=0               | 1-2,3-4,5-6,7-8,9-10,11-12
                    NFRAMES=1;GROUPGAP=1;DRPFRMS1=1    | 2,4,6,8,10,12
                    NGROUPS=3;NREADS=2;NDROPS=3        | 1,2,6,7,11,12
                    READ1='1';READ2='2-3';READ3='4,6';READ4='8';READ5='9';READ6='20.5' | 1,2-3,4+6,8,9,20.5
                    """)
    void keywordsGiveTheReadPattern(String cards, String expected) throws IOException {
        assertEquals(expected, reads(ramp(write("a.fits", CUBE.primary(cards)))));
    }

    @Test
    void scalingAndUndefinedPixels() throws IOException {
        byte[] stored = new CubeFixture(2, 1, 2, new int[] {-4, 7, 32767, -32768}).words();
        String axes = "SIMPLE=T;NAXIS=3;NAXIS1=2;NAXIS2=1;NAXIS3=2;";
        assertArrayEquals(
                new float[] {98, Float.NaN, 16483.5f, -16284},
                pixels(ramp(write("a.fits", hdu(axes + "BITPIX=16;BSCALE=5D-1;BZERO=100.;BLANK=7", stored)))));
        byte[] floats = ByteBuffer.allocate(16)
                .putFloat(1.5f)
                .putFloat(Float.NaN)
                .putFloat(Float.POSITIVE_INFINITY)
                .putFloat(-3)
                .array();
        assertArrayEquals(
                new float[] {1.5f, Float.NaN, Float.NaN, -3},
                pixels(ramp(write("b.fits", hdu(axes + "BITPIX=-32;BLANK=0", floats)))));
    }

    @Test
    void theFinalPaddingMayBeMissingButNoPixel() throws IOException {
        CubeFixture cube = CubeFixture.flat(41, 24, 6);
        int end = FitsHeader.BLOCK + cube.words().length;
        assertPixels(cube, ramp(write("a.fits", Arrays.copyOf(cube.primary(), end))));
        assertRefused(write("b.fits", Arrays.copyOf(cube.primary(), end - 1)), "truncated");
    }

    /** The file is sparse, so it takes no room. Its last frame starts past 2 GiB, or past 4 GiB. */
    @ParameterizedTest
    @ValueSource(ints = {66, 130})
    void theLastFrameOfAHugeFileIsRead(int frames) throws IOException {
        int side = 4096;
        CubeFixture rows = CubeFixture.dark(side, 40, 1);
        Path file = write(
                "huge.fits",
                hdu("SIMPLE=T;BITPIX=16;BZERO=32768;NAXIS=3;NAXIS1=4096;NAXIS2=4096;NAXIS3=" + frames, new byte[0]));
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            byte[] bytes = rows.map(value -> value - 32768).words();
            channel.write(ByteBuffer.wrap(bytes), FitsHeader.BLOCK + 2L * side * side * frames - bytes.length);
        }
        Ramp ramp = ramp(file);
        float[] floats = new float[side * 40];
        short[] words = new short[side * 40];
        Blocks.copy(ramp.rows(frames, side - 40, 40), floats);
        Blocks.copyUnsigned16(ramp.rows(frames, side - 40, 40), words);
        assertArrayEquals(rows.floats(), floats);
        assertArrayEquals(rows.shorts(), words);
        assertEquals(32, ramp.geometry().channels());
    }
}
