package org.flatcorr.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Least squares y ≈ X·b + Z·w for data of unit variance, where b is free and each w_k has a Gaussian prior of width
 * σ_k. This is ridge regression beside fixed effects, or a linear mixed model. With no Z it is ordinary least squares.
 */
public final class PenalizedLeastSquares {
    /** A free column is dropped if less than this fraction of it is new, and its coefficient is then zero. */
    private static final double REDUNDANT = 1e-9;

    /**
     * What the fit needs of one y.
     *
     * @param alongFree its components along the orthonormalized X
     * @param squares the χ² that X alone leaves
     * @param alongPenalized the products of what X leaves with each column of Z
     */
    public record Projection(double[] alongFree, double squares, double[] alongPenalized) {}

    /** X = Q·R by Gram–Schmidt: the columns of Q, and those of R. */
    private final double[][] q;

    private final double[][] r;

    /** The columns of Z less their parts along X, those parts, and the products of the former with each other. */
    private final double[][] rest;

    private final double[][] alongFree;
    private final double[][] gram;

    /** Takes the columns of X and of Z. */
    public PenalizedLeastSquares(List<double[]> free, List<double[]> penalized) {
        q = new double[free.size()][];
        r = new double[free.size()][];
        for (int i = 0; i < q.length; i++) {
            double[] column = free.get(i).clone();
            double whole = Math.sqrt(Vectors.dot(column, column));
            r[i] = removeFree(column, i);
            double norm = Math.sqrt(Vectors.dot(column, column));
            r[i][i] = norm > REDUNDANT * whole ? norm : Double.POSITIVE_INFINITY;
            q[i] = Vectors.scaled(column, 1 / r[i][i]);
        }
        rest = penalized.stream().map(double[]::clone).toArray(double[][]::new);
        alongFree =
                Arrays.stream(rest).map(column -> removeFree(column, q.length)).toArray(double[][]::new);
        gram = new double[rest.length][];
        Arrays.setAll(gram, k -> Vectors.times(Arrays.copyOf(rest, k + 1), rest[k]));
    }

    public Projection project(double[] y) {
        double[] left = y.clone();
        double[] along = removeFree(left, q.length);
        return new Projection(along, Vectors.dot(left, left), Vectors.times(rest, left));
    }

    /** The fit under a prior with these widths, one for each column of Z. */
    public Posterior under(double[] widths) {
        return new Posterior(widths);
    }

    /** The solution and its uncertainty, under one prior. Coefficients are listed as b, then w. */
    public final class Posterior {
        private final double[] widths;

        /** Of I + σ·ZᵀZ·σ, the normal matrix of w/σ. */
        private final Cholesky normal;

        private Posterior(double[] widths) {
            this.widths = widths;
            double[][] matrix = new double[widths.length][];
            for (int k = 0; k < widths.length; k++) {
                matrix[k] = Vectors.scaled(timesWidths(gram[k]), widths[k]);
                matrix[k][k] += 1;
            }
            normal = new Cholesky(matrix);
        }

        /** The least χ² of the data and the prior together. */
        public double chiSquared(Projection y) {
            double[] explained = normal.whiten(timesWidths(y.alongPenalized));
            return y.squares - Vectors.dot(explained, explained);
        }

        /** What the prior's freedom costs. With {@link #chiSquared} it makes −2·ln of the marginal likelihood. */
        public double occamPenalty() {
            return normal.logDeterminant();
        }

        public double[] solve(Projection y) {
            return coefficients(y.alongFree, timesWidths(normal.solve(timesWidths(y.alongPenalized))));
        }

        /** Independent changes of the coefficients, each of one standard deviation, that make up their covariance. */
        public List<double[]> modes() {
            List<double[]> modes = new ArrayList<>();
            for (int i = 0; i < q.length; i++) {
                double[] along = new double[q.length];
                along[i] = 1;
                modes.add(coefficients(along, new double[widths.length]));
            }
            normal.inverseModes().forEach(mode -> modes.add(coefficients(new double[q.length], timesWidths(mode))));
            return modes;
        }

        /** How much of one datum's noise the fit takes up: its element of the hat matrix's diagonal. */
        public double leverage(int datum) {
            double[] row = new double[widths.length];
            Arrays.setAll(row, k -> rest[k][datum] * widths[k]);
            double[] whitened = normal.whiten(row);
            double sum = Vectors.dot(whitened, whitened);
            for (double[] column : q) {
                sum += column[datum] * column[datum];
            }
            return sum;
        }

        private double[] timesWidths(double[] values) {
            double[] out = new double[values.length];
            Arrays.setAll(out, k -> values[k] * widths[k]);
            return out;
        }
    }

    /** b and w, given w and the data's components along Q: R·b = Qᵀ·(y − Z·w). */
    private double[] coefficients(double[] dataAlongFree, double[] w) {
        double[] left = dataAlongFree.clone();
        for (int k = 0; k < w.length; k++) {
            Vectors.addScaled(left, alongFree[k], -w[k]);
        }
        double[] all = new double[q.length + w.length];
        for (int i = q.length - 1; i >= 0; i--) {
            all[i] = left[i] / r[i][i];
            for (int j = 0; j < i; j++) {
                left[j] -= all[i] * r[i][j];
            }
        }
        System.arraycopy(w, 0, all, q.length, w.length);
        return all;
    }

    /** Takes from a column its parts along the first {@code count} columns of Q, and gives those parts. */
    private double[] removeFree(double[] column, int count) {
        double[] parts = new double[q.length];
        for (int i = 0; i < count; i++) {
            parts[i] = Vectors.dot(q[i], column);
            Vectors.addScaled(column, q[i], -parts[i]);
        }
        return parts;
    }
}
