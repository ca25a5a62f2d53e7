package org.flatcorr.fit.pooled;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.flatcorr.stats.Vectors;

/** A {@link StatisticsModel} to first order about one point, with the weighted least squares that go with it. */
public final class LinearStep {
    /**
     * The least-squares answer to some statistics.
     *
     * @param residual what the model leaves unexplained, in standard deviations of one sample
     */
    public record Answer(double[] parameters, double[] residual) {}

    private final StatisticsModel model;
    private final StatisticsModel.Conditions conditions;

    /** The columns of the inverse Cholesky factor of the statistics' covariance. */
    private final double[][] whitener;

    private final double[][] derivatives;
    private final double[][] covariateDerivatives;
    private final double[][] covariance;
    private double[] point;
    private double[] prediction;

    /** Throws a {@code MathIllegalArgumentException} if the statistics cannot determine the parameters. */
    LinearStep(StatisticsModel model, double[] parameters, StatisticsModel.Conditions conditions) {
        this.model = model;
        this.conditions = conditions;
        moveTo(parameters);
        whitener = inverseFactor(model.covariance(parameters, conditions));
        derivatives = new double[parameters.length][];
        for (int i = 0; i < parameters.length; i++) {
            double[] moved = parameters.clone();
            double step = model.parameters().nudge(i, parameters, conditions.level(), model.duration());
            moved[i] += step;
            derivatives[i] = whiten(slope(model.predict(moved, conditions), step));
        }
        covariateDerivatives = new double[conditions.covariates().length][];
        for (int i = 0; i < covariateDerivatives.length; i++) {
            double[] moved = conditions.covariates().clone();
            moved[i] += model.nudge(i);
            covariateDerivatives[i] = slope(
                    model.predict(parameters, new StatisticsModel.Conditions(conditions.level(), moved)),
                    model.nudge(i));
        }
        double[][] normal = new double[parameters.length][];
        Arrays.setAll(normal, i -> Vectors.times(derivatives, derivatives[i]));
        double[][] root = inverseFactor(normal);
        covariance = new double[parameters.length][];
        Arrays.setAll(covariance, i -> Vectors.times(root, root[i]));
    }

    /** Moves the point, and keeps the derivatives. */
    void moveTo(double[] parameters) {
        point = parameters;
        prediction = model.predict(parameters, conditions);
    }

    /** The covariance of the parameters from a single sample. */
    double[][] covariance() {
        return covariance;
    }

    /** Solves for statistics that were measured under conditions close to this point's. */
    Answer solve(double[] statistics, StatisticsModel.Conditions own) {
        double brightness = own.level() / conditions.level();
        double[] excess = statistics.clone();
        Vectors.addScaled(excess, prediction, -1);
        for (int i = 0; i < covariateDerivatives.length; i++) {
            Vectors.addScaled(
                    excess, covariateDerivatives[i], (conditions.covariates()[i] - own.covariates()[i]) / brightness);
        }
        double[] residual = whiten(excess);
        double[] change = Vectors.times(covariance, Vectors.times(derivatives, residual));
        double[] parameters = new double[point.length];
        for (int i = 0; i < parameters.length; i++) {
            Vectors.addScaled(residual, derivatives[i], -change[i]);
            parameters[i] =
                    (point[i] + change[i]) * model.parameters().all().get(i).rescaling(brightness);
        }
        return new Answer(parameters, Vectors.scaled(residual, brightness));
    }

    private double[] slope(double[] moved, double step) {
        Vectors.addScaled(moved, prediction, -1);
        return Vectors.scaled(moved, 1 / step);
    }

    private double[] whiten(double[] statistics) {
        double[] out = new double[statistics.length];
        for (int j = 0; j < out.length; j++) {
            Vectors.addScaled(out, whitener[j], statistics[j]);
        }
        return out;
    }

    /** The columns of L⁻¹, where L·Lᵀ is the matrix. It is scaled to a unit diagonal first, as units differ widely. */
    private static double[][] inverseFactor(double[][] matrix) {
        int n = matrix.length;
        double[] scale = new double[n];
        Arrays.setAll(scale, i -> 1 / Math.sqrt(matrix[i][i]));
        double[][] unit = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                unit[i][j] = matrix[i][j] * scale[i] * scale[j];
                unit[j][i] = unit[i][j];
            }
        }
        double[][] upper = new CholeskyDecomposition(new Array2DRowRealMatrix(unit, false), 1e-9, 1e-13)
                .getLT()
                .getData();
        double[][] columns = new double[n][n];
        for (int j = 0; j < n; j++) {
            double[] rest = new double[n];
            rest[j] = scale[j];
            for (int i = j; i < n; i++) {
                columns[j][i] = rest[i] / upper[i][i];
                Vectors.addScaled(rest, upper[i], -columns[j][i]);
            }
        }
        return columns;
    }
}
