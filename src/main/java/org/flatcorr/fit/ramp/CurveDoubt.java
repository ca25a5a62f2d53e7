package org.flatcorr.fit.ramp;

import java.util.List;
import java.util.Optional;
import org.flatcorr.fit.pooled.LinearStep;
import org.flatcorr.fit.pooled.PooledFit;
import org.flatcorr.fit.response.Response;
import org.flatcorr.fit.response.ResponseFit;
import org.flatcorr.stats.Cholesky;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * What the uncertainty of the detector's curve does to the fit of the statistics, and what those say of the curve. See
 * "Solving" in docs/ramp-fit.md.
 *
 * <p>The curve may be off by Σ η_k·mode_k. A mode is one of its independent 1σ changes, so each η_k is a unit Gaussian
 * as far as the mean ramps tell. That moves the pooled, whitened residual r by Σ η_k·r_k. So the statistics refine η,
 * as in one update of a Kalman filter: η minimizes samples·|r + Σ η_k·r_k|² + |η|². This is how the shot noise of faint
 * flats pins down the curve's start.
 */
final class CurveDoubt {
    /** Effects are taken from this fraction of a mode, so that they are linear. */
    static final double NUDGE = 0.01;

    /** The curve is moved, and the fit repeated, only if that lowers χ² by more than this. */
    private static final double WORTH_MOVING = 0.25;

    /** One independent change of one standard deviation: of the curve's coefficients, and with it of the parameters. */
    record Mode(double[] curve, double[] parameters) {}

    private final List<double[]> priorModes;
    private final List<LinearStep.Answer> effects;
    private final Cholesky normal;
    /** √samples, and the r_k times that. */
    private final double root;

    private final double[][] residualShifts;
    /** The pooled residual that the best η leaves, times √samples. */
    private final double[] leftOver;

    private final double[] best;
    private final double chiSquaredDrop;

    /** For a fit that was made with the curve moved by {@code eta}. */
    CurveDoubt(RampCurves curves, double[] eta, PooledFit fit, FitQuality quality) {
        priorModes = curves.response().modes();
        effects = fit.effects(
                curves.conditions(curves.detector()).packed(),
                priorModes.stream()
                        .map(mode -> curves.conditions(curves.detector().plus(mode, NUDGE))
                                .packed())
                        .toList());
        root = Math.sqrt(quality.samples());
        residualShifts = effects.stream()
                .map(effect -> Vectors.scaled(effect.residual(), root / NUDGE))
                .toArray(double[][]::new);
        double[][] matrix = new double[residualShifts.length][];
        for (int k = 0; k < residualShifts.length; k++) {
            matrix[k] = Vectors.times(residualShifts, residualShifts[k]);
            matrix[k][k] += 1;
        }
        normal = new Cholesky(matrix);
        double[] downhill = Vectors.scaled(Vectors.times(residualShifts, quality.meanResidual()), -root);
        Vectors.addScaled(downhill, eta, -1);
        best = normal.solve(downhill);
        chiSquaredDrop = Vectors.dot(best, downhill);
        leftOver = Vectors.scaled(quality.meanResidual(), root);
        for (int k = 0; k < best.length; k++) {
            Vectors.addScaled(leftOver, residualShifts[k], best[k]);
        }
        Vectors.addScaled(best, eta, 1);
    }

    /** The curve that the mean ramps gave, moved by η. */
    static Response moved(ResponseFit response, double[] eta) {
        return response.curve().plus(combination(response.modes(), eta), 1);
    }

    /** The best η, if it is worth fitting again with it. */
    Optional<double[]> better() {
        return chiSquaredDrop > WORTH_MOVING ? Optional.of(best) : Optional.empty();
    }

    /** The uncertainty that is left when the statistics have had their say. */
    List<Mode> modes() {
        List<double[]> shifts = effects.stream()
                .map(effect -> Vectors.scaled(effect.parameters(), 1 / NUDGE))
                .toList();
        return normal.inverseModes().stream()
                .map(mix -> new Mode(combination(priorModes, mix), combination(shifts, mix)))
                .toList();
    }

    /**
     * How much there is in the pooled statistics of a pattern that the model lacks. The error allows for the part that
     * the curve could imitate.
     *
     * @param residual what the parameters cannot take up of one unit of the pattern, whitened
     */
    Estimate amplitude(double[] residual) {
        double[] pattern = Vectors.scaled(residual, root);
        double[] imitated = normal.whiten(Vectors.times(residualShifts, pattern));
        double precision = Vectors.dot(pattern, pattern) - Vectors.dot(imitated, imitated);
        return new Estimate(Vectors.dot(pattern, leftOver) / precision, 1 / Math.sqrt(precision));
    }

    private static double[] combination(List<double[]> vectors, double[] factors) {
        double[] sum = new double[vectors.get(0).length];
        for (int k = 0; k < factors.length; k++) {
            Vectors.addScaled(sum, vectors.get(k), factors[k]);
        }
        return sum;
    }
}
