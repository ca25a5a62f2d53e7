package org.flatcorr.stats;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;

/** The factor L of a positive definite matrix L·Lᵀ, with the triangular solves that least squares need. */
public final class Cholesky {
    /** A pivot below this fraction of its diagonal element makes the matrix singular. */
    private static final double SINGULAR = 1e-13;

    /** The rows of Lᵀ for the matrix scaled to a unit diagonal, since the units of its rows may differ widely. */
    private final double[][] upper;

    private final double[] scale;

    /** Reads the lower triangle. Throws a {@code MathIllegalArgumentException} if the matrix is singular. */
    public Cholesky(double[][] matrix) {
        int n = matrix.length;
        scale = new double[n];
        Arrays.setAll(scale, i -> 1 / Math.sqrt(matrix[i][i]));
        double[][] unit = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                unit[i][j] = matrix[i][j] * scale[i] * scale[j];
                unit[j][i] = unit[i][j];
            }
        }
        upper = n == 0
                ? unit
                : new CholeskyDecomposition(new Array2DRowRealMatrix(unit, false), 0, SINGULAR)
                        .getLT()
                        .getData();
    }

    public int size() {
        return scale.length;
    }

    /** L⁻¹·v. If the matrix is the covariance of v, the result has independent elements of unit variance. */
    public double[] whiten(double[] v) {
        double[] out = new double[size()];
        Arrays.setAll(out, i -> v[i] * scale[i]);
        for (int i = 0; i < out.length; i++) {
            double[] row = upper[i];
            double value = out[i] / row[i];
            out[i] = value;
            for (int j = i + 1; j < out.length; j++) {
                out[j] -= value * row[j];
            }
        }
        return out;
    }

    /** The x for which the matrix times x is v. */
    public double[] solve(double[] v) {
        return backSubstitute(whiten(v));
    }

    /** The rows of the matrix's inverse. */
    public double[][] inverse() {
        return IntStream.range(0, size()).mapToObj(i -> solve(unit(i))).toArray(double[][]::new);
    }

    /**
     * Vectors m with Σ m·mᵀ equal to the inverse. For a normal matrix they are the solution's independent 1σ changes.
     */
    public List<double[]> inverseModes() {
        return IntStream.range(0, size()).mapToObj(i -> backSubstitute(unit(i))).toList();
    }

    /** The logarithm of the matrix's determinant. */
    public double logDeterminant() {
        return IntStream.range(0, size())
                .mapToDouble(i -> 2 * Math.log(upper[i][i] / scale[i]))
                .sum();
    }

    private double[] backSubstitute(double[] v) {
        double[] out = new double[size()];
        for (int i = out.length - 1; i >= 0; i--) {
            out[i] = (v[i] - Vectors.dot(upper[i], out)) / upper[i][i];
        }
        Arrays.setAll(out, i -> out[i] * scale[i]);
        return out;
    }

    private double[] unit(int index) {
        double[] unit = new double[size()];
        unit[index] = 1;
        return unit;
    }
}
