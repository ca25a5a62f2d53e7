package org.flatcorr.simulate.numeric;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CubicSplineTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5, 7})
    void itReproducesAPolynomialOnUnevenPoints(int points) {
        double[] x = Arrays.copyOf(new double[] {0, 0.1, 1, 1.05, 3, 7, 7.5}, points);
        PolynomialFunction curve =
                new PolynomialFunction(Arrays.copyOf(new double[] {1, 2, -0.7, 0.3}, Math.min(4, points)));
        PolynomialFunction slope = curve.polynomialDerivative();
        CubicSpline spline =
                new CubicSpline(x, Arrays.stream(x).map(curve::value).toArray());
        for (int i = -5; i < 80; i++) {
            double at = i / 10.0;
            assertEquals(curve.value(at), spline.value(at), 1e-9);
            assertEquals(slope.value(at), spline.point(at).slope(), 1e-9);
            assertEquals(
                    slope.polynomialDerivative().value(at), spline.point(at).curvature(), 1e-9);
        }
    }

    @Test
    void theLeastSlopeIsFoundBetweenThePoints() {
        double[] x = {-3, -2, 2, 3};
        CubicSpline spline =
                new CubicSpline(x, Arrays.stream(x).map(v -> v * v * v - v).toArray());
        assertEquals(-1, spline.leastSlope(1), 1e-12);
        assertEquals(11, spline.leastSlope(2), 1e-12);
    }
}
