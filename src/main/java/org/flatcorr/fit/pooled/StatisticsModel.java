package org.flatcorr.fit.pooled;

import org.flatcorr.fit.curve.RampCurve;
import org.flatcorr.model.Detector;

/** Predicts a tile's statistics from its {@link #parameters}. Statistics are in units of the level squared. */
public interface StatisticsModel {
    /**
     * What is known of a tile besides its statistics.
     *
     * @param level its {@link RampCurve#level}
     * @param covariates its {@link RampCurve#shape}, then whatever else the model takes as given
     */
    record Conditions(double level, double[] covariates) {}

    ParameterSet parameters();

    /** The time from the reset to the last frame. */
    double duration();

    /** A rough solution. */
    double[] start(double[] statistics, Conditions conditions);

    Detector detector(double[] parameters, double level);

    double[] predict(double[] parameters, Conditions conditions);

    /** A small change of one covariate, for derivatives. */
    double nudge(int covariate);

    /** The covariance of the statistics of a single sample. */
    double[][] covariance(double[] parameters, Conditions conditions);
}
