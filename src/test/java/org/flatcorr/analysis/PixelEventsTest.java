package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import nom.tam.fits.Fits;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.MaskCause;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.section.MaskImage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Noisy, railed and struck pixels are masked in every fit, and the result says which and why. */
class PixelEventsTest {
    private static final int SIZE = 384;
    private static final Spoilt DETECTOR = new Spoilt("size=384 frames=16 flats=3 darks=3 channels=3");
    private static final String ADVANCED = "fit=advanced grid=4x4";

    private static MaskImage mask(Result result) {
        return result.section(MaskImage.KIND).orElseThrow();
    }

    private static void assertMasked(Result result, int x, int y, MaskCause cause) {
        assertEquals(cause.code(), mask(result).causes()[y * SIZE + x], cause.key());
    }

    private static long goodPixels(Result result) {
        return result.superPixels().stream().mapToLong(SuperPixel::goodPixels).sum();
    }

    @Test
    void aCleanDetectorLosesNextToNothing() {
        Map<MaskCause, Integer> counts = mask(DETECTOR.control("")).counts();
        assertEquals(SIZE * SIZE - 374 * 374, counts.remove(MaskCause.OUTSIDE));
        assertEquals(0, counts.get(MaskCause.HALO));
        assertTrue(counts.values().stream().mapToInt(Integer::intValue).sum() < 100, counts.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ADVANCED})
    void telegraphPixelsAreFoundInADark(String options) {
        SplittableRandom random = new SplittableRandom(1);
        boolean[] high = new boolean[SIZE * SIZE];
        Exposures switching = DETECTOR.with((e, t, x, y, dn) -> {
            int i = y * SIZE + x;
            high[i] ^= random.nextDouble() < 0.25;
            return i % 19 == 0 && high[i] ? dn + 40 + i % 23 : dn;
        });
        Result result = DETECTOR.assertLikeControl(switching, options, 1);
        assertEquals(List.of(), DETECTOR.newWarnings(result, options));
        assertEquals(375.0 * 375 / 19, mask(result).counts().get(MaskCause.NOISY), 300);
    }

    @Test
    void cosmicRaysAreNoHalos() {
        Result result = Trial.run(
                Trial.simulation("size=264 frames=16 flats=2 darks=0 cosmic-rays=20")
                        .exposures(Progress.SILENT),
                "fit=advanced");
        assertEquals(0, mask(result).counts().get(MaskCause.HALO));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ADVANCED})
    void aSnowballIsMaskedWithItsHaloBeyondTheEdgeOfItsTile(String options) {
        int[][] centres = {{120, 60}, {200, 186}, {300, 300}, {60, 320}, {320, 60}, {60, 200}};
        Exposures struck = DETECTOR.with((e, t, x, y, dn) -> {
            double r = Math.hypot(x - centres[e][0], y - centres[e][1]);
            return t < 4 + e ? dn : dn + (r < 4 ? 6e4 : 0) + 1500 * Math.exp(-r / 6);
        });
        Result result = DETECTOR.assertLikeControl(struck, options, 1);
        assertMasked(result, 120, 60, MaskCause.RAIL);
        assertMasked(result, 142, 60, MaskCause.HALO);
        DETECTOR.assertWarns(result, options, "snowballs");
        assertFalse(result.warnings().toString().contains("pickup"));
    }

    @ParameterizedTest
    @CsvSource({"'',NaN", "'',0", "'',65535", ADVANCED + ",NaN", ADVANCED + ",0"})
    void aRailInAMiddleFrameOfEveryFlatIsMasked(String options, double value) {
        String frames = options.isEmpty() ? "" : options + " frames=2,8,10,16";
        Result result = DETECTOR.assertLikeControl(
                DETECTOR.with((e, t, x, y, dn) -> e < 3 && t == 7 && x % 30 == 20 && y % 30 == 20 ? value : dn),
                frames,
                1);
        assertMasked(result, 50, 80, MaskCause.RAIL);
    }

    @Test
    void jumpsCostGoodPixels() {
        Exposures hit =
                DETECTOR.with((e, t, x, y, dn) -> e == 0 && t > 5 && x % 12 == 0 && y % 12 == 0 ? dn + 900 : dn);
        Result result = Trial.run(hit, "");
        assertMasked(result, 24, 25, MaskCause.JUMP);
        assertEquals(1 - 9.0 / 144, (double) goodPixels(result) / goodPixels(DETECTOR.control("")), 0.005);
        assertThrows(InputException.class, () -> Trial.run(hit, "min-usable=0.96"));
    }

    @Test
    void slowPixelNoiseIsSubtractedByTheRampFitAndNamedByThePapers() {
        SplittableRandom random = new SplittableRandom(2);
        double[] walk = new double[SIZE * SIZE];
        Exposures wandering = DETECTOR.with((e, t, x, y, dn) -> {
            walk[y * SIZE + x] = t == 0 ? 0 : walk[y * SIZE + x] + 2 * random.nextGaussian();
            return DETECTOR.isLit(x, y) ? dn + walk[y * SIZE + x] : dn;
        });
        DETECTOR.assertLikeControl(wandering, "", 1);
        DETECTOR.assertWarns(Trial.run(wandering, ADVANCED), ADVANCED, "slow noise in single pixels");
    }

    @Test
    void theMaskIsStoredWithTheResult(@TempDir Path folder) throws IOException {
        Result result = Trial.run(
                new Exposures(DETECTOR.clean.flats(), DETECTOR.clean.darks(), (x, y) -> x == 30 && y == 200), "");
        ResultFolder.write(result, folder.resolve("r"), false, "", Progress.SILENT);
        assertArrayEquals(
                mask(result).causes(),
                mask(ResultFolder.read(folder.resolve("r"))).causes());
        try (Fits fits = new Fits(folder.resolve("r/mask.fits.gz").toFile())) {
            assertEquals(MaskCause.GIVEN.code(), ((byte[][]) fits.getHDU(0).getKernel())[200][30]);
        }
    }
}
