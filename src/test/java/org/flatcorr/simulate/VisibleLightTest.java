package org.flatcorr.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.flatcorr.base.InputException;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VisibleLightTest {
    private static final String IDEAL = "border=0 gain=1 bias=100 read-noise=0 alpha=0 beta=0 dark-current=0 bfe=none ";

    /** The expected chances come from dropping pairs of electrons one by one, as the simulator does not. */
    @ParameterizedTest
    @CsvSource({"0.2,0.1,0.08", "0,0,0"})
    void pairsOfElectronsCorrelateTheShotNoise(double xx, double yy, double xy) {
        float[][] step = Pixels.difference(
                Pixels.ramp(IDEAL + "size=1024 frames=2 charge-per-frame=5000 quantum-yield=50 diffusion=" + xx + ","
                        + yy + "," + xy),
                1,
                2);
        assertEquals(5000, Pixels.mean(step), 4 * Math.sqrt(5000 * 5 / 3.0) / 1024);
        Kernel chances = droppedPairs(xx, yy, xy);
        for (Lag lag :
                List.of(new Lag(0, 0), new Lag(1, 0), new Lag(0, 1), new Lag(1, 1), new Lag(-1, 1), new Lag(2, 0))) {
            double expected = 5000 * (Kernel.point(1).at(lag) + 2 / 3.0 * chances.at(lag));
            assertEquals(
                    expected,
                    Pixels.covariance(step, step, lag.dx(), lag.dy()),
                    4 * Math.sqrt(2) * 5000 * 5 / 3 / 1024,
                    lag.toString());
        }
    }

    @Test
    void oneSeedGivesOtherPhotonsUnderVisibleLight() {
        String words = IDEAL + "size=128 frames=2 charge-per-frame=5000";
        float[][] infrared = Pixels.difference(Pixels.ramp(words), 1, 2);
        float[][] visible = Pixels.difference(Pixels.ramp(words + " quantum-yield=0"), 1, 2);
        assertEquals(0, Pixels.covariance(infrared, visible, 0, 0), 4 * 5000.0 / 128);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"diffusion=0.1,0.1,0", "quantum-yield=4 diffusion=0.1,0.1,0.2", "quantum-yield=4 diffusion=0.1"})
    void aDiffusionThatCannotActIsRefused(String words) {
        assertTrue(assertThrows(InputException.class, () -> Pixels.simulation("size=32 " + words))
                .getMessage()
                .contains("diffusion"));
    }

    private static Kernel droppedPairs(double xx, double yy, double xy) {
        int pairs = 1_000_000;
        Random random = new Random(1);
        double tilt = xx == 0 ? 0 : xy / xx;
        double[][] chances = new double[15][15];
        for (int pair = 0; pair < pairs; pair++) {
            double x = random.nextDouble();
            double y = random.nextDouble();
            int[] lag = {7, 7};
            for (int sign : new int[] {-1, 1}) {
                double dx = Math.sqrt(xx) * random.nextGaussian();
                double dy = tilt * dx + Math.sqrt(yy - tilt * xy) * random.nextGaussian();
                lag[0] += sign * (int) Math.floor(x + dx);
                lag[1] += sign * (int) Math.floor(y + dy);
            }
            chances[lag[1]][lag[0]] += 1.0 / pairs;
        }
        return Kernel.ofRows(chances);
    }
}
