package org.flatcorr.analysis.noise;

import static org.flatcorr.result.quantity.NoiseQuantities.ALTERNATING_COLUMNS;
import static org.flatcorr.result.quantity.NoiseQuantities.CDS_NOISE;
import static org.flatcorr.result.quantity.NoiseQuantities.CHANNEL_STRIPES;
import static org.flatcorr.result.quantity.NoiseQuantities.DARK_CURRENT;
import static org.flatcorr.result.quantity.NoiseQuantities.PEDESTAL;
import static org.flatcorr.result.quantity.NoiseQuantities.READ_NOISE;
import static org.flatcorr.result.quantity.NoiseQuantities.RESET_NOISE;
import static org.flatcorr.result.quantity.NoiseQuantities.STRIPES;
import static org.flatcorr.result.quantity.NoiseQuantities.TOTAL_NOISE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.flatcorr.SharedData;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Column;
import org.flatcorr.result.quantity.NoiseQuantities;
import org.flatcorr.result.section.noise.ChannelNoise;
import org.flatcorr.result.section.noise.CodeWidths;
import org.flatcorr.result.section.noise.PixelFlag;
import org.flatcorr.result.section.noise.PixelNoise;
import org.flatcorr.result.store.PixelImage;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.stats.Spread;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoiseRecoveryTest {
    private static void expectHxrgNoise(DarkTrial trial, double precision) {
        trial.expect(READ_NOISE.electrons(), 4, 0.02);
        trial.expect(RESET_NOISE.electrons(), 29, 0.02);
        trial.expect(DARK_CURRENT.electrons(), 0.191, precision);
        trial.expect(STRIPES.electrons(), 3, 0.05);
        trial.expect(CHANNEL_STRIPES.electrons(), 1, precision);
        trial.expect(ALTERNATING_COLUMNS.electrons(), 1, precision);
        trial.expect(PEDESTAL.electrons(), 4, 0.6);
    }

    @Test
    void theSimulatorsSettingsComeBackAmongFlawedPixelsAndCosmicRays() {
        String settings = "size=192 channels=3 darks=3 frames=22 hxrg-noise hot-pixels=0.005 telegraph-pixels=0.02"
                + " cosmic-rays=30 bias-scatter=60 code-widths=5";
        DarkTrial trial = DarkTrial.of(settings);
        expectHxrgNoise(trial, 0.06);
        trial.expect(NoiseQuantities.TELEGRAPH_PIXELS, 2, 0.05);
        trial.expect(NoiseQuantities.TELEGRAPH_RATE, 0.15, 0.05);
        trial.expect(NoiseQuantities.TELEGRAPH_JUMP.electrons(), 70, 0.05);
        trial.expect(NoiseQuantities.BIAS_SCATTER.electrons(), 60, 0.02);
        trial.expect(NoiseQuantities.CODE_WIDTHS, 5, 0.1);
        trial.expect(NoiseQuantities.REFERENCE_NOISE_RATIO, 0.8, 0.02);
        assertEquals(0, trial.result().estimate(NoiseQuantities.BIAS).pull(19222 / DarkTrial.GAIN), 3);
        assertEquals(List.of(), trial.result().warnings());
        assertFalse(trial.result().section(ChannelNoise.KIND).orElseThrow().sameDirection());

        Simulation truth = Simulation.of(SimulationOptions.parse(settings));
        float[] flags = trial.image(PixelNoise.FLAGS);
        assertTrue(truth.defects().stream().allMatch(hot -> PixelFlag.HOT.isIn((int) flags[hot.y() * 192 + hot.x()])));
        long flagged = IntStream.range(0, flags.length)
                .filter(i -> PixelFlag.HOT.isIn((int) flags[i]))
                .count();
        assertEquals((double) truth.defects().size(), (double) flagged, 2, "IPC makes no neighbour hot");

        CodeWidths.ChannelCodes codes =
                trial.result().section(CodeWidths.KIND).orElseThrow().channels().get(1);
        double[] widths = Arrays.stream(codes.codes())
                .mapToDouble(code -> truth.codeWidth(1, code))
                .toArray();
        assertTrue(new PearsonsCorrelation().correlation(widths, codes.widths()) > 0.6);
    }

    @Test
    void theOrderOfReadingAndThePolarityAreFoundInTheDarks() {
        DarkTrial trial = DarkTrial.of("size=96x128 channels=2 darks=3 frames=16 hxrg-noise fast-axis=y same-direction"
                + " polarity=descending");
        expectHxrgNoise(trial, 0.15);
        assertTrue(trial.result().section(ChannelNoise.KIND).orElseThrow().sameDirection());
        assertEquals(0, trial.result().estimate(NoiseQuantities.BIAS).pull(65535 - 19222 / DarkTrial.GAIN), 3);
    }

    @Test
    void averagedFramesGiveTheNoiseOfOneRead() {
        DarkTrial trial = DarkTrial.of("size=128x64 channels=2 darks=3 frames=8 groups=3,1 hxrg-noise cosmic-rays=50");
        expectHxrgNoise(trial, 0.4);
        assertTrue(trial.result().find(NoiseQuantities.CODE_WIDTHS).isEmpty());
    }

    @Test
    void aHighDarkCurrentIsNoReadNoiseAndShowsDeadPixels() {
        String settings = "size=64 darks=3 frames=12 dark-current=20 dead-pixels=0.01";
        DarkTrial trial = DarkTrial.of(settings);
        trial.expect(READ_NOISE.electrons(), 4, 0.03);
        trial.expect(DARK_CURRENT.electrons(), 20, 0.01);
        float[] flags = trial.image(PixelNoise.FLAGS);
        assertEquals(
                Simulation.of(SimulationOptions.parse(settings)).defects().stream()
                        .map(dead -> dead.y() * 64 + dead.x())
                        .toList(),
                IntStream.range(0, flags.length)
                        .filter(i -> PixelFlag.DEAD.isIn((int) flags[i]))
                        .boxed()
                        .toList());
        assertTrue(trial.warns("may have light"));
    }

    /** Gaussian floats that the simulator did not make: white noise 5, reset noise 20 and 0.5 DN per frame. */
    private static List<Ramp> plain(int width, int height, int darks, int frames, double hits) {
        Random random = new Random(3);
        Geometry geometry = Geometry.of(width, height, 0, Geometry.Axis.X, 1);
        return IntStream.range(0, darks)
                .mapToObj(dark -> {
                    double[] levels = new double[width * height];
                    Arrays.setAll(levels, i -> 1000 + 20 * random.nextGaussian());
                    return DarkTrial.ramp("dark " + dark, geometry, frames, (x, y, frame) -> {
                        levels[y * width + x] += random.nextDouble() < hits ? 3000 : 0;
                        return levels[y * width + x] + 0.5 * frame + 5 * random.nextGaussian();
                    });
                })
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"80, 60, 2, 10, 0", "80, 60, 3, 10, 0.002", "16, 4, 100, 10, 0.002", "3, 500, 4, 4, 0"})
    void eachPixelsValuesAreUnbiasedForAnyShapeAndNumber(int width, int height, int darks, int frames, double hits) {
        DarkTrial trial = DarkTrial.of(plain(width, height, darks, frames, hits), OptionValues.NONE);
        double total = 5 * Math.sqrt(12.0 * (frames - 1) / (frames * (frames + 1)));
        trial.expect(READ_NOISE.dn(), 5, 0.03);
        trial.expect(RESET_NOISE.dn(), 20, 0.03);
        trial.expect(CDS_NOISE.dn(), 5 * Math.sqrt(2), 0.03);
        trial.expect(TOTAL_NOISE.dn(), total, 0.03);
        Map.of(
                        PixelNoise.BIAS, 1000.0,
                        PixelNoise.READ_NOISE, 5.0,
                        PixelNoise.CDS_NOISE, 5 * Math.sqrt(2),
                        PixelNoise.TOTAL_NOISE, total,
                        PixelNoise.DARK_CURRENT, 0.5)
                .forEach((key, truth) -> {
                    ValueTally tally = tally(trial.image(key));
                    // All pixels' read noise shares the error of the random walk that is taken from it.
                    double shared = key.equals(PixelNoise.READ_NOISE)
                            ? trial.result().estimate(READ_NOISE.dn()).error()
                            : 0;
                    assertEquals(
                            truth,
                            tally.mean(),
                            3.5 * Math.hypot(tally.estimate().error(), shared),
                            key);
                });
        // Taking the read noise from a variance of one degree of freedom costs its root a few percent.
        assertEquals(20, tally(trial.image(PixelNoise.RESET_NOISE)).mean(), darks == 2 ? 1.2 : 0.6);
    }

    private static ValueTally tally(float[] values) {
        ValueTally tally = new ValueTally();
        for (float value : values) {
            tally.add(value);
        }
        return tally;
    }

    @Test
    void theSpectrumHasTheLevelOfWhiteNoiseAndALineInItsPlace() {
        Random random = new Random(5);
        Geometry geometry = Geometry.of(64, 64, 0, Geometry.Axis.X, 1);
        List<Ramp> darks = IntStream.range(0, 3)
                .mapToObj(dark -> DarkTrial.ramp(
                        "dark " + dark,
                        geometry,
                        8,
                        (x, y, frame) -> 5 * random.nextGaussian()
                                + 2 * Math.sin(2 * Math.PI * 0.125 * (x + 72 * y) + frame * (2.0 + dark))))
                .toList();
        ChannelNoise noise = DarkTrial.of(darks, OptionValues.NONE)
                .result()
                .section(ChannelNoise.KIND)
                .orElseThrow();
        double[] powers = noise.separate();
        int peak = IntStream.range(0, powers.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> powers[i]))
                .orElseThrow();
        assertEquals(0.125, noise.frequencies()[peak], 0.015);
        assertEquals(2 * 25, Spread.ofFinite(powers).median(), 4);
    }

    @Test
    void threadsChangeNoBit() {
        List<Ramp> darks = DarkTrial.simulated(
                SimulationOptions.parse("size=1024x40 darks=2 frames=8 hxrg-noise cosmic-rays=300 hot-pixels=0.01"));
        DarkTrial one = DarkTrial.of(darks, OptionValues.NONE.with(AnalysisOptions.THREADS, 1));
        DarkTrial three = DarkTrial.of(darks, OptionValues.NONE.with(AnalysisOptions.THREADS, 3));
        assertEquals(
                one.result().columns().stream().map(Column::detector).toList(),
                three.result().columns().stream().map(Column::detector).toList());
        for (PixelImage image :
                one.result().section(PixelNoise.KIND).orElseThrow().images()) {
            assertArrayEquals(image.values(), three.image(image.key()));
        }
    }

    @Test
    void theRealDarksHaveTheirKnownNoiseAndTheirFlatsAreLeftOut() {
        // The file's planes are exposures, and its rows are reads.
        Path file = SharedData.path("real-roman/285ramps_50pixels.fits");
        List<Ramp> ramps = new ArrayList<>();
        try (Ramp all = RampFiles.openAsStored(List.of(file), Progress.SILENT).get(0)) {
            for (int exposure = 1; exposure <= all.frames(); exposure++) {
                float[] plane = new float[50 * 55];
                Blocks.copy(all.frame(exposure), plane);
                Geometry row = Geometry.of(50, 1, 0, Geometry.Axis.X, 1);
                ramps.add(DarkTrial.ramp("ramp " + exposure, row, 55, (x, y, frame) -> plane[50 * frame + x]));
            }
        }
        DarkTrial trial = DarkTrial.of(ramps, OptionValues.NONE.with(NoiseOptions.RESET_FRAME, 0.0));
        assertEquals(99, trial.result().provenance().darks().size());
        assertEquals(8.0, trial.result().estimate(CDS_NOISE.dn()).value(), 0.05);
        assertEquals(4682, trial.result().estimate(NoiseQuantities.BIAS).value(), 10);
        assertTrue(trial.warns("has light in it") && trial.warns("differ in their dark current"));
    }
}
