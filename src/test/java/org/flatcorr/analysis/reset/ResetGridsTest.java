package org.flatcorr.analysis.reset;

import static org.flatcorr.analysis.reset.ResetScene.analyse;
import static org.flatcorr.analysis.reset.ResetScene.assertLopsided;
import static org.flatcorr.analysis.reset.ResetScene.assertNear;
import static org.flatcorr.analysis.reset.ResetScene.row;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.ResetQuantities;
import org.flatcorr.result.section.reset.SiteTally;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which grids are found, and which exposures are refused. */
class ResetGridsTest {
    private final ResetScene scene = new ResetScene(1);

    @ParameterizedTest
    @CsvSource({"8,8,3,6,20000", "4,4,0,0,20000", "5,7,4,1,-20000", "6,6,1,5,-20000", "31,17,9,9,30000"})
    void anyPeriodOffsetAndSign(int periodX, int periodY, int x0, int y0, double step) {
        scene.sites = (x, y) -> x % periodX == x0 && y % periodY == y0;
        Result result = analyse(scene.exposure(step));
        assertLopsided(result);
        assertEquals(new Lag(periodX, periodY), row(result, 0).period());
        assertEquals(new Lag(x0, y0), row(result, 0).offset());
        assertEquals(step, row(result, 0).signal(), 30);
        assertEquals(periodX >= 6, result.find(ResetQuantities.at(0, 2)).isPresent());
        assertEquals(1, result.warnings().size());
        assertTrue(result.warnings().get(0).startsWith("The signals were not linearized"));
    }

    @Test
    void aSmallArray() {
        scene.geometry = Geometry.of(40, 36, 0, Geometry.Axis.X, 1);
        assertLopsided(analyse(scene.exposure(35000), scene.exposure(35000)));
    }

    /** As in Roman's test data: at the seam, the sites of two channels touch or lie 3 apart. */
    @ParameterizedTest
    @ValueSource(ints = {7, 6})
    void mirroredChannelsLoseOnlyTheirSeam(int x0) {
        scene.sites = (x, y) -> (x < 96 ? x : 191 - x) % 8 == x0 && y % 8 == 7;
        Result result = analyse(scene.exposure(20000));
        assertLopsided(result);
        SiteTally sites = row(result, 0).sites();
        assertEquals(2 * 19, sites.crowded());
        assertEquals(sites.found() / 2, sites.shifted());
    }

    @Test
    void gridsDifferBetweenHalvesAndFiles() {
        scene.sites = (x, y) -> x % 8 == (y < 80 ? 2 : 5) && y % 8 == (x < 96 ? 1 : 4);
        Ramp shifted = scene.exposure(20000);
        scene.sites = (x, y) -> x % 10 == 0 && y % 12 == 0;
        Result result = analyse(shifted, scene.exposure(20000));
        assertLopsided(result);
        assertTrue(row(result, 0).sites().used() > 350, row(result, 0).toString());
        assertEquals(new Lag(10, 12), row(result, 1).period());
    }

    @Test
    void aGridThatMissesTheMiddleOfTheArray() {
        scene.geometry = Geometry.of(2048, 160, 4, Geometry.Axis.X, 1);
        scene.sites = (x, y) -> x % 8 == 3 && y % 8 == 6 && y < 40;
        Result result = analyse(
                new Exposures(List.of(scene.exposure(20000)), List.of(), PixelMask.NONE),
                OptionValues.NONE.withText(AnalysisOptions.GRID, "1x2"));
        assertLopsided(result);
        assertEquals("no usable reset pixel", result.superPixels().get(1).status());
        assertTrue(Double.isNaN(result.column(ResetQuantities.ALPHA).values()[1]));
    }

    @Test
    void theResetMayComeAtAnyFrameOrWithinAGroup() {
        scene.course = new double[] {0, 0, 0, 1, 1};
        assertEquals(
                new FrameRange(3, 4), row(analyse(scene.exposure(20000)), 0).frames());
        scene.course = new double[] {0, 0, 0.25, 1, 1};
        Result result = analyse(scene.exposure(20000));
        assertLopsided(result);
        assertEquals(new FrameRange(2, 4), row(result, 0).frames());
        assertEquals(20000, row(result, 0).signal(), 10);
    }

    @Test
    void moreAndHigherHotPixelsDoNotHideTheGrid() {
        SplittableRandom random = new SplittableRandom(2);
        scene.sites = (x, y) -> x % 16 == 3 && y % 16 == 6;
        scene.current = (x, y) -> random.nextDouble() < 0.006 ? 500 + 30000 * random.nextDouble() : 0;
        Result result = analyse(scene.exposure(2000));
        assertEquals(new Lag(16, 16), row(result, 0).period());
        assertNear(1.475, result.estimate(ResetQuantities.ALPHA));
        assertRefused("shows no grid", scene.exposure(0));
    }

    @Test
    void whatCannotBeMeasuredIsRefusedWithItsCause() {
        assertRefused("shows no grid", scene.exposure(0));
        assertRefused("step of only", scene.exposure(42));
        scene.converter = value -> Math.min(65535, Math.rint(value));
        assertRefused("saturated", scene.exposure(60000));
        scene.converter = value -> Math.min(32000, Math.rint(value));
        assertRefused("saturated", scene.exposure(10000));
        scene.sites = (x, y) -> x % 3 == 0 && y % 3 == 0;
        assertRefused("grid of 3x3", scene.exposure(5000));
    }

    @Test
    void anExposureWithoutAGridIsLeftOutOfSeveral() {
        Result result = analyse(scene.exposure(0), scene.exposure(20000));
        assertLopsided(result);
        assertEquals(1, result.provenance().flats().size());
        assertTrue(
                result.warnings().get(0).startsWith("Left out: exposure1 shows no grid"),
                result.warnings().toString());
    }

    private static void assertRefused(String words, Ramp exposure) {
        String message =
                assertThrows(InputException.class, () -> analyse(exposure)).getMessage();
        assertTrue(message.startsWith(exposure.name()) && message.contains(words), message);
    }
}
