package org.flatcorr.fit.ramp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flatcorr.fit.pooled.Parameter;
import org.flatcorr.fit.pooled.ParameterColumns;
import org.flatcorr.fit.pooled.ParameterSet;
import org.flatcorr.fit.pooled.SharedSolutions;
import org.flatcorr.fit.pooled.VariationTest;
import org.flatcorr.fit.response.LampClock;
import org.flatcorr.fit.response.StepLayout;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.model.Detector;
import org.flatcorr.result.Column;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * The quantities of the whole-ramp fit, for the detector and as maps. Detector-wide values come from the tiles' own
 * solutions. Maps come from the solutions that share what does not vary, but a shared parameter keeps its own map. See
 * "Maps" in docs/ramp-fit.md.
 */
final class RampColumns {
    private final RampData data;
    private final RampSolution solution;
    private final TileSelection selection;
    private final CurveValues curve;
    private final ParameterColumns own;

    RampColumns(RampData data, RampSolution solution, CurveValues curve) {
        this.data = data;
        this.solution = solution;
        this.curve = curve;
        selection = solution.selection();
        own = new ParameterColumns(
                solution.model().parameters(),
                selection,
                solution.tiles(),
                solution.quality().inflation());
    }

    /** The detector-wide parameters, with the gain at the reset. */
    double[] parameters() {
        return own.parameters();
    }

    /** The detector's gain, with the error that it would have if the curve were exact. */
    Estimate gainOfStatistics() {
        return own.of(Parameter.INVERSE_GAIN).detector();
    }

    /** Every column of the fit, with the errors of both the statistics and the curve. */
    List<Column> all(List<VariationTest.Finding> findings, List<HeldValue> held) {
        ParameterSet set = solution.model().parameters();
        Column rate = exact(Quantities.CHARGE_PER_FRAME, tile -> curve.resetRate(StepLayout.BRIGHTEST, tile));
        List<Column> series = IntStream.rangeClosed(2, curve.order())
                .mapToObj(n -> exact(Quantities.nonLinearity(n), tile -> curve.coefficient(tile, n)))
                .toList();
        Column curvature = series.get(0);
        List<Column> wholes = ofParameters(own, rate, curvature);
        List<Column> maps = ofParameters(
                new ParameterColumns(set, selection, SharedSolutions.of(solution.tiles(), set, selection, findings), 1),
                rate,
                curvature);
        List<Quantity> shareable = findings.stream()
                .filter(finding -> finding.constantOver().isPresent())
                .flatMap(finding -> finding.parameter().quantity().stream())
                .toList();

        List<Column> columns = new ArrayList<>(series);
        for (int i = 0; i < wholes.size(); i++) {
            Column map = shareable.contains(wholes.get(i).quantity()) ? wholes.get(i) : maps.get(i);
            columns.add(new Column(map.quantity(), wholes.get(i).detector(), map.values(), map.errors()));
        }
        Map<Quantity, Double> shared = curve.sharedVariances();
        Map<Quantity, Double> ofTile =
                curve.tileVariances(held.stream().anyMatch(value -> value.settles(Parameter.INVERSE_GAIN)));
        double[] scales = selection.map(solution.curves().response()::scale);
        // The shared variance already holds the tiles' noise, averaged over all of them.
        double[] apart = new double[scales.length];
        Arrays.setAll(apart, superPixel -> 1.0 / selection.good(superPixel).length - 1.0 / selection.good().length);
        columns.replaceAll(
                column -> widened(column, shared.get(column.quantity()), ofTile.get(column.quantity()), scales, apart));
        for (HeldValue value : held) {
            columns.replaceAll(column -> column.quantity().equals(value.quantity()) ? constant(value) : column);
        }

        columns.add(selection.column(Quantities.SIGNAL_MAX, curve::signalMax));
        columns.add(selection.column(Quantities.CHI2, solution.quality()::reduced));
        columns.add(rawGain(Quantities.GAIN_RAW, 1));
        columns.add(rawGain(
                Quantities.GAIN_IPC,
                solution.model().detector(parameters(), 1).ipc().squared().at(0, 0)));
        columns.addAll(ofClock(solution.curves().response().clock()));
        return columns;
    }

    /**
     * Those between the charge per frame, the IPC, α′, Σa and the kernel's values, from both the statistics and the
     * curve. The charge per frame stands for the gain in the fitted frames, free of the extrapolation to the reset.
     */
    Correlations correlations() {
        ParameterSet set = solution.model().parameters();
        List<Parameter> listed =
                set.all().stream().filter(one -> one.quantity().isPresent()).toList();
        double[][] covariance = new double[set.size()][set.size()];
        for (Parameter one : listed) {
            double[] row = covariance[set.indexOf(one)];
            listed.forEach(other -> row[set.indexOf(other)] = own.covariance(one, other));
            curve.modes().forEach(mode -> Vectors.addScaled(row, mode.parameters(), set.get(mode.parameters(), one)));
        }
        double[][] gradients = listed.stream().map(this::direction).toArray(double[][]::new);
        return Correlations.of(
                listed.stream()
                        .map(one -> one.equals(Parameter.INVERSE_GAIN)
                                ? Quantities.CHARGE_PER_FRAME
                                : one.quantity().orElseThrow())
                        .toList(),
                Arrays.stream(gradients)
                        .map(gradient -> Vectors.times(gradients, Vectors.times(covariance, gradient)))
                        .toArray(double[][]::new));
    }

    /** The gradient of a parameter's quantity by the parameters, but for a positive factor. */
    private double[] direction(Parameter parameter) {
        ParameterSet set = solution.model().parameters();
        return set.vector(
                switch (parameter.scaling()) {
                    case INVERSE_GAIN -> Map.of(parameter, -1.0);
                    case OVER_GAIN ->
                        Map.of(
                                parameter,
                                1.0,
                                Parameter.INVERSE_GAIN,
                                -set.get(parameters(), parameter) / set.inverseGain(parameters()));
                    case PER_ELECTRON, VARIANCE -> Map.of(parameter, 1.0);
                });
    }

    /** The terms of the mean ramps that follow time, as far as they were fitted. */
    private List<Column> ofClock(LampClock clock) {
        List<Column> columns = new ArrayList<>();
        clock.drift()
                .ifPresent(drift -> columns.add(
                        Column.withoutMap(Quantities.LAMP_DRIFT, drift.times(data.duration() / Detector.PERCENT))));
        clock.trap().ifPresent(trap -> {
            columns.add(
                    Column.withoutMap(Quantities.TRAPPED_CHARGE, trap.share().times(1 / Detector.PERCENT)));
            columns.add(Column.withoutMap(Quantities.TRAP_TIME, trap.time()));
        });
        return columns;
    }

    /** Every parameter that has a quantity, and what follows from them. */
    private List<Column> ofParameters(ParameterColumns derived, Column rate, Column curvature) {
        RampModel model = solution.model();
        List<Column> columns = new ArrayList<>(derived.basics(rate, curvature));
        columns.add(derived.readNoise(RampModel.READ_VARIANCE, derived.of(Parameter.INVERSE_GAIN)));
        columns.addAll(derived.kernel(Quantities.BFE, model.parameters()::kernel));
        columns.addAll(derived.kernel(Quantities.IPNL, p -> model.detector(p, 1).ipnl()));
        columns.add(derived.sumRule());
        for (Parameter parameter : model.parameters().all()) {
            if (parameter
                    .quantity()
                    .filter(quantity -> Column.find(columns, quantity).isEmpty())
                    .isPresent()) {
                columns.add(derived.of(parameter));
            }
        }
        return columns;
    }

    /**
     * Adds the errors from the mean ramps. A tile's noise in DN is taken to be the typical one, so a dim tile's counts
     * for more: in cₙ, by the n-th power of its brightness.
     *
     * @param shared the variance from the detector's curve
     * @param ofTile that from a typical tile's own ramps
     * @param scales each super-pixel's signal over the detector's
     * @param apart the share of {@code ofTile} that each super-pixel has besides
     */
    private Column widened(Column column, double shared, double ofTile, double[] scales, double[] apart) {
        int power = IntStream.rangeClosed(2, Quantities.MAX_ORDER)
                .filter(n -> column.quantity().equals(Quantities.nonLinearity(n)))
                .findFirst()
                .orElse(column.quantity().equals(Quantities.BETA) ? 2 : 1);
        double[] errors = new double[scales.length];
        for (int i = 0; i < errors.length; i++) {
            double brightness = power == 1 ? scales[i] : Math.pow(scales[i], power);
            double ofCurve = shared + ofTile * apart[i] / (brightness * brightness);
            errors[i] = Math.sqrt(column.errors()[i] * column.errors()[i] + ofCurve);
        }
        Estimate whole = column.detector();
        return new Column(
                column.quantity(),
                new Estimate(whole.value(), Math.sqrt(whole.error() * whole.error() + shared)),
                column.values(),
                errors);
    }

    private Column constant(HeldValue held) {
        Column column = exact(held.quantity(), tile -> 0);
        double[] values =
                Arrays.stream(column.values()).map(zero -> zero + held.value()).toArray();
        return new Column(held.quantity(), new Estimate(held.value(), 0), values, column.errors());
    }

    /** Means over tiles, with errors of zero. */
    private Column exact(Quantity quantity, IntToDoubleFunction value) {
        double[] ofTiles = new double[selection.tiles()];
        Arrays.stream(selection.good()).forEach(tile -> ofTiles[tile] = value.applyAsDouble(tile));
        return new Column(
                quantity,
                new Estimate(selection.mean(selection.good(), tile -> ofTiles[tile]), 0),
                selection.map(tile -> ofTiles[tile]),
                selection.map(tile -> 0));
    }

    /** The raw gain (Hirata &amp; Choi 2020, eq. 59) across the range, without read noise; times {@code factor}. */
    private Column rawGain(Quantity quantity, double factor) {
        Column column = selection.column(quantity, data::inverseRawGain);
        Estimate mean = column.detector();
        Arrays.setAll(column.values(), superPixel -> factor / column.values()[superPixel]);
        Estimate gain = new Estimate(factor / mean.value(), factor * mean.error() / (mean.value() * mean.value()));
        return new Column(quantity, gain, column.values(), column.errors());
    }
}
