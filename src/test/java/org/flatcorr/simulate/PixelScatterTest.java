package org.flatcorr.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Ramp;
import org.junit.jupiter.api.Test;

class PixelScatterTest {
    private static final String IDEAL = "size=128 border=0 gain=2 read-noise=0 alpha=0 bfe=none dark-current=0 ";

    /** Four errors of an rms from 128² pixels, as a fraction. */
    private static final double RMS_TOLERANCE = 4 / Math.sqrt(2.0 * 128 * 128);

    @Test
    void eachPixelKeepsItsBias() {
        Simulation simulation = Pixels.simulation(IDEAL + "frames=2 flats=0 darks=2 bias-scatter=600");
        float[][] frame =
                Pixels.frame(simulation.exposures(Progress.SILENT).darks().get(1), 2);
        assertEquals(300, Math.sqrt(Pixels.variance(frame)), 300 * RMS_TOLERANCE);
        assertEquals(simulation.bias(70, 9), frame[9][70], 0.51);
    }

    @Test
    void eachPixelHasItsOwnCurve() {
        Simulation simulation = Pixels.simulation(IDEAL + "frames=2 beta=1 vary=beta:pixels:10");
        float[][] betas = new float[128][128];
        for (int i = 0; i < 128 * 128; i++) {
            betas[i / 128][i % 128] = (float) ((1e4 - 2 * simulation.signal(1e4, i % 128, i / 128)) / 100);
        }
        assertEquals(0.1, Math.sqrt(Pixels.variance(betas)), 0.1 * RMS_TOLERANCE);
    }

    @Test
    void theDarkCurrentScatters() {
        Ramp dark = Pixels.first(
                Pixels.simulation(
                        "size=128 border=0 gain=1 alpha=0 beta=0 bfe=none read-noise=0 frames=2 flats=0 darks=1 charge-per-frame=20000 frame-time=10 dark-current=1000 dark-current-scatter=10"));
        assertEquals(
                Math.sqrt(1e6 + 1e4), Math.sqrt(Pixels.variance(Pixels.difference(dark, 1, 2))), 1000 * RMS_TOLERANCE);
    }

    @Test
    void aScatterOfTheNoiseRaisesItsRms() {
        Ramp dark = Pixels.first(Pixels.simulation(
                "size=256 border=0 gain=1 frames=2 flats=0 darks=1 read-noise=50 read-noise-scatter=30"));
        assertEquals(50 * Math.sqrt(1.09), Math.sqrt(Pixels.variance(Pixels.frame(dark, 1))), 50 * RMS_TOLERANCE);
    }

    @Test
    void aCodeIsAsCommonAsItIsWide() {
        Simulation simulation = Pixels.simulation(
                "size=512 channels=1 border=0 gain=1 bias=1000 frames=2 flats=0 darks=1 read-noise=20 code-widths=15");
        int[] counts = new int[2000];
        for (float[] row : Pixels.frame(Pixels.first(simulation), 1)) {
            for (float value : row) {
                counts[(int) value]++;
            }
        }
        double most = 0;
        for (int code = 990; code <= 1010; code++) {
            double even = 512 * 512 * Math.exp(-Math.pow((code - 1000) / 20.0, 2) / 2) / (20 * Math.sqrt(2 * Math.PI));
            assertEquals(simulation.codeWidth(0, code), counts[code] / even, 4.5 / Math.sqrt(even));
            most = Math.max(most, Math.abs(simulation.codeWidth(0, code) - 1));
        }
        assertTrue(most > 0.15);
    }
}
