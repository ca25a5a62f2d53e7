package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.flatcorr.base.Progress;
import org.flatcorr.model.Lag;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.simulate.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Errors and maps, on one detector with 256 super-pixels of 32×32. */
class ErrorsTest {
    private static final Simulation SIMULATION =
            Trial.simulation("size=512 frames=30 charge-per-frame=2800 flats=4 darks=3 nlipc=0.04 hxrg-noise");
    private static final Exposures EXPOSURES = SIMULATION.exposures(Progress.SILENT);

    @Test
    void pullsOverSuperPixelsAreStandardNormal() {
        Trial trial = new Trial(SIMULATION.detector(), Trial.run(EXPOSURES, "grid=16x16 roi=4,4,504,504"));
        assertEquals(256, trial.result().goodSuperPixels());
        for (Column column : trial.known()) {
            if (column.quantity().equals(Quantities.BETA)) {
                // A row of super-pixels shares its reference pixels, so there are only 16 independent values.
                continue;
            }
            double truth = trial.truth(column.quantity());
            double[] pulls = new double[256];
            Arrays.setAll(pulls, i -> (column.values()[i] - truth) / column.errors()[i]);
            double mean = Arrays.stream(pulls).average().orElseThrow();
            double spread = Math.sqrt(
                    Arrays.stream(pulls).map(p -> (p - mean) * (p - mean)).sum() / 255);
            assertEquals(0, mean, 4 / Math.sqrt(256), column.quantity().key());
            assertEquals(1, spread, 4 / Math.sqrt(2 * 256), column.quantity().key());
        }
    }

    /** These grids count the same pairs of pixels. What is left comes from weighting super-pixels by their pixels. */
    @ParameterizedTest
    @ValueSource(strings = {"16x16", "32x32", "12x20"})
    void detectorValuesHardlyDependOnTheGrid(String grid) {
        Trial coarse = new Trial(SIMULATION.detector(), Trial.run(EXPOSURES, "grid=1x1"));
        Result fine = Trial.run(EXPOSURES, "grid=" + grid);
        double squares = 0;
        for (Column column : coarse.known()) {
            double shift =
                    column.detector().pull(fine.estimate(column.quantity()).value());
            assertEquals(0, shift, 0.3, column.quantity().key());
            squares += shift * shift;
        }
        assertTrue(Math.sqrt(squares / coarse.known().size()) < 0.1);
        assertEquals(1, fine.estimate(Quantities.BFE.at(2, 2)).error() / coarse.error(Quantities.BFE.at(2, 2)), 0.01);
    }

    /** Pairs of pixels reach across the edges of super-pixels, but none counts twice. */
    @Test
    void neighbouringSuperPixelsAreIndependent() {
        Trial trial = new Trial(SIMULATION.detector(), Trial.run(EXPOSURES, "grid=32x32"));
        for (int apart : new int[] {1, 32}) {
            double sum = 0;
            int count = 0;
            for (Lag lag : Lag.MEASURED) {
                Column column = trial.result().column(Quantities.BFE.at(lag.dx(), lag.dy()));
                IntToDoubleFunction pull =
                        i -> (column.values()[i] - trial.truth(column.quantity())) / column.errors()[i];
                for (int i = apart; i < 32 * 32; i++, count++) {
                    sum += pull.applyAsDouble(i) * pull.applyAsDouble(i - apart);
                }
            }
            assertEquals(0, sum / count, 4 / Math.sqrt(count));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"fit=ramp tests", "fit=ramp tests grid=11x8", "fit=advanced", "fit=basic"})
    void threadsDoNotChangeABit(String fit) {
        Result one = Trial.run(EXPOSURES, fit + " roi=0,0,384,256 threads=1");
        Result five = Trial.run(EXPOSURES, fit + " roi=0,0,384,256 threads=5");
        for (Column column : one.columns()) {
            Column other = five.column(column.quantity());
            assertEquals(column.detector(), other.detector());
            assertArrayEquals(column.values(), other.values());
            assertArrayEquals(column.errors(), other.errors());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"fit=ramp", "fit=advanced tests", "fit=basic"})
    void aBadSuperPixelCostsOnlyItself(String fit) {
        Exposures masked =
                new Exposures(EXPOSURES.flats(), EXPOSURES.darks(), (x, y) -> x >= 128 && x < 180 && y < 128);
        Result result = Trial.run(masked, fit + " drop=3,2");
        assertEquals("too few usable pixels", result.superPixels().get(1).status());
        assertEquals("left out by the user", result.superPixels().get(11).status());
        assertEquals(14, result.goodSuperPixels());
        for (Column column : result.columns()) {
            assertTrue(
                    Double.isFinite(column.detector().value()),
                    column.quantity().key());
            for (int i = 0; i < 16; i++) {
                assertEquals(
                        i == 1 || i == 11,
                        Double.isNaN(column.values()[i]),
                        column.quantity().key());
            }
        }
    }
}
