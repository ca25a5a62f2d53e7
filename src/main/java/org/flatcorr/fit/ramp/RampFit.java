package org.flatcorr.fit.ramp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.FitOutcome;
import org.flatcorr.fit.FittedState;
import org.flatcorr.fit.curve.CurveChoice;
import org.flatcorr.fit.curve.CurveFitter;
import org.flatcorr.fit.curve.RampCurve;
import org.flatcorr.fit.curve.TileCurves;
import org.flatcorr.fit.pooled.LinearStep;
import org.flatcorr.fit.pooled.ParameterColumns;
import org.flatcorr.fit.pooled.PooledFit;
import org.flatcorr.fit.pooled.StatisticsModel;
import org.flatcorr.fit.pooled.TileSolutions;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.ramp.RampMeasurement;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.measure.ramp.RampStatistics;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.model.Detector;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.result.Column;
import org.flatcorr.result.Quantities;
import org.flatcorr.result.Quantity;
import org.flatcorr.result.Verdicts;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/** The whole-ramp fit: gain, IPC, NL-IPC, Σa and the BFE kernel at once, from the statistics of a {@link RampDesign}. */
public final class RampFit {

    private final RampPlan plan;
    private final RampMeasurement measured;
    private TileSelection selection;
    private final Optional<DarkCorrection> darks;
    private final double[][] steps;
    private final CurveFitter fitter;
    private TileCurves curves;
    private final PooledFit.Sample[] samples;

    private RampFit(RampMeasurement measured, Optional<Integer> order, TileSelection.Layout layout) {
        plan = measured.plan();
        this.measured = measured;

        darks = plan.darks().map(d -> new DarkCorrection(plan.flats(), d.design()));
        selection = TileSelection.of(
                layout,
                tile -> flat(tile).usable(),
                tile -> flat(tile)
                        .rejection()
                        .or(() -> darks.flatMap(d -> dark(tile).rejection())));
        steps = perTile(measured.flats(), RampStatistics::steps);
        ReadPattern pattern = plan.flats().pattern();
        selection = TileCurves.lit(selection, pattern, steps);
        fitter = curveChoice().best(order);
        curves = TileCurves.fit(selection, fitter, steps);
        selection = curves.selection();
        samples = new PooledFit.Sample[selection.tiles()];
        for (int tile : selection.good()) {
            samples[tile] = sample(tile);
        }
        selection = selection.without(Rejection.NO_SOLUTION, tile -> !Vectors.allFinite(samples[tile].statistics()));
    }

    /** Fits the tiles, and rejects in {@code selection} those that fail. Without an {@code order}, the data choose it. */
    public static FitOutcome run(
            RampMeasurement measured, Optional<Integer> order, TileSelection.Layout layout, Workers workers) {
        return new RampFit(measured, order, layout).solve(workers);
    }

    private FitOutcome solve(Workers workers) {
        rejectWildTiles();
        RampModel model = model();
        // Tiles that do not fit pull the pooled solution, so it is found again without them.
        for (int round = 0; ; round++) {
            int[] good = selection.good();
            PooledFit fit = new PooledFit(model, samples, good, workers);
            LinearStep.Answer[] answers = fit.solve(good);
            FitQuality quality = new FitQuality(fit, answers, samples, good);
            if (round < 2) {
                selection = selection.without(
                        Rejection.POOR_FIT,
                        tile -> quality.isOutlier(tile)
                                || !(model.parameters().inverseGain(answers[tile].parameters()) > 0));
            }
            if (selection.good().length == good.length) {
                curves = curves.over(selection);
                return outcome(model, solutions(fit, answers, quality), quality);
            }
        }
    }

    /** A tile whose variance per unit of signal is nothing like the others' could wreck the first pooled fit. */
    private void rejectWildTiles() {
        double[] ratios = Arrays.stream(selection.good())
                .mapToDouble(this::inverseRawGain)
                .toArray();
        double typical = Spread.of(ratios).median();
        double width = Math.max(Math.abs(typical), 8 * Spread.of(ratios).sigma());
        selection = selection.without(Rejection.POOR_FIT, tile -> Math.abs(inverseRawGain(tile) - typical) > width);
    }

    private FitOutcome outcome(RampModel model, TileSolutions solutions, FitQuality quality) {
        ParameterColumns derived = new ParameterColumns(model.parameters(), selection, solutions, quality.inflation());
        double level = curves.pooled().level();
        Detector detector = model.detector(derived.parameters(), level);
        double samplesPerTile =
                selection.mean(selection.good(), tile -> flat(tile).samples());
        double pixelsPerTile =
                selection.mean(selection.good(), tile -> flat(tile).usable());
        double shot = level / detector.gain() / (samplesPerTile + pixelsPerTile);
        Column meanLevel = new Column(
                Quantities.CHARGE_PER_FRAME,
                new Estimate(selection.mean(selection.good(), tile -> flat(tile).meanLevel()), 0),
                selection.map(tile -> flat(tile).meanLevel()),
                new double[selection.superPixels()]);
        List<Column> columns = new ArrayList<>(derived.basics(
                derived.product(Quantities.CHARGE_PER_FRAME, curves.column(1, shot), meanLevel, 1),
                curves.column(2, shot)));
        columns.add(derived.readNoise(RampModel.READ_VARIANCE, columns.get(0)));
        Stream.of(RampModel.NLIPC_H, RampModel.NLIPC_V, RampModel.SUM_A)
                .map(derived::of)
                .forEach(columns::add);
        columns.addAll(derived.kernel(Quantities.BFE, model.parameters()::kernel));
        columns.addAll(
                derived.kernel(Quantities.IPNL, p -> model.detector(p, level).ipnl()));
        columns.addAll(curves.polynomial(shot));
        columns.add(selection.column(Quantities.CHI2, quality::reduced));
        columns.add(rawGain(Quantities.GAIN_RAW, 1));
        columns.add(rawGain(Quantities.GAIN_IPC, detector.ipc().squared().at(0, 0)));
        List<String> warnings = new ArrayList<>(quality.warnings());
        warnings.addAll(curveChoice().warnings(fitter));
        return new FitOutcome(
                selection,
                columns,
                Optional.of(Verdicts.ofRampFit(
                        quantity -> Column.find(columns, quantity).orElseThrow().detector())),
                List.of(
                        quality.goodness(),
                        curves.meanRamp(plan.range().first(), plan.flats().pattern(), steps, 0)),
                fitter.order(),
                warnings,
                FittedState.pooled(detector, curves, mechanism -> FittedState.recast(detector, mechanism)));
    }

    private CurveChoice curveChoice() {
        ReadPattern pattern = plan.flats().pattern();
        double[] mean = selection.mean(steps);
        double rate = Arrays.stream(mean).sum() / (pattern.time(mean.length + 1) - pattern.time(1));
        double samples = Arrays.stream(selection.good())
                .mapToDouble(tile -> flat(tile).samples() + flat(tile).usable())
                .sum();
        return new CurveChoice(
                pattern, mean, Math.abs(rate * selection.mean(selection.good(), this::inverseRawGain)) / samples);
    }

    private TileSolutions solutions(PooledFit fit, LinearStep.Answer[] answers, FitQuality quality) {
        // The doubt about the mean ramp, as from an unsteady lamp or bias, is common to all tiles.
        double[][] common = new double[RampModel.PARAMETERS.size()][RampModel.PARAMETERS.size()];
        RampCurve pooled = curves.pooled();
        for (RampCurve moved : curveChoice().deviations(fitter)) {
            double[] shift = fit.shift(pooled, moved);
            for (int i = 0; i < shift.length; i++) {
                Vectors.addScaled(common[i], shift, shift[i]);
            }
        }
        List<double[][]> covariances = new ArrayList<>(fit.covariances());
        covariances.add(common);
        int tiles = selection.tiles();
        TileSolutions solutions = new TileSolutions(
                new double[tiles][], new double[tiles], covariances, new int[tiles], new double[tiles]);
        for (int tile : selection.good()) {
            solutions.parameters()[tile] = answers[tile].parameters();
            solutions.weights()[tile] = fit.weight(tile);
            solutions.covarianceOf()[tile] = fit.classOf(tile);
            solutions.covarianceScale()[tile] = quality.scale(tile) / samples[tile].samples();
        }
        return solutions;
    }

    /** The mean signal over its variance, without read noise, across the range; times {@code factor}. */
    private Column rawGain(Quantity quantity, double factor) {
        double[] inverse = new double[selection.tiles()];
        Arrays.stream(selection.good()).forEach(tile -> inverse[tile] = inverseRawGain(tile));
        Column column = selection.column(quantity, tile -> inverse[tile]);
        Estimate mean = column.detector();
        Arrays.setAll(column.values(), superPixel -> factor / column.values()[superPixel]);
        Estimate gain = new Estimate(factor / mean.value(), factor * mean.error() / (mean.value() * mean.value()));
        return new Column(quantity, gain, column.values(), column.errors());
    }

    private double inverseRawGain(int tile) {
        double variance = 0;
        for (RampDesign.Group group : plan.flats().groups()) {
            variance += group.kind() == RampDesign.GroupKind.NESTED ? flat(tile).values()[group.offset()] : 0;
        }
        return variance / Arrays.stream(steps[tile], 1, steps[tile].length - 1).sum();
    }

    private PooledFit.Sample sample(int tile) {
        RampCurve curve = curves.of(tile);
        double[] values = darks.map(
                        d -> d.corrected(flat(tile).values(), dark(tile).values()))
                .orElse(flat(tile).values());
        double[] covariates = Arrays.copyOf(curve.shape(), curve.order());
        covariates[curve.order() - 1] =
                darks.map(d -> d.rate(dark(tile).steps()) / curve.level()).orElse(0.0);
        return new PooledFit.Sample(
                Vectors.scaled(values, 1 / (curve.level() * curve.level())),
                new StatisticsModel.Conditions(curve.level(), covariates),
                flat(tile).samples());
    }

    private RampModel model() {
        int size = plan.flats().size();
        double[][] darkCovariance = new double[size][size];
        darks.ifPresent(correction -> {
            double[][] perDark = correction.covariance(
                    selection.mean(perTile(measured.darks(), RampStatistics::values)),
                    selection.mean(perTile(measured.darks(), RampStatistics::pairs)));
            double ratio = selection.mean(
                    selection.good(), tile -> flat(tile).samples() / dark(tile).samples());
            Arrays.setAll(darkCovariance, i -> Vectors.scaled(perDark[i], ratio));
        });
        return new RampModel(
                plan.flats(),
                fitter.order(),
                selection.mean(perTile(measured.flats(), RampStatistics::pairs)),
                darkCovariance);
    }

    private static double[][] perTile(List<RampStatistics> tiles, Function<RampStatistics, double[]> part) {
        return tiles.stream().map(part).toArray(double[][]::new);
    }

    private RampStatistics flat(int tile) {
        return measured.flats().get(tile);
    }

    private RampStatistics dark(int tile) {
        return measured.darks().get(tile);
    }
}
