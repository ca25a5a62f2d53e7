package org.flatcorr.fit.ramp;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.pooled.LinearStep;
import org.flatcorr.fit.pooled.PooledFit;
import org.flatcorr.fit.pooled.TileSolutions;
import org.flatcorr.fit.response.CurveBasis;
import org.flatcorr.fit.response.CurveLimits;
import org.flatcorr.fit.response.FlatGroup;
import org.flatcorr.fit.response.ResponseFit;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.stats.Vectors;

/**
 * The whole-ramp fit under one kind of response curve. See "Solving" in docs/ramp-fit.md.
 *
 * @param selection the tiles that are left
 * @param tiles each tile's own solution, with its gain at the reset. The covariances are those of the statistics alone.
 * @param doubt the uncertainty of the detector's curve, which all tiles share
 */
record RampSolution(
        TileSelection selection,
        RampCurves curves,
        RampModel model,
        PooledFit fit,
        TileSolutions tiles,
        FitQuality quality,
        CurveDoubt doubt) {
    /** Tiles that do not fit pull the pooled solution, so it is found again without them, up to this many times. */
    private static final int REJECTING_ROUNDS = 2;

    /** The statistics may move the curve this many times. */
    private static final int REFINING_ROUNDS = 3;

    /** Fits the curve and then the statistics, and repeats the latter while tiles are rejected or the curve moves. */
    static RampSolution of(
            RampData data, TileSelection usable, CurveLimits limits, List<HeldValue> held, Workers workers) {
        ResponseFit response = data.response(usable, limits, workers);
        List<RampModel.ComparisonPart> parts = IntStream.range(
                        0, data.plan().comparisons().size())
                .mapToObj(c -> data.part(c, usable, response))
                .toList();
        RampModel model = new RampModel(parts, response.basis(), held);
        List<FlatGroup> compared =
                parts.stream().map(RampModel.ComparisonPart::flats).toList();

        double[] eta = new double[response.modes().size()];
        TileSelection selection = usable;
        for (int round = 0; ; round++) {
            RampCurves curves = new RampCurves(data, usable, response, CurveDoubt.moved(response, eta), compared);
            PooledFit.Observation[] observations = observations(data, selection, curves, workers);
            selection = selection.without(Rejection.NO_SOLUTION, tile -> !rises(observations[tile], response.basis()));
            int[] good = selection.good();
            PooledFit fit = new PooledFit(model, observations, good, workers);
            LinearStep.Answer[] answers = fit.solve(good);
            FitQuality quality = new FitQuality(fit, answers, observations, good, held.size(), Vectors.dot(eta, eta));
            CurveDoubt doubt = new CurveDoubt(curves, eta, fit, quality);

            if (round < REJECTING_ROUNDS) {
                selection = selection.without(
                        Rejection.POOR_FIT,
                        tile -> quality.isOutlier(tile)
                                || !(model.parameters().inverseGain(answers[tile].parameters()) > 0));
            }
            Optional<double[]> better = round < REFINING_ROUNDS ? doubt.better() : Optional.empty();
            if (selection.good().length == good.length && better.isEmpty()) {
                TileSolutions tiles = fit.solutions(
                        good,
                        tile -> model.atReset(
                                answers[tile].parameters(),
                                RampConditions.unpacked(observations[tile].conditions(), response.basis())),
                        quality::scale);
                return new RampSolution(selection, curves, model, fit, tiles, quality, doubt);
            }
            eta = better.orElse(eta);
        }
    }

    /** The solution for the pooled statistics, with its gain as {@link RampModel} has it. */
    double[] point() {
        return fit.point();
    }

    private static PooledFit.Observation[] observations(
            RampData data, TileSelection selection, RampCurves curves, Workers workers) {
        PooledFit.Observation[] observations = new PooledFit.Observation[selection.tiles()];
        int[] good = selection.good();
        workers.forEach(good.length, (i, worker) -> {
            RampConditions conditions = curves.conditions(good[i]);
            observations[good[i]] = new PooledFit.Observation(
                    Vectors.scaled(data.statistics(good[i]), 1 / Math.pow(conditions.rate(), 2)),
                    conditions.packed(),
                    data.samples(good[i]));
        });
        return observations;
    }

    private static boolean rises(PooledFit.Observation observation, CurveBasis basis) {
        return Vectors.allFinite(observation.conditions().covariates())
                && RampConditions.unpacked(observation.conditions(), basis)
                                .response()
                                .slope(0)
                        > 0;
    }
}
