package org.flatcorr.analysis.reset;

import static org.flatcorr.analysis.reset.ResetScene.analyse;
import static org.flatcorr.analysis.reset.ResetScene.assertLopsided;
import static org.flatcorr.analysis.reset.ResetScene.assertNear;
import static org.flatcorr.analysis.reset.ResetScene.row;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.ResetQuantities;
import org.flatcorr.result.section.reset.ResetChannels;
import org.flatcorr.result.section.reset.ResetExposures;
import org.flatcorr.result.section.reset.SharesByLevel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The values and errors of the couplings. */
class ResetCouplingsTest {
    private final ResetScene scene = new ResetScene(3);

    /** 128 pulls give their rms to 6%, and 512 to 3%. The faint step is just above what is accepted. */
    @ParameterizedTest
    @ValueSource(doubles = {80, 20000})
    void errorsAreHonest(double step) {
        SummaryStatistics whole = new SummaryStatistics();
        SummaryStatistics maps = new SummaryStatistics();
        for (int i = 0; i < 16; i++) {
            Result result = analyse(
                    new Exposures(List.of(scene.exposure(step)), List.of(), PixelMask.NONE),
                    OptionValues.NONE.withText(AnalysisOptions.GRID, "2x2"));
            for (Lag lag : Lag.within(1).stream()
                    .filter(lag -> !lag.equals(new Lag(0, 0)))
                    .toList()) {
                Column column = result.column(ResetQuantities.at(lag.dx(), lag.dy()));
                double truth = ResetScene.LOPSIDED.at(lag);
                whole.addValue(column.detector().pull(truth));
                for (int cell = 0; cell < 4; cell++) {
                    maps.addValue((column.values()[cell] - truth) / column.errors()[cell]);
                }
            }
        }
        assertEquals(0, whole.getMean(), 0.4);
        assertEquals(1, whole.getStandardDeviation(), 0.2);
        assertEquals(1, maps.getStandardDeviation(), 0.12);
    }

    @Test
    void stripesCancel() {
        double clean =
                analyse(scene.exposure(20000)).estimate(ResetQuantities.ALPHA).error();
        scene.stripes = 8;
        Result result = analyse(scene.exposure(20000));
        assertLopsided(result);
        assertTrue(result.estimate(ResetQuantities.ALPHA).error() < 1.5 * clean);
        scene.stripes = 100;
        assertLopsided(analyse(scene.exposure(30000), scene.exposure(30000)));
    }

    /** Every seventh site has a hit to its right, which would add 0.7 to that coupling. */
    @Test
    void hitsAndUndefinedPixelsAreLeftOut() {
        scene.current = (x, y) -> x % 8 == 4 && y % 8 == 6 && (x + y) % 7 == 0 ? 300 + (x * y * 37) % 1400 : 0;
        scene.undefined = (x, y) -> (x * 31 + y * 17) % 211 == 0;
        Result result = analyse(scene.exposure(20000));
        assertLopsided(result);
        assertTrue(
                row(result, 0).sites().outliers() > 50 && row(result, 0).sites().undefined() > 10);
    }

    /** These warm pixels are too faint to be clipped. */
    @Test
    void darksMaskWarmPixels() {
        scene.current = (x, y) -> x % 8 == 4 && y % 8 == 6 && (x + y) % 3 == 0 ? 15 : 0;
        Ramp exposure = scene.exposure(20000);
        assertTrue(analyse(exposure).estimate(ResetQuantities.at(1, 0)).pull(1.8) > 6);
        scene.course = new double[12];
        assertLopsided(analyse(
                new Exposures(List.of(exposure), List.of(scene.exposure(0)), PixelMask.NONE), OptionValues.NONE));
        assertLopsided(analyse(
                new Exposures(List.of(exposure), List.of(), (x, y) -> scene.current.applyAsDouble(x, y) > 0),
                OptionValues.NONE));
    }

    @Test
    void hotPixelsWithoutDarksDrawANote() {
        assertFalse(notes(analyse(scene.exposure(20000))).contains("Give --darks"));
        scene.current = (x, y) -> (7 * x + 31 * y) % 101 == 0 ? 200 : 0;
        Ramp exposure = scene.exposure(20000);
        assertTrue(notes(analyse(exposure)).contains("Give --darks"));
        Exposures withDark = new Exposures(List.of(exposure), List.of(scene.exposure(0)), PixelMask.NONE);
        assertFalse(notes(analyse(withDark, OptionValues.NONE)).contains("Give --darks"));
    }

    @Test
    void nonLinearityIsOnlyANoteWhereTheNoiseHidesIt() {
        Result faint = analyse(scene.exposure(500));
        assertEquals(List.of(), faint.warnings());
        assertTrue(notes(faint).contains("not linearized"));
    }

    private static String notes(Result result) {
        return String.join(
                " ", result.section(ResetExposures.KIND).orElseThrow().notes());
    }

    @Test
    void darksWithLightOrAGridAreNamed() {
        Ramp exposure = scene.exposure(20000);
        Exposures gridded = new Exposures(List.of(exposure), List.of(scene.exposure(20000)), PixelMask.NONE);
        assertTrue(assertThrows(InputException.class, () -> analyse(gridded, OptionValues.NONE))
                .getMessage()
                .contains("--darks"));
        scene.current = (x, y) -> 500;
        Result result = analyse(
                new Exposures(List.of(exposure), List.of(scene.exposure(0)), PixelMask.NONE), OptionValues.NONE);
        assertTrue(
                result.warnings().get(0).contains("exposure3 has light in it"),
                result.warnings().toString());
        assertEquals(List.of(), result.provenance().darks());
    }

    /** A patch that differs by 25 times the noise of a site is no outlier. */
    @Test
    void mapsShowWhereTheCouplingDiffers() {
        scene.geometry = Geometry.of(256, 256, 0, Geometry.Axis.X, 1);
        Kernel other = ResetScene.with(1, 0, -1);
        scene.kernel = (x, y) -> x >= 192 && y >= 64 && y < 128 ? other : ResetScene.LOPSIDED;
        Column map = analyse(
                        new Exposures(List.of(scene.exposure(20000)), List.of(), PixelMask.NONE),
                        OptionValues.NONE.withText(AnalysisOptions.GRID, "4x4"))
                .column(ResetQuantities.at(1, 0));
        for (int cell = 0; cell < 16; cell++) {
            assertEquals(cell == 7 ? 0.8 : 1.8, map.values()[cell], 0.025);
        }
    }

    @Test
    void aTailIsMeasuredAndIsNoBackground() {
        Kernel tailed = ResetScene.with(0, 2, 0.2);
        scene.kernel = (x, y) -> tailed;
        Result result = analyse(scene.exposure(20000));
        assertNear(0.2 / 0.998, result.estimate(ResetQuantities.at(0, 2)));
        assertNear(0, result.estimate(ResetQuantities.at(0, -2)));
        assertNear(1.4 / 0.998, result.estimate(ResetQuantities.at(0, 1)));
    }

    @ParameterizedTest
    @EnumSource(Geometry.Axis.class)
    void asymmetriesFollowTheFastAxis(Geometry.Axis axis) {
        int x = axis == Geometry.Axis.X ? 1 : 0;
        scene.geometry = Geometry.of(192, 192, 4, axis, 4);
        List<Kernel> kernels = List.of(ResetScene.with(x, 1 - x, 0.15), ResetScene.with(-x, x - 1, 0.15));
        scene.kernel = (column, row) -> kernels.get((x == 1 ? column : row) / 48 % 2);
        Result result = analyse(scene.exposure(20000));
        double common = x == 1 ? 0.3 : 0.2;
        assertNear(0.15, result.estimate(ResetQuantities.CHANNEL_ASYMMETRY));
        assertNear(0.5 - common, result.estimate(ResetQuantities.TRAILING));
        ResetChannels channels = result.section(ResetChannels.KIND).orElseThrow();
        assertNear(common + 0.15, channels.even().get(ResetQuantities.FAST_ODD));
        assertNear(common - 0.15, channels.fastOdd().get(3));
        assertTrue(result.estimate(ResetQuantities.CHANNEL_ASYMMETRY).error() < 0.005);
    }

    @Test
    void levelsAreToldApartInAnyOrder() {
        List<Ramp> exposures = new ArrayList<>();
        for (double step : new double[] {30000, -10000, 10000, 30100, 9950}) {
            Kernel grown = ResetScene.with(0, 1, 1e-5 * step);
            scene.kernel = (x, y) -> grown;
            exposures.add(scene.exposure(step));
        }
        Result result = analyse(exposures.toArray(Ramp[]::new));
        SharesByLevel levels = result.section(SharesByLevel.KIND).orElseThrow();
        assertEquals(
                List.of(1, 2, 2),
                levels.levels().stream().map(SharesByLevel.StepLevel::exposures).toList());
        assertNear(1.3, levels.levels().get(0).shares().get(ResetQuantities.at(0, 1)));
        assertNear(0.1, result.estimate(ResetQuantities.TRAILING_SLOPE));
        assertNear(0.025, result.estimate(ResetQuantities.ALPHA_SLOPE));
        assertNear(1.475, result.estimate(ResetQuantities.ALPHA_ZERO));
        assertNear(
                1.4 + 1e-5 * result.estimate(ResetQuantities.SIGNAL).value(),
                result.estimate(ResetQuantities.at(0, 1)));
    }

    @Test
    void exposuresThatDisagreeOrAreImplausibleDrawWarnings() {
        Ramp usual = scene.exposure(20000);
        Kernel other = ResetScene.with(1, 0, 0.1);
        scene.kernel = (x, y) -> other;
        assertTrue(analyse(usual, scene.exposure(20000)).warnings().get(0).contains("disagree"));
        Kernel deconvolved = ResetScene.with(1, 0, -7);
        scene.kernel = (x, y) -> deconvolved;
        assertTrue(analyse(scene.exposure(20000)).warnings().get(0).contains("not that of a raw exposure"));
    }

    @Test
    void threadsChangeNoBit() {
        scene.geometry = Geometry.of(128, 520, 4, Geometry.Axis.X, 2);
        Exposures exposures =
                new Exposures(List.of(scene.exposure(9000), scene.exposure(20000)), List.of(), PixelMask.NONE);
        Result one = analyse(exposures, OptionValues.NONE.withText(AnalysisOptions.THREADS, "1"));
        Result three = analyse(exposures, OptionValues.NONE.withText(AnalysisOptions.THREADS, "3"));
        for (Column column : one.columns()) {
            assertEquals(column.detector(), three.estimate(column.quantity()));
            assertArrayEquals(column.values(), three.column(column.quantity()).values());
        }
    }
}
