package org.flatcorr.fit.ramp;

import java.util.Arrays;
import org.flatcorr.fit.pooled.StatisticsModel;
import org.flatcorr.fit.response.CurveBasis;
import org.flatcorr.fit.response.Response;

/**
 * What the model takes as given in a tile, all from mean ramps.
 *
 * @param rate the unit of the statistics, in DN per frame time: close to the first comparison's rate at the reset
 * @param response the tile's curve, in units of the rate
 * @param lights for each comparison, the factor on its flats' paces that gives the tile's own signal
 * @param darkShare the darks' rate over the rate
 */
record RampConditions(double rate, Response response, double[] lights, double darkShare) {
    /** The form that the solver works on, where all but the rate are covariates. */
    StatisticsModel.Conditions packed() {
        int size = response.basis().size();
        double[] covariates = Arrays.copyOf(response.coefficients(), size + lights.length + 1);
        System.arraycopy(lights, 0, covariates, size, lights.length);
        covariates[covariates.length - 1] = darkShare;
        return new StatisticsModel.Conditions(rate, covariates);
    }

    static RampConditions unpacked(StatisticsModel.Conditions conditions, CurveBasis basis) {
        double[] covariates = conditions.covariates();
        return new RampConditions(
                conditions.rate(),
                new Response(basis, Arrays.copyOf(covariates, basis.size())),
                Arrays.copyOfRange(covariates, basis.size(), covariates.length - 1),
                covariates[covariates.length - 1]);
    }
}
