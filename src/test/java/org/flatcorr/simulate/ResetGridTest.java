package org.flatcorr.simulate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.quantity.Quantities;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResetGridTest {
    private static final String IDEAL =
            "size=40x32 gain=1 bias=30000 read-noise=0 beta=0 dark-current=0 bfe=none reset-grid=8,6,3,1 ";
    private static final String KERNEL = "ipc-kernel=0.1,1.2,0.2/1.5,0,1.7/0.3,1.4,0.4 ";

    @ParameterizedTest
    @ValueSource(strings = {"x", "y"})
    void aLopsidedKernelPutsEachShareAtItsLag(String axis) {
        Simulation simulation = Pixels.simulation(IDEAL + KERNEL + "reset-signal=20000 fast-axis=" + axis);
        Ramp ramp = Pixels.first(simulation);
        assertEquals(2, ramp.frames());
        float[][] step = Pixels.difference(ramp, 1, 2);
        assertArrayEquals(new float[] {0, 20, 240, 40, 0}, Arrays.copyOfRange(step[12], 17, 22));
        assertArrayEquals(new float[] {0, 300, 18640, 340, 0}, Arrays.copyOfRange(step[13], 17, 22));
        assertArrayEquals(new float[] {0, 60, 280, 80, 0}, Arrays.copyOfRange(step[14], 17, 22));
        assertEquals(1.6, simulation.truth(simulation.geometry().whole()).get(Quantities.ALPHA_H), 1e-9);
    }

    @Test
    void eachSignalHasItsFlatsAndCouplesAsAtHalfItsCharge() {
        Exposures all = Pixels.simulation(IDEAL + "alpha=1 nlipc=0.5 reset-signal=20000,-10000 flats=2 darks=1")
                .exposures(Progress.SILENT);
        assertEquals(4, all.flats().size());
        assertEquals(20000 * 0.015, Pixels.difference(all.flats().get(1), 1, 2)[13][20], 0.5);
        assertEquals(-10000 * 0.0075, Pixels.difference(all.flats().get(2), 1, 2)[13][20], 0.5);
        assertEquals(0, Pixels.variance(Pixels.difference(all.darks().get(0), 1, 2)));
    }

    @Test
    void theStoredSettingsGiveTheSameExposures() {
        Simulation first = Pixels.simulation(IDEAL + KERNEL);
        Simulation again = Pixels.simulation(first.settings().stream()
                .map(setting -> setting.key().replace('_', '-') + "=" + setting.value())
                .collect(Collectors.joining(" ")));
        assertArrayEquals(Pixels.frame(Pixels.first(first), 2), Pixels.frame(Pixels.first(again), 2));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "reset-grid=8|periods",
                "reset-signal=100|reset-grid",
                "reset-grid=8,8 levels=1|no",
                "alpha=1 ipc-kernel=0,1,0/1,0,1/0,1,0|both",
                "ipc-kernel=0,1,0/1,96,1/0,1,0|ipc-kernel"
            })
    void optionsThatDoNotFitAreRefused(String words, String cause) {
        assertTrue(assertThrows(InputException.class, () -> Pixels.simulation("size=32 " + words))
                .getMessage()
                .contains(cause));
    }
}
