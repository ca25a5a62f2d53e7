package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.Column;
import org.flatcorr.result.Quantities;
import org.flatcorr.result.Result;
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

    /** A fine grid loses the pairs across its edges, which moves the kernel's outermost values by 0.4σ rms. */
    @Test
    void detectorValuesHardlyDependOnTheGrid() {
        Trial coarse = new Trial(SIMULATION.detector(), Trial.run(EXPOSURES, "grid=1x1"));
        Result fine = Trial.run(EXPOSURES, "grid=16x16");
        double squares = 0;
        for (Column column : coarse.known()) {
            String key = column.quantity().key();
            double shift =
                    column.detector().pull(fine.estimate(column.quantity()).value());
            assertEquals(0, shift, key.matches("(bfe|ipnl)_.*2.*") ? 4 * 0.4 : 1, key);
            squares += shift * shift;
        }
        assertTrue(Math.sqrt(squares / coarse.known().size()) < 0.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fit=ramp tests", "fit=advanced", "fit=basic"})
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
