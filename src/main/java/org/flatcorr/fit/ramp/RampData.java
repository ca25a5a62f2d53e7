package org.flatcorr.fit.ramp;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.curve.TileCurves;
import org.flatcorr.fit.response.CurveLimits;
import org.flatcorr.fit.response.ResponseFit;
import org.flatcorr.fit.response.StepLayout;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.ramp.Comparison;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.ramp.RampMeasurement;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.measure.ramp.RampStatistics;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/** A {@link RampMeasurement} as the fit wants it: each tile's statistics less the darks', and its mean ramps. */
final class RampData {
    /**
     * A tile is left out if its variance per unit of signal is this many robust standard deviations from the median,
     * and also off by the whole of the median.
     */
    private static final double WILD = 8;

    private final RampPlan plan;
    private final List<RampMeasurement.OfTile> tiles;
    private final StepLayout layout;

    /** One for each comparison; none without darks. */
    private final List<DarkCorrection> corrections;

    RampData(RampMeasurement measured) {
        plan = measured.plan();
        tiles = measured.tiles();
        layout = new StepLayout(
                IntStream.range(0, plan.levels().size()).mapToObj(plan::pattern).toList(),
                IntStream.range(0, plan.flats().size()).map(plan::levelOf).toArray());
        corrections = plan.darks().stream()
                .flatMap(darks ->
                        plan.comparisons().stream().map(comparison -> new DarkCorrection(comparison, darks.design())))
                .toList();
    }

    RampPlan plan() {
        return plan;
    }

    StepLayout layout() {
        return layout;
    }

    /**
     * The tiles that were measured, are lit, do not saturate, and are enough like the others not to wreck a pooled fit.
     */
    TileSelection usable(TileSelection.Layout grid) {
        TileSelection selection = TileSelection.of(grid, tile -> flats(tile, 0).usable(), this::rejection);
        for (int level = 0; level < layout.levels(); level++) {
            selection = TileCurves.lit(selection, layout.pattern(level), meanSteps(selection, level));
        }
        selection = selection.without(Rejection.NO_SOLUTION, tile -> !Vectors.allFinite(statistics(tile)));
        Spread spread = Spread.over(selection.good(), this::inverseRawGain);
        double width = Math.max(Math.abs(spread.median()), WILD * spread.sigma());
        return selection.without(Rejection.POOR_FIT, tile -> Math.abs(inverseRawGain(tile) - spread.median()) > width);
    }

    /** Saturation is judged before the count of usable pixels, since it costs many as jumps. */
    private Optional<Rejection> rejection(int tile) {
        return tiles.get(tile)
                .rejection()
                .or(() -> TileCurves.saturates(layout.pattern(0), layout.mean(steps(tile), 0))
                        ? Optional.of(Rejection.SATURATED)
                        : Optional.empty());
    }

    /** The response curves of the selected tiles. */
    ResponseFit response(TileSelection selection, CurveLimits limits, Workers workers) {
        int[] good = selection.good();
        double shotPerDn = Math.abs(selection.mean(good, this::inverseRawGain))
                / selection.mean(good, tile -> flats(tile, 0).usable());
        return new ResponseFit(layout, selection, this::steps, shotPerDn, limits, workers);
    }

    /** The mean steps of a level's flats, for each of the selected tiles. */
    double[][] meanSteps(TileSelection selection, int level) {
        double[][] steps = new double[tiles.size()][];
        Arrays.stream(selection.good()).forEach(tile -> steps[tile] = layout.mean(steps(tile), level));
        return steps;
    }

    /** One flat's steps, as means over the selected tiles. */
    double[] flatSteps(TileSelection selection, int flat) {
        return selection.meanOf(tile -> {
            float[] steps = tiles.get(tile).steps()[flat];
            double[] wide = new double[steps.length];
            Arrays.setAll(wide, j -> steps[j]);
            return wide;
        });
    }

    /** The time from the reset to the last frame of the brightest level. */
    double duration() {
        return plan.sinceReset().time(plan.range().last());
    }

    /** The signal that a level's flats gain over their range, in DN. */
    double levelRise(int tile, int level) {
        return Vectors.sum(layout.mean(steps(tile), level));
    }

    /** The signal that a comparison's flats gain, weighted as its statistics are. */
    double comparisonRise(int tile, int comparison) {
        return Vectors.sum(flats(tile, comparison).steps());
    }

    /** The statistics of all comparisons, less the darks', in DN². */
    double[] statistics(int tile) {
        double[] all = new double[0];
        for (int c = 0; c < plan.comparisons().size(); c++) {
            double[] own = flats(tile, c).values();
            all = Vectors.joined(
                    all,
                    corrections.isEmpty()
                            ? own
                            : corrections.get(c).corrected(own, darks(tile).values()));
        }
        return all;
    }

    /** The number of independent pixel ramps behind a tile's {@link #statistics}. */
    double samples(int tile) {
        double samples = 0;
        for (RampStatistics comparison : tiles.get(tile).comparisons()) {
            samples += comparison.samples();
        }
        return samples;
    }

    /** The darks' signal in DN per frame time; 0 without darks. */
    double darkRate(int tile) {
        return corrections.isEmpty() ? 0 : corrections.get(0).rate(darks(tile).steps());
    }

    /**
     * The first comparison's variance over its mean signal, without read noise: one over the raw gain (Hirata &amp;
     * Choi 2020, eq. 59).
     */
    double inverseRawGain(int tile) {
        double[] steps = flats(tile, 0).steps();
        return plan.comparisons().get(0).design().nestedVariance(flats(tile, 0).values())
                / Vectors.sum(steps, 1, steps.length - 1);
    }

    /** The model's part for one comparison, with the masks and the darks' noise of a typical selected tile. */
    RampModel.ComparisonPart part(int comparison, TileSelection selection, ResponseFit response) {
        int[] good = selection.good();
        Comparison compared = plan.comparisons().get(comparison);
        RampDesign design = compared.design();
        double[][] darkCovariance = new double[design.size()][design.size()];
        if (!corrections.isEmpty()) {
            double[][] perDark = corrections
                    .get(comparison)
                    .covariance(
                            selection.meanOf(tile -> darks(tile).values()),
                            selection.meanOf(tile -> darks(tile).pairs()));
            double ratio = selection.mean(
                    good,
                    tile -> flats(tile, comparison).samples() / darks(tile).samples());
            Arrays.setAll(darkCovariance, i -> Vectors.scaled(perDark[i], ratio));
        }
        return new RampModel.ComparisonPart(
                new ComparisonModel(
                        compared,
                        selection.meanOf(tile -> flats(tile, comparison).pairs()),
                        darkCovariance),
                response.group(
                        design.pattern(),
                        compared.members().stream()
                                .mapToInt(Comparison.Member::flat)
                                .toArray(),
                        compared.members().stream()
                                .mapToDouble(Comparison.Member::slowness)
                                .toArray()),
                selection.mean(good, tile -> flats(tile, comparison).samples() / samples(tile)));
    }

    /** A tile's mean steps of all flats in DN, in the order of the {@link StepLayout}. */
    private double[] steps(int tile) {
        double[] steps = new double[layout.size()];
        int next = 0;
        for (float[] ofFlat : tiles.get(tile).steps()) {
            for (float step : ofFlat) {
                steps[next++] = step;
            }
        }
        return steps;
    }

    private RampStatistics flats(int tile, int comparison) {
        return tiles.get(tile).comparisons().get(comparison);
    }

    private RampStatistics darks(int tile) {
        return tiles.get(tile).darks().orElseThrow();
    }
}
