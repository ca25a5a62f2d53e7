package org.flatcorr.fit.ramp;

import java.util.Arrays;
import org.flatcorr.fit.pooled.StatisticsModel;
import org.flatcorr.fit.response.CurveBasis;
import org.flatcorr.fit.response.Response;

/**
 * What the model takes as given in a tile, all from mean ramps.
 *
 * @param rate close to the first comparison's slope at the reset, in DN per frame time. The statistics are divided by
 *     its square.
 * @param response the tile's curve, divided by the rate
 * @param lights for each comparison, the factor on its flats' paces with which that curve gives the tile's own signal
 * @param darkShare the darks' signal per frame time, divided by the rate
 */
record RampConditions(double rate, Response response, double[] lights, double darkShare) {
    /**
     * The form that the solver works on. Its covariates are the curve's coefficients, the lights and the dark share.
     */
    StatisticsModel.Conditions packed() {
        int size = response.basis().size();
        double[] covariates = Arrays.copyOf(response.coefficients(), size + lights.length + 1);
        System.arraycopy(lights, 0, covariates, size, lights.length);
        covariates[covariates.length - 1] = darkShare;
        return new StatisticsModel.Conditions(rate, covariates);
    }

    /** The inverse of {@link #packed}. */
    static RampConditions unpacked(StatisticsModel.Conditions conditions, CurveBasis basis) {
        double[] covariates = conditions.covariates();
        return new RampConditions(
                conditions.rate(),
                new Response(basis, Arrays.copyOf(covariates, basis.size())),
                Arrays.copyOfRange(covariates, basis.size(), covariates.length - 1),
                covariates[covariates.length - 1]);
    }
}
