package org.flatcorr.fit.response;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.stats.PenalizedLeastSquares;
import org.flatcorr.stats.Vectors;

/**
 * Writes response curves as S = L + c₂L² + c₃L³ + …, where L = F′(0)·u is the signal of a linear detector. For a
 * polynomial that is exact. For a curve with waves, c₂ is still the curvature at the reset, and the terms above it are
 * the closest fit over the measured range. See "The response curve" in docs/ramp-fit.md.
 */
public final class PowerSeries {
    /** The points of the range at which a wave is matched by the higher powers. */
    private static final int POINTS = 96;

    /** The coefficient of uⁿ is row n − 1 times a curve's coefficients. */
    private final double[][] rows;

    /** For curves in this basis that are measured up to the exposure {@code reach}. */
    public PowerSeries(CurveBasis basis, double reach) {
        rows = new double[basis.waves() == 0 ? basis.order() : Quantities.MAX_ORDER][basis.size()];
        for (int n = 0; n < basis.order(); n++) {
            rows[n][n] = 1;
        }
        double[] u = IntStream.rangeClosed(1, POINTS)
                .mapToDouble(i -> reach * i / POINTS)
                .toArray();
        double[][] signals = Arrays.stream(u).mapToObj(basis::signals).toArray(double[][]::new);
        PenalizedLeastSquares higher = new PenalizedLeastSquares(
                IntStream.rangeClosed(3, rows.length)
                        .mapToObj(n -> Arrays.stream(u).map(x -> Math.pow(x, n)).toArray())
                        .toList(),
                List.of());
        for (int wave = basis.order(); wave < basis.size(); wave++) {
            int k = wave;
            rows[0][k] = basis.slopes(0)[k];
            rows[1][k] = basis.curvaturesAtReset()[k] / 2;
            double[] left = new double[POINTS];
            Arrays.setAll(left, i -> signals[i][k] - (rows[0][k] + rows[1][k] * u[i]) * u[i]);
            double[] terms = higher.under(new double[0]).solve(higher.project(left));
            for (int n = 0; n < terms.length; n++) {
                rows[n + 2][k] = terms[n];
            }
        }
    }

    /** The highest n. */
    public int order() {
        return rows.length;
    }

    /** cₙ in DN^(1−n), for n from 2. */
    public double coefficient(Response curve, int n) {
        return Vectors.dot(rows[n - 1], curve.coefficients()) / Math.pow(Vectors.dot(rows[0], curve.coefficients()), n);
    }
}
