package org.flatcorr.fit.diffusion;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.theory.PairKernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EllipseFitTest {
    private static final NoiseState INFRARED = new NoiseState(2, new Ipc(0.019, 0.014, 0.002), 0);
    private static final double ERROR = 1e-4;
    private static final RealMatrix COVARIANCE =
            MatrixUtils.createRealIdentityMatrix(5).scalarMultiply(ERROR * ERROR);

    private static double[] pairs(double omega, double xx, double yy, double xy) {
        return INFRARED.measured(PairKernel.separations(xx, yy, xy).times(omega / (1 + omega)));
    }

    @ParameterizedTest
    @CsvSource({"0.04, 0.13, 0.09, 0.03", "0.3, 0.005, 0.01, -0.004", "0.06, 0.35, 0.25, -0.1"})
    void anExactKernelGivesItsValuesBack(double omega, double xx, double yy, double xy) {
        double[] pairs = pairs(omega, xx, yy, xy);
        EllipseFit fit = EllipseFit.of(pairs, COVARIANCE, INFRARED);
        assertArrayEquals(new double[] {omega, xx, yy, xy}, fit.values(pairs), 1e-6);
        assertEquals(0, fit.goodness(pairs).chiSquared(), 1e-6);
    }

    @Test
    void pairsThatDoNotDiffuseGiveAPoint() {
        double[] pairs = INFRARED.measured(Kernel.point(0.04 / 1.04));
        assertArrayEquals(
                new double[] {0.04, 0, 0, 0},
                EllipseFit.of(pairs, COVARIANCE, INFRARED).values(pairs),
                2e-4);
    }

    @Test
    void withoutPairsThePullsOfTheYieldAreGaussian() {
        Random random = new Random(2);
        int trials = 200;
        double squares = 0;
        for (int trial = 0; trial < trials; trial++) {
            double[] pairs = DoubleStream.generate(() -> ERROR * random.nextGaussian())
                    .limit(5)
                    .toArray();
            EllipseFit fit = EllipseFit.of(pairs, COVARIANCE, INFRARED);
            assertFalse(fit.detects(pairs, COVARIANCE));
            squares += Math.pow(fit.values(pairs)[0], 2)
                    / fit.covariance(pairs, COVARIANCE).getEntry(0, 0);
        }
        assertEquals(1, squares / trials, 3 * Math.sqrt(2.0 / trials));
    }
}
