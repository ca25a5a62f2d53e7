package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.flatcorr.io.read.frame.StatedReadout;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The border, the channels and wrapped values, as the pixels show them when the header is silent. */
class PixelEvidenceTest extends ReaderFixture {
    private static final int SIDE = 128;
    private static final int FRAMES = 8;
    private static final Region INSIDE = StatedReadout.inside(SIDE, SIDE, 4);

    private interface PixelValue {
        double at(int x, int y, int frame);
    }

    /** A ramp of 2000 DN a frame at full light, with shot noise for 2 e/DN and 4 DN of read noise. */
    private static CubeFixture cube(long seed, PixelValue light, PixelValue bias) {
        Random random = new Random(seed);
        double[] charge = new double[SIDE * SIDE];
        int[] values = new int[charge.length * FRAMES];
        for (int i = 0; i < values.length; i++) {
            int x = i % SIDE;
            int y = i / SIDE % SIDE;
            int frame = i / charge.length;
            values[i] = (int)
                    Math.round(10_000 + bias.at(x, y, frame) + charge[i % charge.length] + 4 * random.nextGaussian());
            double step = 2000 * light.at(x, y, frame);
            charge[i % charge.length] += step + Math.sqrt(step / 2) * random.nextGaussian();
        }
        return new CubeFixture(SIDE, SIDE, FRAMES, values);
    }

    private static CubeFixture flat(long seed, PixelValue bias) {
        return cube(seed, (x, y, frame) -> INSIDE.contains(x, y) ? 1 : 0, bias);
    }

    private Geometry geometry(PixelValue bias, String... cards) throws IOException {
        return exposures(
                        write("flat.fits", flat(1, bias).primary(cards)),
                        write("dark.fits", cube(2, (x, y, frame) -> 0, bias).primary(cards)))
                .geometry();
    }

    /** The shade is so many pixels deep at the left and right, and at the top and bottom, inside the true border. */
    @ParameterizedTest
    @CsvSource({
        "4,16,0,0.02",
        "4,16,16,0.02",
        "4,8,8,0.001",
        "4,2,2,0.1",
        "4,16,0,0",
        "4,36,0,0.02",
        "4,0,12,0.14",
        "0,16,0,0.02",
        "0,8,8,0.02",
        "0,4,4,0.05",
        "0,36,36,0.05",
        "8,0,0,0"
    })
    void shadedPixelsAreNotReferencePixels(int border, int sides, int ends, double shade) throws IOException {
        Region active = StatedReadout.inside(SIDE, SIDE, border);
        Region lit = new Region(border + sides, border + ends, active.width() - 2 * sides, active.height() - 2 * ends);
        CubeFixture cube = cube(
                1, (x, y, frame) -> lit.contains(x, y) ? 1 : active.contains(x, y) ? shade : 0, (x, y, frame) -> 0);
        assertEquals(active, ramp(write("a.fits", cube.primary())).geometry().active());
    }

    @Test
    void aDriftingBiasIsNoShade() throws IOException {
        assertEquals(INSIDE, geometry((x, y, frame) -> 60.0 * frame).active());
    }

    @ParameterizedTest
    @CsvSource({"X,2", "X,4", "X,8", "Y,4"})
    void channelsShowInTheirBiasOrItsDrift(Geometry.Axis axis, int channels) throws IOException {
        double[] levels = {0, 20, 30, 0, -25, 10, 10, 35};
        PixelValue level = (x, y, frame) -> levels[(axis == Geometry.Axis.X ? x : y) * channels / SIDE];
        Geometry expected = Geometry.of(SIDE, SIDE, 4, axis, channels);
        assertEquals(expected, geometry((x, y, frame) -> 10 * level.at(x, y, frame)));
        assertEquals(expected, geometry((x, y, frame) -> level.at(x, y, frame) * frame / FRAMES));
        assertEquals(expected, geometry((x, y, frame) -> 10 * level.at(x, y, frame), "NOUTPUTS=" + channels));
    }

    @Test
    void theReferenceRowsOfAFlatShowThemToo() throws IOException {
        Ramp ramp = ramp(write(
                "a.fits",
                flat(1, (x, y, frame) -> x / 32 == 2 ? 10.0 * frame : 0).primary()));
        assertEquals(4, ramp.geometry().channels());
    }

    @Test
    void gradientsBadLinesAndRowNoiseMakeNoChannels() throws IOException {
        double[] walk = new Random(3).doubles(SIDE * FRAMES, -3, 3).toArray();
        IntStream.range(1, walk.length).forEach(i -> walk[i] += walk[i - 1]);
        for (PixelValue bias : List.<PixelValue>of(
                (x, y, frame) -> 0,
                (x, y, frame) -> (3 * x + 0.05 * y * y) * (1 + 0.1 * frame),
                (x, y, frame) -> (x == 64 || y == 31 ? 900.0 : 0) * frame + x % 2 * 80,
                (x, y, frame) -> x > 73 ? 200 : 0,
                (x, y, frame) -> walk[frame * SIDE + y])) {
            assertEquals(Geometry.of(SIDE, SIDE, 4, Geometry.Axis.X, 1), geometry(bias));
        }
    }

    @Test
    void oneHalfWrittenFrameDoesNotTurnTheFastAxis() throws IOException {
        CubeFixture spoilt = flat(1, (x, y, frame) -> frame == FRAMES - 1 && y >= SIDE / 2 ? -10_000 : 0);
        Exposures exposures = exposures(
                write("a.fits", spoilt.primary()),
                write("b.fits", cube(2, (x, y, frame) -> 0, (x, y, frame) -> 0).primary()));
        assertEquals(Geometry.Axis.X, exposures.geometry().fastAxis());
    }

    /** Signed values stored as unsigned, unsigned bits under BZERO = 32768, and two overflows. */
    @ParameterizedTest
    @ValueSource(ints = {-10_002, 32_768 + 15_000, 50_000, 20_000 + 32_768 - 3})
    void valuesThatWrapAroundAreMovedTogetherWithTheDarks(int offset) throws IOException {
        int stretch = offset == 50_000 ? 3 : 1;
        CubeFixture flat = flat(1, (x, y, frame) -> 0).map(value -> 10_000 + stretch * (value - 10_000));
        CubeFixture dark = cube(2, (x, y, frame) -> 0, (x, y, frame) -> 0);
        Exposures exposures = exposures(
                write("flat.fits", flat.map(value -> (value + offset) & 0xffff).primary()),
                write("dark.fits", dark.map(value -> (value + offset) & 0xffff).primary()));
        int moved = (int) pixels(exposures.flats().get(0))[0] - flat.values()[0];
        assertPixels(flat.map(value -> value + moved), exposures.flats().get(0));
        assertPixels(dark.map(value -> value + moved), exposures.darks().get(0));
        assertTrue(exposures.warnings().get(0).contains("wrap around the ends of 16 bits"));
    }

    @Test
    void aRampThatSpansTheWholeScaleIsWarnedOf() throws IOException {
        CubeFixture flat = flat(1, (x, y, frame) -> 0).map(value -> (10_000 + 5 * (value - 10_000)) & 0xffff);
        Path file = write("a.fits", flat.primary());
        assertTrue(exposures(file, file).warnings().get(0).contains("by frame 7, and span too much"));
    }

    @Test
    void unsignedValuesWithoutBzeroMayPassTheMiddleInOneLongStep() throws IOException {
        CubeFixture fowler = flat(1, (x, y, frame) -> 16_000).select(0, 0, 1, 7, 7, 7);
        String header = "SIMPLE=T;BITPIX=16;NAXIS=3;NAXIS1=128;NAXIS2=128;NAXIS3=6";
        assertPixels(fowler, ramp(write("a.fits", FitsBytes.hdu(header, fowler.words()))));
    }

    @Test
    void longStepsOfWideValuesAreNoWraps() throws IOException {
        Path file = write("a.fits", flat(1, (x, y, frame) -> 0).primary("BSCALE=20"));
        assertEquals(List.of(), exposures(file, file).warnings());
    }

    @Test
    void resetsAndSaturationAreNoWraps() throws IOException {
        CubeFixture steep = flat(1, (x, y, frame) -> 0).map(value -> 4000 + 4 * (value - 10_000));
        for (CubeFixture cube : List.of(
                steep.select(0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5),
                steep.select(0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7),
                steep.select(7, 0, 1, 2, 3, 4, 5),
                steep.map(value -> value > 55_000 ? 0 : value))) {
            Path file = write("a.fits", cube.primary());
            Exposures exposures = exposures(file, file);
            assertPixels(cube, exposures.flats().get(0));
            assertEquals(List.of(), exposures.warnings());
        }
    }
}
