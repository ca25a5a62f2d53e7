package org.flatcorr.fit.linearity;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.flatcorr.stats.Cholesky;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * The normal equations for a change of the {@link SlopeSpline}, from {@link MeanStepRows}. One more column, a drift of the
 * light with time, is only tested.
 */
final class SplineEquations {
    /** The column whose coefficient is the share by which the light rises per frame time. */
    static final int DRIFT = SlopeSpline.SIZE;

    private static final int SIZE = SlopeSpline.SIZE;
    private static final int ALL = DRIFT + 1;

    /** The penalties that are tried are the powers of 10 from 10² to 10¹². The last leaves a parabola. */
    private static final int LIGHTEST = 2;

    private static final int HEAVIEST = 12;

    /** The second difference that is allowed where nothing is seen. A Roman H4RG-10 has about this near the reset. */
    private static final double BEND = 1e-3;

    private static final double[] SECOND_DIFFERENCE = {1, -2, 1};
    private static final double[] THIRD_DIFFERENCE = {-1, 3, -3, 1};

    private final SlopeSpline spline;

    /** The lower triangle. */
    private final double[][] matrix = new double[ALL][ALL];

    private final double[] right = new double[ALL];

    SplineEquations(SlopeSpline spline) {
        this.spline = spline;
    }

    /** Adds one datum. Its row starts with the B-splines and {@link #DRIFT}. */
    void add(double[] row, double shortfall, double weight) {
        for (int k = 0; k < ALL; k++) {
            right[k] += weight * row[k] * shortfall;
            for (int j = 0; j <= k; j++) {
                matrix[k][j] += weight * row[k] * row[j];
            }
        }
    }

    void add(SplineEquations other, double weight) {
        Vectors.addScaled(right, other.right, weight);
        for (int k = 0; k < ALL; k++) {
            Vectors.addScaled(matrix[k], other.matrix[k], weight);
        }
    }

    /** The solution under the penalty on third differences that has the highest marginal likelihood: a P-spline. The penalty may fall with the signal, so that a knee near saturation does not loosen the curve near the reset. Up to u = {@code unseen} the steps show no bend, and the slope is held to change steadily. */
    SplineSolution solve(double unseen) {
        return IntStream.rangeClosed(LIGHTEST, HEAVIEST)
                .boxed()
                .flatMap(low -> IntStream.iterate(low, high -> high >= LIGHTEST, high -> high - 2)
                        .mapToObj(high -> new SplineSolution(low, high, unseen)))
                .min(Comparator.comparingDouble(solution -> solution.cost))
                .orElseThrow();
    }

    /** The new spline, and what the equations say of its errors. */
    final class SplineSolution {
        private final Cholesky normal;
        private final double[] change;

        /** −2·ln of the marginal likelihood, up to a constant. */
        private final double cost;

        /** The penalty runs from 10^low at the lowest signal to 10^high at the highest. */
        private SplineSolution(int low, int high, double unseen) {
            double[][] penalized = new double[SIZE][SIZE];
            double[] pull = Arrays.copyOf(right, SIZE);
            // The rates take up any constant, so the coefficients' sum is held. The 1 keeps unreached ones finite.
            double held =
                    IntStream.range(0, SIZE).mapToDouble(k -> matrix[k][k]).sum() / SIZE / SIZE;
            for (int k = 0; k < SIZE; k++) {
                for (int j = 0; j <= k; j++) {
                    penalized[k][j] = matrix[k][j] + held + (j == k ? 1 : 0);
                }
            }
            double roughness = 0;
            int differences = SIZE - THIRD_DIFFERENCE.length + 1;
            for (int d = 0; d < differences; d++) {
                double penalty = StrictMath.pow(10, low + (high - low) * d / (differences - 1.0));
                roughness += penalize(THIRD_DIFFERENCE, d, penalty, penalized, pull);
            }
            for (int d = 0; d <= spline.first(unseen); d++) {
                roughness += penalize(SECOND_DIFFERENCE, d, 1 / (BEND * BEND), penalized, pull);
            }
            normal = new Cholesky(penalized);
            change = normal.solve(pull);
            cost = roughness
                    - Vectors.dot(pull, change)
                    + normal.logDeterminant()
                    - differences * Math.log(10) * (low + high) / 2;
        }

        /** Adds a penalty on one difference of the coefficients to the equations, and returns what it costs as they are. */
        private double penalize(double[] stencil, int first, double penalty, double[][] penalized, double[] pull) {
            double difference = Vectors.dot(stencil, Arrays.copyOfRange(spline.coefficients(), first, SIZE));
            for (int k = 0; k < stencil.length; k++) {
                pull[first + k] -= penalty * stencil[k] * difference;
                for (int j = 0; j <= k; j++) {
                    penalized[first + k][first + j] += penalty * stencil[k] * stencil[j];
                }
            }
            return penalty * difference * difference;
        }

        SlopeSpline spline() {
            double[] next = spline.coefficients().clone();
            Vectors.addScaled(next, change, 1);
            return new SlopeSpline(spline.start(), spline.end(), next);
        }

        /** The coefficient that {@link #DRIFT} would have if it were fitted beside the spline. */
        Estimate drift() {
            double[] cross = Arrays.copyOf(matrix[DRIFT], SIZE);
            double information = matrix[DRIFT][DRIFT] - Vectors.dot(cross, normal.solve(cross));
            return new Estimate((right[DRIFT] - Vectors.dot(cross, change)) / information, 1 / Math.sqrt(information));
        }

        /** The error of F(u)/F′(0), as a share of it. */
        double error(double u) {
            double[] along = new double[SIZE];
            double[] atZero = new double[SIZE];
            spline.means(0, u, along);
            spline.means(0, 0, atZero);
            Vectors.addScaled(along, atZero, -1);
            return Math.sqrt(Vectors.dot(along, normal.solve(along)));
        }
    }
}
