package org.flatcorr.fit.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.FittedState;
import org.flatcorr.fit.curve.TileCurves;
import org.flatcorr.fit.pooled.LinearStep;
import org.flatcorr.fit.pooled.ParameterColumns;
import org.flatcorr.fit.pooled.Parameters;
import org.flatcorr.fit.pooled.PooledFit;
import org.flatcorr.fit.pooled.TileSolutions;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.result.Column;
import org.flatcorr.result.Quantities;
import org.flatcorr.stats.Gaussian;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/** The advanced characterization and Method 1, matched to the all-order model in one pooled fit. */
final class AllOrderFit {
    /** A tile whose variance per unit of signal is this many robust deviations from the rest is left out. */
    private static final double WILD = 10;

    private final PaperSettings settings;
    private final TileSelection census;
    private final TileCurves curves;
    private final Workers workers;
    private final AdvancedModel model;
    private final PooledFit.Sample[] samples;
    private final ParameterColumns derived;

    AllOrderFit(
            List<PaperStatistics> tiles,
            PaperSettings settings,
            TileSelection census,
            TileCurves curves,
            Workers workers) {
        this.settings = settings;
        this.census = census;
        this.curves = curves;
        this.workers = workers;
        model = new AdvancedModel(settings, settings.advanced().orElseThrow().mechanism());
        double quantileBias =
                Gaussian.quantileVarianceBias(settings.estimators().quantile());
        samples = new PooledFit.Sample[tiles.size()];
        for (int tile : census.good()) {
            samples[tile] = model.sample(tiles.get(tile), curves.of(tile), quantileBias);
        }
        census.rejectIf(Rejection.NO_SOLUTION, tile -> !Vectors.allFinite(samples[tile].statistics()));
        IntToDoubleFunction ratio =
                tile -> samples[tile].statistics()[0] * curves.of(tile).level();
        Spread spread =
                Spread.of(Arrays.stream(census.good()).mapToDouble(ratio).toArray());
        double width = Math.max(Math.abs(spread.median()), WILD * spread.sigma());
        census.rejectIf(Rejection.POOR_FIT, tile -> Math.abs(ratio.applyAsDouble(tile) - spread.median()) > width);
        PooledFit fit = new PooledFit(model, samples, census.good(), workers);
        LinearStep.Answer[] answers = fit.solve(census.good());
        census.rejectIf(Rejection.NO_SOLUTION, tile -> !(answers[tile].parameters()[Parameters.INVERSE_GAIN] > 0));
        derived = new ParameterColumns(census, solutions(fit, answers), 1);
    }

    double gain() {
        return 1 / derived.parameters()[Parameters.INVERSE_GAIN];
    }

    /** The columns; {@code shot} is as in {@link TileCurves#column}. */
    List<Column> columns(double shot) {
        List<Column> columns = new ArrayList<>(derived.basics(curves.column(1, shot), curves.column(2, shot)));
        columns.addAll(derived.kernel(Quantities.IPNL, p -> model.detector(p, 1).ipnl()));
        return columns;
    }

    /** Each hypothesis gets its own fit of the pooled statistics, since the gain depends on it. */
    FittedState basis() {
        double level = curves.pooled().level();
        return FittedState.pooled(model.detector(derived.parameters(), level), curves, mechanism -> {
            AdvancedModel other = new AdvancedModel(settings, mechanism);
            return other.assumed(new PooledFit(other, samples, census.good(), workers).point(), level);
        });
    }

    /** The covariance comes from differences between successive tiles, which smooth variations hardly enter. */
    private TileSolutions solutions(PooledFit fit, LinearStep.Answer[] answers) {
        int[] good = census.good();
        int tiles = census.tiles();
        double[][] covariance = new double[Parameters.ADVANCED][Parameters.ADVANCED];
        TileSolutions solutions = new TileSolutions(
                new double[tiles][],
                new double[tiles],
                List.of(covariance, new double[Parameters.ADVANCED][Parameters.ADVANCED]),
                new int[tiles],
                new double[tiles]);
        for (int k = 0; k < good.length; k++) {
            int tile = good[k];
            solutions.parameters()[tile] = answers[tile].parameters();
            solutions.weights()[tile] = fit.weight(tile);
            solutions.covarianceScale()[tile] = good.length < 2 ? Double.NaN : 1 / samples[tile].samples();
            if (k > 0) {
                double[] change = answers[tile].parameters().clone();
                Vectors.addScaled(change, answers[good[k - 1]].parameters(), -1);
                double scale = solutions.covarianceScale()[tile] + solutions.covarianceScale()[good[k - 1]];
                for (int i = 0; i < change.length; i++) {
                    Vectors.addScaled(covariance[i], change, change[i] / (scale * (good.length - 1)));
                }
            }
        }
        return solutions;
    }
}
