package org.flatcorr.fit.pooled;

import java.util.List;

/**
 * Predicts a tile's statistics from its {@link #parameters}: the m(θ) and V of "Solving" in docs/ramp-fit.md.
 * Statistics are divided by the square of the tile's {@link Conditions#rate}.
 */
public interface StatisticsModel {
    /**
     * What is known of a tile besides its statistics.
     *
     * @param rate its signal per frame time near the reset, in DN
     * @param covariates whatever else the model takes as given, such as the shape of its mean ramp
     */
    record Conditions(double rate, double[] covariates) {}

    ParameterSet parameters();

    /** The time from the reset to the last frame. */
    double duration();

    /** A rough solution, from which the iteration starts. */
    double[] start(double[] statistics, Conditions conditions);

    /** m(θ), the expected statistics. */
    double[] predict(double[] parameters, Conditions conditions);

    /** A small change of one covariate, for derivatives. */
    double nudge(int covariate);

    /** V, the covariance of the statistics of a single sample, as the blocks along its diagonal. */
    List<double[][]> covariance(double[] parameters, Conditions conditions);

    /** What is held and not fitted. Only the values may depend on the conditions. */
    default List<Constraint> constraints(Conditions conditions) {
        return List.of();
    }
}
