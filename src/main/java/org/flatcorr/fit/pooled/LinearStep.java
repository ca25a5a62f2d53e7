package org.flatcorr.fit.pooled;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.stats.Cholesky;
import org.flatcorr.stats.Vectors;

/**
 * A {@link StatisticsModel} to first order about one point, with the generalized least squares that go with it: one
 * Gauss–Newton step. With J the derivatives and V the statistics' covariance, the parameters θ move by
 * (JᵀV⁻¹J)⁻¹·JᵀV⁻¹·(measured − predicted). See "Solving" in docs/ramp-fit.md.
 */
public final class LinearStep {
    /**
     * The least-squares answer to some statistics.
     *
     * @param residual what the model leaves unexplained, in standard deviations of one sample
     */
    public record Answer(double[] parameters, double[] residual) {}

    /** With more covariates than this that differ between tiles, each tile gets a prediction of its own. */
    private static final int FEW_COVARIATES = 24;

    private final StatisticsModel model;
    private final StatisticsModel.Conditions conditions;

    /** The Cholesky factors of the independent blocks of V. */
    private final List<Cholesky> whiteners;

    /** The columns of J, whitened. */
    private final double[][] derivatives;

    /** The covariates that differ between tiles, and the statistics' derivatives by them if they are few. */
    private final int[] varying;

    private final double[][] covariateDerivatives;

    /** (JᵀV⁻¹J)⁻¹, the parameters' covariance if none is constrained. */
    private final double[][] unconstrained;

    private final Conditioning constraints;
    private double[] point;
    private double[] prediction;

    /** Throws a {@code MathIllegalArgumentException} if the statistics cannot determine the parameters. */
    LinearStep(StatisticsModel model, double[] parameters, StatisticsModel.Conditions conditions, int[] varying) {
        this.model = model;
        this.conditions = conditions;
        this.varying = varying;
        moveTo(parameters);
        whiteners = model.covariance(parameters, conditions).stream()
                .map(Cholesky::new)
                .toList();
        derivatives = new double[parameters.length][];
        for (int i = 0; i < parameters.length; i++) {
            double[] moved = parameters.clone();
            double step = model.parameters().nudge(i, parameters, conditions.rate(), model.duration());
            moved[i] += step;
            derivatives[i] = whiten(Vectors.scaled(change(moved, conditions.covariates()), 1 / step));
        }
        covariateDerivatives = new double[varying.length > FEW_COVARIATES ? 0 : varying.length][];
        for (int k = 0; k < covariateDerivatives.length; k++) {
            double[] moved = conditions.covariates().clone();
            double step = model.nudge(varying[k]);
            moved[varying[k]] += step;
            covariateDerivatives[k] = Vectors.scaled(change(parameters, moved), 1 / step);
        }
        double[][] normal = new double[parameters.length][];
        Arrays.setAll(normal, i -> Vectors.times(derivatives, derivatives[i]));
        unconstrained = new Cholesky(normal).inverse();
        constraints = new Conditioning(
                unconstrained,
                model.constraints(conditions).stream()
                        .map(constraint -> model.parameters().vector(constraint.weights()))
                        .toList());
    }

    /** Moves the point, and keeps the derivatives. */
    void moveTo(double[] parameters) {
        point = parameters;
        prediction = model.predict(parameters, conditions);
    }

    /** The covariance of the parameters from a single sample. */
    double[][] covariance() {
        return constraints.covariance();
    }

    /**
     * Solves for statistics that were measured under conditions close to this point's. A tile of another rate is
     * solved as if it had this one, and its parameters are then rescaled.
     */
    Answer solve(double[] statistics, StatisticsModel.Conditions own) {
        double brightness = own.rate() / conditions.rate();
        double[] excess = statistics.clone();
        Vectors.addScaled(excess, prediction, -1);
        if (covariateDerivatives.length < varying.length) {
            Vectors.addScaled(excess, change(point, own.covariates()), -1 / brightness);
        }
        for (int k = 0; k < covariateDerivatives.length; k++) {
            double difference = own.covariates()[varying[k]] - conditions.covariates()[varying[k]];
            Vectors.addScaled(excess, covariateDerivatives[k], -difference / brightness);
        }
        Answer step = step(excess, own, brightness);
        double[] parameters = new double[point.length];
        Arrays.setAll(
                parameters,
                i -> (point[i] + step.parameters[i])
                        * model.parameters().all().get(i).rescaling(brightness));
        return new Answer(parameters, Vectors.scaled(step.residual, brightness));
    }

    /** What other covariates do to the fit of this point's own statistics: the parameters' change, and the residual. */
    Answer effectOf(double[] covariates) {
        return step(
                Vectors.scaled(change(point, covariates), -1),
                new StatisticsModel.Conditions(conditions.rate(), covariates),
                1);
    }

    /** What an excess of the statistics does to their fit: the parameters' change, and the residual. */
    Answer answerTo(double[] excess) {
        return fitted(excess, new double[model.constraints(conditions).size()]);
    }

    /** The change from the point that explains an excess of the statistics best, and meets the constraints. */
    private Answer step(double[] excess, StatisticsModel.Conditions own, double brightness) {
        double[] wanted = model.constraints(own).stream()
                .mapToDouble(constraint -> constraint.value()
                                / constraint
                                        .weights()
                                        .keySet()
                                        .iterator()
                                        .next()
                                        .rescaling(brightness)
                        - Vectors.dot(model.parameters().vector(constraint.weights()), point))
                .toArray();
        return fitted(excess, wanted);
    }

    /** The same, where the constrained combinations of the parameters are to change by {@code wanted}. */
    private Answer fitted(double[] excess, double[] wanted) {
        double[] residual = whiten(excess);
        double[] free = Vectors.times(unconstrained, Vectors.times(derivatives, residual));
        double[] change = constraints.given(free, wanted);
        for (int i = 0; i < change.length; i++) {
            Vectors.addScaled(residual, derivatives[i], -change[i]);
        }
        return new Answer(change, residual);
    }

    /** How the prediction differs from this point's with other parameters or covariates. */
    private double[] change(double[] parameters, double[] covariates) {
        double[] other = model.predict(parameters, new StatisticsModel.Conditions(conditions.rate(), covariates));
        Vectors.addScaled(other, prediction, -1);
        return other;
    }

    private double[] whiten(double[] statistics) {
        double[] out = new double[statistics.length];
        int offset = 0;
        for (Cholesky block : whiteners) {
            double[] part = block.whiten(Arrays.copyOfRange(statistics, offset, offset + block.size()));
            System.arraycopy(part, 0, out, offset, part.length);
            offset += part.length;
        }
        return out;
    }
}
