package org.flatcorr.fit.linearity;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.flatcorr.measure.linearity.StepTimes;
import org.flatcorr.result.section.linearity.SharedCurve;
import org.flatcorr.stats.Cholesky;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * The normal equations for a change of the {@link SlopeSpline}, with the rate of each pixel in each flat eliminated. The
 * data are the shortfalls 1 − y of the corrected steps, and a step's row holds the mean of each B-spline along it.
 *
 * <p>Two more columns are only tested: a drift of the light with time, and a shift of each pixel along the curve by its bias.
 */
final class SplineEquations {
    /** The column whose coefficient is the share by which the light rises per frame time. */
    static final int DRIFT = SlopeSpline.SIZE;

    /** The column whose coefficient is the share of the bias that moves a pixel along the curve. */
    static final int SHIFT = DRIFT + 1;

    private static final int SIZE = SlopeSpline.SIZE;
    private static final int ALL = SHIFT + 1;

    /** The penalties that are tried are the powers of √10 from 10² to 10¹². The last leaves a parabola. */
    private static final int LIGHTEST = 4;

    private static final int HEAVIEST = 24;

    private static final double[] THIRD_DIFFERENCE = {-1, 3, -3, 1};

    private final SlopeSpline spline;

    /** The lower triangle. */
    private final double[][] matrix = new double[ALL][ALL];

    private final double[] right = new double[ALL];
    private final double[] row = new double[ALL];
    private final double[] sum = new double[ALL];

    SplineEquations(SlopeSpline spline) {
        this.spline = spline;
    }

    /** Adds the steps of a pixel whose bias is {@code excess} DN above the typical one. */
    void add(PixelSteps steps, StepTimes times, double excess, SharedCurve curve) {
        Arrays.fill(sum, 0);
        double total = 0;
        int reach = 0;
        double knot = (spline.end() - spline.start()) / SlopeSpline.INTERVALS;
        for (int i = 0; i < steps.count; i++) {
            double middle = steps.middle(i);
            double half = steps.width(i, times) / 2;
            int first = spline.first(middle - half);
            int last = spline.means(middle - half, middle + half, row);
            double span = Math.max(half, knot / 2);
            row[DRIFT] = -(times.time(steps.index[i]) + times.duration(steps.index[i]) / 2);
            row[SHIFT] = excess
                    * (curve.slope(middle + span, 0, 0, 0) - curve.slope(middle - span, 0, 0, 0))
                    / (2 * span * curve.slope(middle, 0, 0, 0));
            double weight = steps.weight[i];
            addProducts(row, first, last, weight);
            for (int k = first; k < ALL; k = k + 1 == last ? DRIFT : k + 1) {
                sum[k] += weight * row[k];
                right[k] += weight * row[k] * (1 - steps.relative[i]);
            }
            total += weight;
            reach = Math.max(reach, last);
        }
        if (steps.count > 0) {
            addProducts(sum, 0, reach, -1 / total);
        }
    }

    /** Adds the outer product of a row that is zero outside some B-splines and the two tested columns. */
    private void addProducts(double[] values, int first, int last, double weight) {
        for (int k = first; k < ALL; k = k + 1 == last ? DRIFT : k + 1) {
            double[] line = matrix[k];
            double factor = weight * values[k];
            int end = Math.min(k + 1, last);
            for (int j = first; j < end; j++) {
                line[j] += factor * values[j];
            }
            for (int j = DRIFT; j <= k; j++) {
                line[j] += factor * values[j];
            }
        }
    }

    void add(SplineEquations other, double weight) {
        Vectors.addScaled(right, other.right, weight);
        for (int k = 0; k < ALL; k++) {
            Vectors.addScaled(matrix[k], other.matrix[k], weight);
        }
    }

    /** The solution under the penalty on third differences that has the highest marginal likelihood: a P-spline. */
    SplineSolution solve() {
        return IntStream.rangeClosed(LIGHTEST, HEAVIEST)
                .mapToObj(power -> new SplineSolution(StrictMath.pow(10, power / 2.0)))
                .min(Comparator.comparingDouble(solution -> solution.cost))
                .orElseThrow();
    }

    /** The new spline, and what the equations say of its errors. */
    final class SplineSolution {
        private final Cholesky normal;
        private final double[] change;

        /** −2·ln of the marginal likelihood, up to a constant. */
        private final double cost;

        private SplineSolution(double penalty) {
            double[] now = spline.coefficients();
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
                double difference = Vectors.dot(THIRD_DIFFERENCE, Arrays.copyOfRange(now, d, SIZE));
                roughness += penalty * difference * difference;
                for (int k = 0; k < THIRD_DIFFERENCE.length; k++) {
                    pull[d + k] -= penalty * THIRD_DIFFERENCE[k] * difference;
                    for (int j = 0; j <= k; j++) {
                        penalized[d + k][d + j] += penalty * THIRD_DIFFERENCE[k] * THIRD_DIFFERENCE[j];
                    }
                }
            }
            normal = new Cholesky(penalized);
            change = normal.solve(pull);
            cost = roughness - Vectors.dot(pull, change) + normal.logDeterminant() - differences * Math.log(penalty);
        }

        SlopeSpline spline() {
            double[] next = spline.coefficients().clone();
            Vectors.addScaled(next, change, 1);
            return new SlopeSpline(spline.start(), spline.end(), next);
        }

        /** The coefficient that {@link #DRIFT} or {@link #SHIFT} would have if it were fitted beside the spline. */
        Estimate test(int column) {
            double[] cross = Arrays.copyOf(matrix[column], SIZE);
            double information = matrix[column][column] - Vectors.dot(cross, normal.solve(cross));
            return new Estimate((right[column] - Vectors.dot(cross, change)) / information, 1 / Math.sqrt(information));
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
