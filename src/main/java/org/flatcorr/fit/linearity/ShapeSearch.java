package org.flatcorr.fit.linearity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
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
 * equations for that series are A·c = b. Over the pixels, cov(b) = N̄ + Ā·C·Ā, where C is the true covariance of the series.
 * N is that of b's noise. It would be A for shot noise alone, but the read noise counts for more in the higher orders.
 * In units of the noise, each eigenvalue of cov(b) is 1 plus a true variance.
 */
final class ShapeSearch {
    /** The highest order. It follows a knee that spans a tenth of the range. */
    private static final int ORDERS = 10;

    /**
     * The scatter that is expected of an order, times its square. Where all pixels together cannot measure that much, the
     * shapes stay smooth.
     */
    private static final double EXPECTED = 0.01;

    /** Every order is allowed this scatter, over its square, even if none shows. It is too little to add noise. */
    private static final double NARROWEST = 3e-4;

    /** A pixel whose χ² is this many times the median is no guide to the others. A Gaussian term passes it at 4.7σ. */
    private static final double WILD = 50;

    private static final double PERCENT = 0.01;

    private final SharedCurve curve;
    private final RiseNoise noise;

    /** By interval of the table, and then by order. */
    private final double[][] polynomials;

    /** The integral of each over u, by node. */
    private final double[][] integrals;

    /**
     * For flats that cover u from {@code bottom} to {@code top} in at most so many {@code steps}. Outside that range only the
     * first order goes on.
     */
    ShapeSearch(CurveModel model, double bottom, double top, int steps) {
        curve = model.curve;
        noise = model.noise;
        int intervals = curve.nodes() - 1;
        polynomials = new double[intervals][ORDERS];
        integrals = new double[intervals + 1][ORDERS];
        double low = curve.linear(Math.min(bottom, top / 2), 0, 0, 0);
        double high = curve.linear(top, 0, 0, 0);
        int orders = Math.max(SharedCurve.TERMS, Math.min(ORDERS, steps / 2));
        for (int i = 0; i < intervals; i++) {
            double free = (curve.value(i, 0) + curve.value(i + 1, 0) - low - high) / (high - low);
            double x = Math.max(-1, Math.min(1, free));
            double before = 1;
            double now = x;
            for (int n = 1; n <= orders; n++) {
                polynomials[i][n - 1] = n == 1 ? free : now;
                integrals[i + 1][n - 1] = integrals[i][n - 1] + polynomials[i][n - 1];
                double next = ((2 * n + 1) * x * now - n * before) / (n + 1);
                before = now;
                now = next;
            }
        }
    }

    /** The equations of some pixels: b for each, and the sums of their A and N. */
    final class SeriesSums {
        private final double[][] rights;
        private final boolean[] seen;

        /** The lower triangles. */
        private final double[][] matrix = new double[ORDERS][ORDERS];

        private final double[][] covariance = new double[ORDERS][ORDERS];

        private final double[] noTerms = new double[SharedCurve.TERMS];

        /** By step: the mean of each polynomial along it, less that of the ramp. */
        private final double[][] rows;

        /** For so many pixels, in flats of at most so many frames. */
        SeriesSums(int count, int frames) {
            rights = new double[count][ORDERS];
            seen = new boolean[count];
            rows = new double[frames][ORDERS];
        }

        void add(int pixel, PixelSteps steps, StepTimes times) {
            steps.list(noTerms);
            seen[pixel] |= steps.count > 0;
            fillRows(steps);
            // A DN more in a step changes b by its row times this.
            double perDn = steps.weightPerTime / steps.rate;
            double shot = perDn * perDn * noise.shot() * steps.rate;
            double read = perDn * perDn * noise.read();
            for (int i = 0; i < steps.count; i++) {
                int j = steps.index[i];
                double[] row = rows[i];
                Vectors.addScaled(rights[pixel], row, steps.weight[i] * (1 - steps.relative[i]));
                addProducts(matrix, row, row, steps.weight[i]);
                addProducts(covariance, row, row, shot * times.shotVariance(j) + read * times.readVariance(j));
                if (i + 1 < steps.count && steps.index[i + 1] == j + 1) {
                    double shared = shot * times.shotCovariance(j) + read * times.readCovariance(j);
                    addProducts(covariance, row, rows[i + 1], shared);
                    addProducts(covariance, rows[i + 1], row, shared);
                }
            }
        }

        private void fillRows(PixelSteps steps) {
            double[] sum = new double[ORDERS];
            double total = 0;
            for (int i = 0; i < steps.count; i++) {
                int from = curve.interval(steps.middle[i] - steps.halfWidth[i]);
                int to = curve.interval(steps.middle[i] + steps.halfWidth[i]) + 1;
                double per = 1.0 / (to - from);
                for (int n = 0; n < ORDERS; n++) {
                    rows[i][n] = (integrals[to][n] - integrals[from][n]) * per;
                }
                Vectors.addScaled(sum, rows[i], steps.weight[i]);
                total += steps.weight[i];
            }
            for (int i = 0; i < steps.count; i++) {
                Vectors.addScaled(rows[i], sum, -1 / total);
            }
        }
    }

    private static void addProducts(double[][] triangle, double[] one, double[] other, double weight) {
        for (int n = 0; n < ORDERS; n++) {
            double[] line = triangle[n];
            double factor = weight * one[n];
            for (int m = 0; m <= n; m++) {
                line[m] += factor * other[m];
            }
        }
    }

    /** The whole mean of one of the sums over so many pixels, with what is {@link #EXPECTED} on its diagonal. */
    private static double[][] mean(List<double[][]> triangles, int pixels) {
        double[][] mean = new double[ORDERS][ORDERS];
        for (int n = 0; n < ORDERS; n++) {
            for (int m = 0; m < ORDERS; m++) {
                for (double[][] triangle : triangles) {
                    mean[n][m] += triangle[Math.max(n, m)][Math.min(n, m)] / pixels;
                }
            }
            mean[n][n] += Math.pow((n + 1) * (n + 1) / EXPECTED, 2) / pixels;
        }
        return mean;
    }

    /** Empty if no pixel had steps. */
    Optional<TermShapes> solve(List<SeriesSums> parts) {
        List<double[]> rights = parts.stream()
                .flatMap(part -> IntStream.range(0, part.seen.length)
                        .filter(pixel -> part.seen[pixel])
                        .mapToObj(pixel -> part.rights[pixel]))
                .toList();
        if (rights.isEmpty()) {
            return Optional.empty();
        }
        double[][] information = mean(parts.stream().map(part -> part.matrix).toList(), rights.size());
        double[][] covariance = mean(parts.stream().map(part -> part.covariance).toList(), rights.size());
        Cholesky normal = new Cholesky(information);
        Cholesky chance = new Cholesky(covariance);
        List<double[]> whitened = ordinary(rights.stream().map(chance::whiten).toList());
        // For a covariance this gives the eigenvalues and eigenvectors, and unlike EigenDecomposition it never gives
        // up.
        SingularValueDecomposition seen = new SingularValueDecomposition(products(whitened, 1.0 / whitened.size()));
        double[] eigenvalues = seen.getSingularValues();

        // Most directions hold only noise, so their median corrects its level.
        double floor = Math.max(1, Spread.of(eigenvalues.clone()).median());
        // The series that moves the whitened b by 1 along each axis.
        List<double[]> unwhitened = chance.inverseModes().stream()
                .map(mode -> normal.solve(Vectors.times(covariance, mode)))
                .toList();
        List<double[]> ways = new ArrayList<>();
        for (int n = 0; n < ORDERS; n++) {
            double[] series = new double[ORDERS];
            double size = Math.sqrt(floor * spike(eigenvalues[n] / floor, (double) ORDERS / whitened.size()));
            for (int m = 0; m < ORDERS; m++) {
                Vectors.addScaled(series, unwhitened.get(m), size * seen.getU().getEntry(m, n));
            }
            ways.add(series);
            double[] alone = new double[ORDERS];
            alone[n] = NARROWEST / (n + 1) / (n + 1);
            ways.add(alone);
        }
        return Optional.of(chief(ways, information));
    }

    /**
     * The three combinations of some independent 1σ changes that the flats see best. The noise of each is then independent of
     * the others', as its scatter is.
     */
    private TermShapes chief(List<double[]> ways, double[][] information) {
        RealMatrix changes = MatrixUtils.createRealMatrix(ways.toArray(double[][]::new));
        RealMatrix best = new SingularValueDecomposition(changes.multiply(MatrixUtils.createRealMatrix(information))
                        .multiply(changes.transpose()))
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
