package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Set;
import java.util.stream.Collectors;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.model.Lag;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.hot.HotPixels;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HotPixelIpcTest {
    private static final String DETECTOR =
            "size=320 frames=22 flats=2 hxrg-noise alpha-h=2.1 alpha-v=1.5 alpha-d=0.2 hot-pixels=0.006 hot-current=150";
    private static final OptionValues OPTIONS = OptionValues.NONE.withText(HotPixelOptions.CUTS, "1000,4000");

    private static Result run(Simulation simulation, OptionValues options) {
        try (Exposures exposures = simulation.exposures(Progress.SILENT)) {
            return Characterization.run(exposures, options, Progress.SILENT);
        }
    }

    private static Simulation simulation(String words) {
        return Simulation.of(SimulationOptions.parse(DETECTOR + " " + words));
    }

    /** Cosmic rays, and a non-linearity that alone would raise α by 6 of its errors, must not show. */
    @ParameterizedTest
    @ValueSource(strings = {"darks=4", "darks=4 polarity=descending fast-axis=y", "darks=1"})
    void alphaIsWithinThreeSigmaOfTheTruth(String words) {
        Simulation simulation = simulation(words + " cosmic-rays=30 beta=4 charge-per-frame=600");
        Result result = run(simulation, OPTIONS);
        Estimate alpha = result.estimate(Quantities.ALPHA_HOT);
        assertEquals(0, alpha.pull(1.8), 3, alpha.toString());
        assertEquals(0, result.estimate(Quantities.ALPHA_D_HOT).pull(0.2), 3);
        assertEquals(0, result.estimate(Quantities.ALPHA_HOT_DIFF).pull(0), 3);
        // 3 DN of noise in a difference, over four neighbours, 2400 DN and 250 pixels, is 0.004% for one dark.
        assertTrue(alpha.error() < 0.008, alpha.toString());
        HotPixels hot = result.section(HotPixels.KIND).orElseThrow();
        Set<Lag> planted = simulation.defects().stream()
                .map(defect -> new Lag(defect.x(), defect.y()))
                .collect(Collectors.toSet());
        assertTrue(hot.pixels().size() > 200);
        assertTrue(hot.pixels().stream()
                        .filter(pixel -> !planted.contains(new Lag(pixel.x(), pixel.y())))
                        .count()
                <= 1);
        hot.trend().forEach(point -> assertEquals(0, point.alpha().pull(1.8), 4, point.toString()));
    }

    @Test
    void threadsMakeNoDifference() {
        Simulation simulation = simulation("darks=2");
        assertEquals(
                run(simulation, OPTIONS.with(AnalysisOptions.THREADS, 1)).section(HotPixels.KIND),
                run(simulation, OPTIONS.with(AnalysisOptions.THREADS, 3)).section(HotPixels.KIND));
    }

    @Test
    void tooFewPixelsGiveAWarningAndNoNumber() {
        Result result = run(simulation("darks=2 hot-pixels=0"), OPTIONS);
        assertTrue(result.find(Quantities.ALPHA_HOT).isEmpty());
        assertTrue(
                result.warnings().stream().anyMatch(warning -> warning.contains("Widen the cuts")),
                result.warnings().toString());
    }

    @Test
    void framesPastTheDarksAreRefused() {
        String message = assertThrows(
                        InputException.class,
                        () -> run(simulation("darks=2 size=64"), OPTIONS.withText(HotPixelOptions.FRAMES, "5,30")))
                .getMessage();
        assertTrue(message.contains("ends at frame 22"), message);
    }
}
