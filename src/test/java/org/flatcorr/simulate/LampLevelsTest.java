package org.flatcorr.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.simulate.settings.Exposure;
import org.junit.jupiter.api.Test;

class LampLevelsTest {
    private static final String IDEAL = "size=128 border=0 gain=1 bias=100 read-noise=0 alpha=0 beta=0 bfe=none"
            + " frame-time=1 dark-current=50 charge-per-frame=1050 ";

    @Test
    void eachLevelHasItsFlatsFramesAndLightAndTheWholeDarkCurrent() {
        Exposures exposures = Pixels.simulation(
                        IDEAL + "darks=1 levels=1,0.5,0.02 level-flats=2,1,1 level-frames=4,6,9")
                .exposures(Progress.SILENT);
        assertEquals(
                List.of(4, 4, 6, 9),
                exposures.flats().stream().map(Ramp::frames).toList());
        assertEquals(4, exposures.darks().get(0).frames());
        double[] perFrame = {1050, 1050, 550, 70};
        for (int i = 0; i < perFrame.length; i++) {
            Ramp flat = exposures.flats().get(i);
            float[][] signal = Pixels.difference(flat, 1, flat.frames());
            double charge = perFrame[i] * (flat.frames() - 1);
            assertEquals(charge, Pixels.mean(signal), 4 * Math.sqrt(charge) / 128);
            assertEquals(charge, Pixels.variance(signal), 4 * charge * Math.sqrt(2) / 128);
        }
    }

    @Test
    void furtherLevelsLeaveTheFirstAsItWasAndHavePhotonsOfTheirOwn() {
        List<Ramp> flats = Pixels.simulation(IDEAL + "frames=3 levels=1,0.9")
                .exposures(Progress.SILENT)
                .flats();
        float[][] bright = Pixels.frame(flats.get(0), 3);
        assertTrue(Arrays.deepEquals(Pixels.frame(Pixels.ramp(IDEAL + "frames=3"), 3), bright));
        assertEquals(0, Pixels.covariance(bright, Pixels.frame(flats.get(1), 3), 0, 0), 4 * 2100.0 / 128);
    }

    @Test
    void aVaryingLampKeepsTheMeanOfEachLevel() {
        List<Exposure> plan = Pixels.simulation(IDEAL + "flats=2 levels=1,0.25 lamp-variation=5")
                .plan();
        assertEquals(2, plan.get(0).lamp() + plan.get(1).lamp(), 1e-12);
        assertEquals(0.5, plan.get(2).lamp() + plan.get(3).lamp(), 1e-12);
        assertNotEquals(plan.get(2).lamp(), plan.get(3).lamp(), 1e-4);
    }

    @Test
    void theTrueChargeIsThatOfTheBrightestLevel() {
        for (String more : List.of("", " vary=gain:x:5")) {
            assertEquals(
                    550,
                    Pixels.simulation(IDEAL + "levels=0.1,0.5" + more)
                            .detector()
                            .chargePerFrame(),
                    1e-9);
        }
    }
}
