package org.flatcorr.fit.mechanism;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flatcorr.fit.FitOutcome;
import org.flatcorr.fit.FittedState;
import org.flatcorr.fit.curve.CurveFitter;
import org.flatcorr.fit.curve.RampCurve;
import org.flatcorr.fit.paper.LeadingOrder;
import org.flatcorr.fit.paper.PaperFit;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.measure.paper.WantedIntervals;
import org.flatcorr.measure.tile.MaskOptions;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.AllOrderModel;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionException;
import org.flatcorr.result.Column;
import org.flatcorr.result.Quantities;
import org.flatcorr.result.Quantity;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.SlopeSeries;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Gaussian;
import org.flatcorr.stats.Vectors;

/**
 * Methods 2a, 2b and 3 of Hirata &amp; Choi 2020. The points of a test share data, so a slope is fitted in each tile, and
 * its error comes from their scatter.
 */
public final class SlopeFit {
    private static final int SYSTEMATIC_ORDER = 5;

    /** The tests, and the maps of their slopes and of what follows from those. */
    public record Findings(MechanismSlopes outcome, List<Column> columns, List<String> warnings) {}

    private final List<PaperStatistics> tiles;
    private final SlopeSettings settings;
    private final FitOutcome fit;
    private final TileSelection selection;
    private final FittedState.Local[] local;
    private final double charge;
    private final double gain;
    private final Map<Mechanism, AllOrderModel> models = new EnumMap<>(Mechanism.class);

    private SlopeFit(List<PaperStatistics> tiles, SlopeSettings settings, FitOutcome fit) {
        this.tiles = tiles;
        this.settings = settings;
        this.fit = fit;
        selection = fit.selection();
        local = new FittedState.Local[tiles.size()];
        Arrays.stream(selection.good())
                .forEach(tile -> local[tile] = fit.basis().local.apply(tile));
        charge = selection.mean(selection.good(), tile -> local[tile].charge());
        gain = result(Quantities.GAIN).value();
    }

    public static Findings run(List<PaperStatistics> tiles, SlopeSettings settings, FitOutcome fit) {
        return new SlopeFit(tiles, settings, fit).run();
    }

    private Findings run() {
        if (Arrays.stream(selection.good())
                .allMatch(tile -> tiles.get(tile).rejection().isPresent())) {
            throw new OptionException(
                    MaskOptions.SPREAD,
                    "No super-pixel has enough usable pixels for the three tests. Check that their"
                            + " frames are not saturated, or raise --spread.");
        }
        List<SlopeSeries> series = new ArrayList<>();
        List<Column> columns = new ArrayList<>();
        Map<SlopeMethod, double[]> slopes = new EnumMap<>(SlopeMethod.class);
        for (SlopeMethod method : SlopeMethod.values()) {
            List<SlopeSettings.Triplet> points = method.points(settings);
            double[] times =
                    points.stream().mapToDouble(t -> method.time(t, settings)).toArray();
            double[][] values = measure(method, points);
            double[] own = new double[tiles.size()];
            for (int tile : selection.good()) {
                own[tile] = slope(times, values[tile]) / local[tile].charge() / Detector.PPM;
            }
            slopes.put(method, own);
            Column column = selection.column(method.quantity, tile -> own[tile]);
            columns.add(column);
            series.add(new SlopeSeries(
                    method.quantity,
                    method.xLabel,
                    method.yLabel,
                    IntStream.range(0, times.length)
                            .mapToObj(i ->
                                    new SlopeSeries.Point(charge * times[i], selection.estimate(t -> values[t][i])))
                            .toList(),
                    column.detector(),
                    Arrays.stream(Mechanism.values())
                            .map(m -> predict(method, m, times))
                            .toList(),
                    systematic(method)));
        }
        double[] a = slopes.get(SlopeMethod.DURATION);
        double[] b = slopes.get(SlopeMethod.START);
        double[] c = slopes.get(SlopeMethod.NEIGHBOUR);
        IntToDoubleFunction beta = tile -> local[tile].beta() / Detector.PPM;
        columns.add(selection.column(Quantities.M2_A00, t -> 3 * beta.applyAsDouble(t) - a[t]));
        columns.add(selection.column(Quantities.M2_BETA, t -> b[t] / 2));
        columns.add(selection.column(Quantities.M2_SUM_A, t -> b[t] - 2 * beta.applyAsDouble(t)));
        columns.add(selection.column(Quantities.M3_IPNL, t -> c[t] + 8 * local[t].alpha() * beta.applyAsDouble(t)));
        return new Findings(
                MechanismSlopes.of(series, settings.order()),
                columns,
                PaperFit.fewTiles(selection).stream().toList());
    }

    /** Each tile's points; NaN where it has none. */
    private double[][] measure(SlopeMethod method, List<SlopeSettings.Triplet> points) {
        boolean exact = settings.order() == Order.ALL_ORDER;
        double quantileBias = exact ? Gaussian.quantileVarianceBias(settings.quantile()) : 0;
        double[][] values = new double[tiles.size()][points.size()];
        for (int tile : selection.good()) {
            PaperStatistics s = tiles.get(tile);
            for (int i = 0; i < points.size(); i++) {
                SlopeSettings.Triplet t = points.get(i);
                if (s.rejection().isPresent()) {
                    values[tile][i] = Double.NaN;
                } else if (method == SlopeMethod.NEIGHBOUR) {
                    PaperStatistics.Neighbours n = s.neighbours(t.a(), t.d());
                    values[tile][i] = ((n.horizontal() + n.vertical()) / 2 + (exact ? n.meanLoss() : 0))
                            * (local[tile].gain() * local[tile].gain() / (local[tile].charge() * (t.d() - t.a())));
                } else {
                    values[tile][i] =
                            1 / (LeadingOrder.rawGain(s, t.a(), t.b(), t.d()) * (1 + quantileBias / s.usable()));
                }
            }
        }
        if (method != SlopeMethod.NEIGHBOUR) {
            // The logarithm of a noisy number is biased, so the all-order tests take it to first order about the mean.
            double[] mean = selection.mean(values);
            for (int tile : selection.good()) {
                double[] own = values[tile];
                Arrays.setAll(own, i -> exact ? 1 - own[i] / mean[i] - Math.log(mean[i]) : -Math.log(own[i]));
            }
        }
        return values;
    }

    private SlopeSeries.Prediction predict(SlopeMethod method, Mechanism mechanism, double[] times) {
        Estimate first = method.firstOrder(mechanism, this::result);
        if (settings.order() == Order.LEADING) {
            return new SlopeSeries.Prediction(mechanism, first);
        }
        RampCurve curve = fit.basis().curve;
        AllOrderModel model = models.computeIfAbsent(
                mechanism, m -> curve.model(fit.basis().hypothesis.apply(m), settings.sinceReset()));
        double slope = slope(times, expected(method, curve, model)) / charge / Detector.PPM;
        return new SlopeSeries.Prediction(mechanism, new Estimate(slope, first.error()));
    }

    /** The paper's "sys nl": how far Poisson noise on a fifth-order ramp moves the points from a quadratic one's. */
    private double systematic(SlopeMethod method) {
        FrameRange range = settings.range();
        double[][] steps = WantedIntervals.steps(tiles, range.first(), range.last());
        for (int tile = 0; tile < steps.length; tile++) {
            if (tiles.get(tile).rejection().isPresent()) {
                Arrays.fill(steps[tile], Double.NaN);
            }
        }
        double[] mean = selection.mean(steps);
        double[] shift = poisson(method, mean, Math.min(SYSTEMATIC_ORDER, mean.length));
        Vectors.addScaled(shift, poisson(method, mean, 2), -1);
        DoubleSummaryStatistics extremes = Arrays.stream(shift).summaryStatistics();
        return extremes.getMax() - extremes.getMin();
    }

    private double[] poisson(SlopeMethod method, double[] steps, int order) {
        ReadPattern pattern = settings.sinceReset().slice(settings.range());
        RampCurve curve = new CurveFitter(pattern, order, CurveFitter.Noise.LEVELS).fit(steps);
        double alpha = result(Quantities.ALPHA).value() * Detector.PERCENT;
        Detector plain = new Detector(gain, charge, new Ipc(alpha, alpha, 0), Kernel.ZERO, Kernel.ZERO, 0, List.of());
        return expected(method, curve, curve.model(plain, settings.sinceReset()));
    }

    private double[] expected(SlopeMethod method, RampCurve curve, AllOrderModel model) {
        return method.points(settings).stream()
                .mapToDouble(t -> method.expected(t, curve, model, settings, gain * gain / charge))
                .toArray();
    }

    private Estimate result(Quantity quantity) {
        return Column.find(fit.columns(), quantity).orElseThrow().detector();
    }

    private static double slope(double[] x, double[] y) {
        SimpleRegression line = new SimpleRegression();
        for (int i = 0; i < x.length; i++) {
            line.addData(x[i], y[i]);
        }
        return line.getSlope();
    }
}
