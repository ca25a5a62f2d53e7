package org.flatcorr.model.stars;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.junit.jupiter.api.Test;

class EdgePotentialTest {
    @Test
    void itsLaplacianIsTheKernel() {
        Kernel area = Detector.PAPER.bfe();
        Kernel laplacian =
                EdgePotential.of(area).convolve(Kernel.cross(-4, 1, 1)).resized(7);
        assertEquals(0, laplacian.plus(area.times(-1)).largestMagnitude(), 1e-15);
    }

    @Test
    void aSumBeyondItsErrorGoesToTheTailsAndOneWithinItIsNoise() {
        Kernel measured = Kernel.cross(-1.1, 0.25, 0.25).resized(2);
        Kernel exact = EdgePotential.closed(measured, 0);
        assertEquals(0, exact.sum(), 1e-12);
        assertEquals(-1.1, exact.at(0, 0), 1e-12);
        assertTrue(exact.at(3, 0) > exact.at(4, 0) && exact.at(4, 0) > 0);
        Kernel noisy = EdgePotential.closed(measured, 0.06);
        assertEquals(0, noisy.sum(), 1e-12);
        assertEquals(0, noisy.at(3, 0));
    }

    @Test
    void adaptiveMomentsAreThoseOfAGaussian() {
        StarMoments moments =
                StarMoments.adaptive(Kernel.of(15, (x, y) -> Math.exp(-(3 * x * x - 2 * x * y + 4 * y * y) / 22.0)));
        assertArrayEquals(new double[] {4, 3, 1}, new double[] {moments.xx(), moments.yy(), moments.xy()}, 1e-6);
    }
}
