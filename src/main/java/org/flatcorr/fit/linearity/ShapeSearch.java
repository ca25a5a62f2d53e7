package org.flatcorr.fit.linearity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.measure.linearity.StepTimes;
import org.flatcorr.result.section.linearity.SharedCurve;
import org.flatcorr.stats.Cholesky;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/**
 * Finds the {@link TermShapes} by a principal component analysis of the sample's pixels, less their noise.
 *
 * <p>A pixel's slope may differ from the shared one by a series of Legendre polynomials in the linear signal. Its normal
 * equations for that series are A·c = b. Over the pixels, cov(b) = Ā + Ā·C·Ā, where C is the true covariance of the series.
 * So in units of the noise, each eigenvalue of cov(b) is 1 plus a true variance.
 */
final class ShapeSearch {
    /** The highest order. It follows a knee that spans a tenth of the range. */
    private static final int ORDERS = 10;

    /** Orders that the flats cannot tell apart are held within this, over the square of the order. */
    private static final double WIDEST = 1;

    /** Every order is allowed this scatter, over its square, even if none shows. It is too little to add noise. */
    private static final double NARROWEST = 3e-4;

    /** A pixel whose χ² is this many times the median is no guide to the others. A Gaussian term passes it at 4.7σ. */
    private static final double WILD = 50;

    private static final double PERCENT = 0.01;

    private final SharedCurve curve;

    /** By interval of the table, and then by order. */
    private final double[][] polynomials;

    /** The integral of each over u, by node. */
    private final double[][] integrals;

    ShapeSearch(SharedCurve curve) {
        this.curve = curve;
        int intervals = curve.nodes() - 1;
        polynomials = new double[intervals][ORDERS];
        integrals = new double[intervals + 1][ORDERS];
        double low = curve.value(0, 0);
        double high = curve.value(intervals, 0);
        for (int i = 0; i < intervals; i++) {
            double x = (curve.value(i, 0) + curve.value(i + 1, 0) - low - high) / (high - low);
            double before = 1;
            double now = x;
            for (int n = 1; n <= ORDERS; n++) {
                polynomials[i][n - 1] = now;
                integrals[i + 1][n - 1] = integrals[i][n - 1] + now;
                double next = ((2 * n + 1) * x * now - n * before) / (n + 1);
                before = now;
                now = next;
            }
        }
    }

    /** The equations of some pixels: b for each, and the sum of their A. */
    final class SeriesSums {
        private final double[][] rights;
        private final double[][] matrix = new double[ORDERS][ORDERS];
        private final boolean[] seen;
        private final double[] row = new double[ORDERS];
        private final double[] sum = new double[ORDERS];

        SeriesSums(int count) {
            rights = new double[count][ORDERS];
            seen = new boolean[count];
        }

        void add(int pixel, PixelSteps steps, StepTimes times) {
            Arrays.fill(sum, 0);
            double total = 0;
            for (int i = 0; i < steps.count; i++) {
                double half = steps.width(i, times) / 2;
                int from = curve.interval(steps.middle(i) - half);
                int to = curve.interval(steps.middle(i) + half) + 1;
                double weight = steps.weight[i];
                double per = 1.0 / (to - from);
                for (int n = 0; n < ORDERS; n++) {
                    row[n] = (integrals[to][n] - integrals[from][n]) * per;
                    sum[n] += weight * row[n];
                    rights[pixel][n] += weight * row[n] * (1 - steps.relative[i]);
                }
                addProducts(row, weight);
                total += weight;
            }
            if (steps.count > 0) {
                addProducts(sum, -1 / total);
                seen[pixel] = true;
            }
        }

        private void addProducts(double[] values, double weight) {
            for (int n = 0; n < ORDERS; n++) {
                double[] line = matrix[n];
                double factor = weight * values[n];
                for (int m = 0; m <= n; m++) {
                    line[m] += factor * values[m];
                }
            }
        }
    }

    /** At least one of the pixels must have had steps. */
    TermShapes solve(List<SeriesSums> parts) {
        List<double[]> rights = parts.stream()
                .flatMap(part -> IntStream.range(0, part.seen.length)
                        .filter(pixel -> part.seen[pixel])
                        .mapToObj(pixel -> part.rights[pixel]))
                .toList();
        double[][] mean = new double[ORDERS][ORDERS];
        for (int n = 0; n < ORDERS; n++) {
            for (SeriesSums part : parts) {
                Vectors.addScaled(mean[n], part.matrix[n], 1.0 / rights.size());
            }
            mean[n][n] += Math.pow((n + 1) * (n + 1) / WIDEST, 2);
        }
        Cholesky noise = new Cholesky(mean);
        List<double[]> whitened = ordinary(rights.stream().map(noise::whiten).toList());
        EigenDecomposition seen = new EigenDecomposition(products(whitened, 1.0 / whitened.size()));

        // Most directions hold only noise, so their median corrects its level.
        double floor = Math.max(1, Spread.of(seen.getRealEigenvalues()).median());
        List<double[]> unwhitened = noise.inverseModes();
        List<double[]> ways = new ArrayList<>();
        for (int n = 0; n < ORDERS; n++) {
            double[] series = new double[ORDERS];
            double size =
                    Math.sqrt(floor * spike(seen.getRealEigenvalue(n) / floor, (double) ORDERS / whitened.size()));
            for (int m = 0; m < ORDERS; m++) {
                Vectors.addScaled(
                        series, unwhitened.get(m), size * seen.getEigenvector(n).getEntry(m));
            }
            ways.add(series);
            double[] alone = new double[ORDERS];
            alone[n] = NARROWEST / (n + 1) / (n + 1);
            ways.add(alone);
        }
        return chief(ways, mean);
    }

    /**
     * The three combinations of some independent 1σ changes that the flats see best. The noise of each is then independent of
     * the others', as its scatter is.
     */
    private TermShapes chief(List<double[]> ways, double[][] information) {
        RealMatrix changes = MatrixUtils.createRealMatrix(ways.toArray(double[][]::new));
        double[][] whole = new double[ORDERS][ORDERS];
        for (int n = 0; n < ORDERS; n++) {
            for (int m = 0; m < ORDERS; m++) {
                whole[n][m] = information[Math.max(n, m)][Math.min(n, m)];
            }
        }
        RealMatrix best = new SingularValueDecomposition(
                        changes.multiply(MatrixUtils.createRealMatrix(whole)).multiply(changes.transpose()))
                .getUT()
                .multiply(changes);
        TermShapes found = TermShapes.none();
        for (int k = 0; k < SharedCurve.TERMS; k++) {
            double[] values = Vectors.times(polynomials, best.getRow(k));
            double atZero = values[curve.interval(0)];
            Arrays.setAll(values, i -> values[i] - atZero);
            double rms = Math.sqrt(Vectors.dot(values, values) / values.length);
            found.shapes()[k] = Vectors.scaled(values, Math.copySign(PERCENT / rms, StatUtils.sum(values)));
            found.variances()[k] = Math.pow(rms / PERCENT, 2);
        }
        return found;
    }

    /**
     * The true variance behind an eigenvalue of a sample's covariance, with noise of variance 1. Noise alone gives eigenvalues
     * up to (1 + √ratio)², and a true variance v gives (1 + v)·(1 + ratio/v): the spiked covariance model.
     *
     * @param ratio the number of dimensions over that of the samples
     */
    private static double spike(double eigenvalue, double ratio) {
        double half = (eigenvalue - 1 - ratio) / 2;
        return half > Math.sqrt(ratio) ? half + Math.sqrt(half * half - ratio) : 0;
    }

    private static List<double[]> ordinary(List<double[]> whitened) {
        double median = Spread.of(
                        whitened.stream().mapToDouble(z -> Vectors.dot(z, z)).toArray())
                .median();
        return whitened.stream().filter(z -> Vectors.dot(z, z) <= WILD * median).toList();
    }

    private static RealMatrix products(List<double[]> vectors, double weight) {
        double[][] sum = new double[ORDERS][ORDERS];
        for (double[] vector : vectors) {
            for (int n = 0; n < ORDERS; n++) {
                Vectors.addScaled(sum[n], vector, vector[n]);
            }
        }
        return MatrixUtils.createRealMatrix(sum).scalarMultiply(weight);
    }
}
