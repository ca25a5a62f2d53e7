package org.flatcorr.fit.paper;

import java.util.function.Function;
import org.flatcorr.model.time.FrameInterval;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.FittedState;
import org.flatcorr.fit.curve.TileCurves;
import org.flatcorr.fit.pooled.LinearStep;
import org.flatcorr.fit.pooled.ParameterColumns;
import org.flatcorr.fit.pooled.PooledFit;
import org.flatcorr.fit.pooled.TileSolutions;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.result.Column;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.stats.Gaussian;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/**
 * The advanced characterization and Method 1 without their first-order bias. The statistics are those of Hirata &amp;
 * Choi 2020 (eqs. 75, 77 and 78), but the {@link AdvancedModel} takes the place of eqs. 71–72 and 80–82.
 *
 * <p>The model is fitted once, to the statistics pooled over the tiles, and each tile then takes one linear step from
 * there. The errors come from the scatter between the tiles, and are NaN if there is only one.
 */
final class AllOrderFit {
    /**
     * A tile is left out if its variance per unit of signal is this many robust standard deviations from the median,
     * and also off by the whole of the median. Noise never does that, and one such tile would spoil the pooled fit.
     */
    private static final double WILD = 10;

    private final PaperSettings settings;
    private final TileSelection selection;
    private final TileCurves curves;
    private final Workers workers;
    private final AdvancedModel model;

    /** By tile; null for a tile that was rejected before. */
    private final PooledFit.Observation[] observations;

    private final ParameterColumns derived;

    AllOrderFit(List<PaperStatistics> tiles, PaperSettings settings, TileCurves allCurves, Workers workers) {
        this.settings = settings;
        this.workers = workers;
        model = new AdvancedModel(settings, settings.advanced().orElseThrow().mechanism());
        double quantileBias =
                Gaussian.quantileVarianceBias(settings.estimators().quantile());
        observations = new PooledFit.Observation[tiles.size()];
        for (int tile : allCurves.selection().good()) {
            observations[tile] = model.observation(tiles.get(tile), allCurves.of(tile), quantileBias);
        }
        TileSelection tame = withoutWild(allCurves
                .selection()
                .without(Rejection.NO_SOLUTION, tile -> !Vectors.allFinite(observations[tile].statistics())));
        PooledFit fit = new PooledFit(model, observations, tame.good(), workers);
        LinearStep.Answer[] answers = fit.solve(tame.good());
        selection = tame.without(
                Rejection.NO_SOLUTION, tile -> !(model.parameters().inverseGain(answers[tile].parameters()) > 0));
        curves = allCurves.over(selection);
        derived = new ParameterColumns(model.parameters(), selection, solutions(fit, answers), 1);
    }

    /** The tiles that the fit could use. */
    TileSelection selection() {
        return selection;
    }

    private TileSelection withoutWild(TileSelection all) {
        IntToDoubleFunction ratio = tile -> AdvancedModel.variancePerSignal(observations[tile]);
        Spread spread = Spread.of(Arrays.stream(all.good()).mapToDouble(ratio).toArray());
        double width = Math.max(Math.abs(spread.median()), WILD * spread.sigma());
        return all.without(Rejection.POOR_FIT, tile -> Math.abs(ratio.applyAsDouble(tile) - spread.median()) > width);
    }

    /** The detector's gain in e/DN. */
    double gain() {
        return 1 / model.parameters().inverseGain(derived.parameters());
    }

    /** The columns; {@code shot} is as in {@link TileCurves#column}. */
    List<Column> columns(double shot) {
        List<Column> columns = new ArrayList<>(derived.basics(curves.column(1, shot), curves.column(2, shot)));
        columns.addAll(derived.kernel(Quantities.IPNL, p -> model.detector(p, 1).ipnl()));
        return columns;
    }

    /** What the detector-wide solution predicts for any of the sliding intervals. */
    Function<List<FrameInterval>, SlidStatistics> along() {
        return model.along(derived.parameters(), curves.pooled());
    }

    /**
     * What Methods 2 and 3 need. Each hypothesis gets its own fit of the pooled statistics, since the gain depends on
     * it.
     */
    FittedState state() {
        double rate = curves.pooled().rate();
        return FittedState.pooled(model.detector(derived.parameters(), rate), curves, mechanism -> {
            AdvancedModel other = new AdvancedModel(settings, mechanism);
            return other.assumed(new PooledFit(other, observations, selection.good(), workers).point(), rate);
        });
    }

    /**
     * The tiles' solutions with their covariance, which is one matrix over a tile's number of pixels. That matrix comes
     * from the differences between successive tiles (von Neumann's estimator), which smooth variations hardly enter.
     */
    private TileSolutions solutions(PooledFit fit, LinearStep.Answer[] answers) {
        int[] good = selection.good();
        int tiles = selection.tiles();
        int size = model.parameters().size();
        double[][] covariance = new double[size][size];
        TileSolutions solutions = new TileSolutions(
                new double[tiles][],
                new double[tiles],
                List.of(covariance, new double[size][size]),
                new int[tiles],
                new double[tiles]);
        for (int k = 0; k < good.length; k++) {
            int tile = good[k];
            solutions.parameters()[tile] = answers[tile].parameters();
            solutions.weights()[tile] = fit.weight(tile);
            solutions.covarianceScale()[tile] = good.length < 2 ? Double.NaN : 1 / observations[tile].samples();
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
