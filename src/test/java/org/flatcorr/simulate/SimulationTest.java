package org.flatcorr.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Rows;
import org.flatcorr.model.Detector;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulationTest {
    private static final String EVERYTHING = "size=200x150 channels=4 frames=4 groups=2,1 hxrg-noise flat-pattern=2"
            + " hot-pixels=0.01 dead-pixels=0.01 cosmic-rays=500 nlipc=0.1 full-well=12000 full-well-spread=5";

    @Test
    void theDefaultsAreThePapersDetector() {
        Simulation paper = Simulation.of(OptionValues.NONE);
        Map<Quantity, Double> truth = Quantities.of(paper.detector());
        Quantities.of(Detector.PAPER).forEach((quantity, value) -> assertEquals(value, truth.get(quantity), 1e-12));
        assertEquals(Geometry.of(4096, 4096, 4, Geometry.Axis.X, 32), paper.geometry());
        assertEquals(66, paper.plan().get(0).pattern().frames());
        assertTrue(paper.settings().contains(new Setting("substeps", "1")));
    }

    @Test
    void theSeedAloneDecidesThePixels() {
        float[][] one = Pixels.frame(Pixels.first(Pixels.simulation(EVERYTHING).withThreads(1)), 4);
        float[][] five = Pixels.frame(
                Pixels.first(Pixels.simulation(EVERYTHING + " flats=2").withThreads(5)), 4);
        assertTrue(Arrays.deepEquals(one, five));
        assertFalse(Arrays.deepEquals(one, Pixels.frame(Pixels.ramp(EVERYTHING + " seed=2"), 4)));
    }

    @Test
    void exposuresShareThePatternAndNothingElse() {
        Simulation simulation =
                Pixels.simulation("flats=2 size=256 border=0 frames=2 alpha=0 flat-pattern=2 lamp-variation=3");
        List<Ramp> flats = simulation.exposures(Progress.SILENT).flats();
        float[][] first = Pixels.difference(flats.get(0), 1, 2);
        float[][] second = Pixels.difference(flats.get(1), 1, 2);
        double ratio =
                simulation.plan().get(0).lamp() / simulation.plan().get(1).lamp();
        assertTrue(Math.abs(ratio - 1) > 0.005);
        assertEquals(
                2, simulation.plan().get(0).lamp() + simulation.plan().get(1).lamp(), 1e-12);
        assertEquals(ratio, Pixels.mean(first) / Pixels.mean(second), 6e-4);
        assertEquals(
                0.02,
                Math.sqrt(Pixels.covariance(first, second, 0, 0) / Pixels.mean(first) / Pixels.mean(second)),
                5e-4);
    }

    @Test
    void darksCollectTheDarkCurrentAndTheBorderNothing() {
        float[][] dark =
                Pixels.difference(Pixels.ramp("flats=0 darks=1 size=256 border=0 frames=2 dark-frames=41"), 1, 41);
        assertEquals(40 * 2.75 * 0.191 / 2.06, Pixels.mean(dark), 0.06);
        float[][] flat = Pixels.frame(Pixels.ramp("size=40x30 frames=2 read-noise=0"), 2);
        for (int y = 0; y < 30; y++) {
            for (int x = 0; x < 40; x++) {
                boolean active = new Region(4, 4, 32, 22).contains(x, y);
                assertEquals(9331 + (active ? 708 : 0), flat[y][x], active ? 100 : 0);
            }
        }
    }

    @Test
    void deadPixelsAndCosmicRaysComeAtTheirRates() {
        Simulation dead = Pixels.simulation("size=256 border=0 frames=2 alpha=0 read-noise=0 dead-pixels=0.01");
        float[][] signal = Pixels.difference(Pixels.first(dead), 1, 2);
        assertEquals(655, dead.defects().size(), 4 * 25.6);
        dead.defects().forEach(defect -> assertEquals(0, signal[defect.y()][defect.x()], 0));
        float[][] struck = Pixels.difference(
                Pixels.ramp("flats=0 darks=1 size=512 border=0 frames=11 alpha=0 cosmic-rays=100"), 1, 11);
        long pixels = Arrays.stream(struck)
                .mapToLong(
                        row -> IntStream.range(0, 512).filter(x -> row[x] > 200).count())
                .sum();
        double hits = 100 * 27.5 * 512 * 512 / 1e6;
        assertEquals(2 * hits, (double) pixels, 4 * Math.sqrt(hits * 14 / 3));
    }

    @ParameterizedTest
    @CsvSource({
        "gain=2, 65535",
        "polarity=descending, 0",
        "saturated-value=0, 0",
        "full-well=50000 saturated-value=0, 0",
        "full-well=50000 gain=2 bias=1000, 24775",
        "beta=10 gain=2 bias=0 alpha=0, 12500"
    })
    void saturatedPixelsStayPut(String words, int stored) {
        Ramp ramp = Pixels.ramp("size=32 border=0 frames=12 charge-per-frame=20000 read-noise=0 " + words);
        assertTrue(Pixels.variance(Pixels.frame(ramp, 2)) > 0);
        assertEquals(stored, Pixels.mean(Pixels.frame(ramp, 11)));
        assertEquals(stored, Pixels.mean(Pixels.frame(ramp, 12)));
    }

    @Test
    void descendingOutputMirrorsAscending() {
        float[][] up = Pixels.frame(Pixels.ramp("size=32 frames=3"), 3);
        float[][] down = Pixels.frame(Pixels.ramp("size=32 frames=3 polarity=descending"), 3);
        for (int y = 0; y < 32; y++) {
            Rows.scale(down[y], -1, down[y], 65535, 32);
        }
        assertTrue(Arrays.deepEquals(up, down));
    }

    @Test
    void aGroupIsTheMeanOfItsReads() {
        Ramp reads = Pixels.ramp("size=32 frames=8");
        float[][] group = Pixels.frame(Pixels.ramp("size=32 frames=2 groups=3,2"), 2);
        for (int x = 0; x < 32; x++) {
            float sum = Pixels.frame(reads, 6)[9][x] + Pixels.frame(reads, 7)[9][x] + Pixels.frame(reads, 8)[9][x];
            assertEquals(sum / 3, group[9][x], 0.34);
        }
    }

    @Test
    void resetsEmptyThePixelsToTheResetLevel() {
        Ramp ramp = Pixels.ramp("size=128 border=0 frames=4 gain=1 bias=0 beta=0 reset-frames=0,3 reset-level=500");
        double[] steps = {1, 2, 0, 1};
        for (int frame = 1; frame <= 4; frame++) {
            assertEquals(500 + 1460.39 * steps[frame - 1], Pixels.mean(Pixels.frame(ramp, frame)), 2);
        }
    }

    @Test
    void itStopsWhenCancelled() {
        Progress cancelled = new Progress() {
            @Override
            public void report(String stage, double fraction) {}

            @Override
            public boolean isCancelled() {
                return true;
            }
        };
        assertThrows(
                CancellationException.class, () -> Pixels.simulation("size=64").exposures(cancelled));
    }
}
