package org.flatcorr.fit.mechanism;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flatcorr.fit.FitOutcome;
import org.flatcorr.fit.FittedState;
import org.flatcorr.fit.curve.CurveFitter;
import org.flatcorr.fit.curve.MeanSignal;
import org.flatcorr.fit.curve.RampCurve;
import org.flatcorr.fit.paper.PaperFit;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.paper.Neighbours;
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
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.SlopeSeries;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Gaussian;
import org.flatcorr.stats.Vectors;

/**
 * Methods 2a, 2b and 3 of Hirata &amp; Choi 2020 (eqs. 83–90). The BFE and NL-IPC give the same non-overlapping
 * correlation, but change the equal-interval statistics differently along the ramp. Each {@link SlopeMethod} measures
 * such a slope, and sets beside it what each mechanism predicts from the kernel of an earlier fit.
 *
 * <p>The points of a test share data, so a slope is fitted in each tile, and its error comes from their scatter.
 */
public final class SlopeFit {
    /** The order of the polynomial behind the paper's "sys nl", in the text after its eq. 84. */
    private static final int SYSTEMATIC_ORDER = 5;

    /** The tests, and the maps of their slopes and of what follows from those. */
    public record Findings(MechanismSlopes outcome, List<Column> columns, List<String> warnings) {}

    private final List<PaperStatistics> tiles;
    private final SlopeSettings settings;
    private final FitOutcome fit;
    private final TileSelection selection;
    private final FittedState.Local[] local;

    /** The detector's charge per frame in e, and its gain in e/DN. */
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
                .forEach(tile -> local[tile] = fit.state().local.apply(tile));
        charge = selection.mean(selection.good(), tile -> local[tile].charge());
        gain = result(Quantities.GAIN).value();
    }

    /** Runs the three tests on the tiles that {@code fit} kept. It may be any of the fits, the ramp fit included. */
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
            double[] times = method.times(settings);
            double[][] ordinates = method == SlopeMethod.NEIGHBOUR ? scaledCorrelations() : logRawGains(method);
            double[] slope = new double[tiles.size()];
            for (int tile : selection.good()) {
                slope[tile] = slope(times, ordinates[tile]) / local[tile].charge() / Detector.PPM;
            }
            slopes.put(method, slope);
            Column column = selection.column(method.quantity, tile -> slope[tile]);
            columns.add(column);
            series.add(series(method, ordinates, column.detector()));
        }
        columns.addAll(derivedColumns(slopes));
        return new Findings(
                MechanismSlopes.of(series, settings.order()),
                columns,
                PaperFit.fewTiles(selection).stream().toList());
    }

    /** A test's points averaged over the tiles, its slope, and the slope that each mechanism predicts. */
    private SlopeSeries series(SlopeMethod method, double[][] ordinates, Estimate slope) {
        double[] times = method.times(settings);
        return new SlopeSeries(
                method.quantity,
                method.xLabel,
                method.yLabel,
                IntStream.range(0, times.length)
                        .mapToObj(
                                i -> new SlopeSeries.Point(charge * times[i], selection.estimate(t -> ordinates[t][i])))
                        .toList(),
                slope,
                Arrays.stream(Mechanism.values())
                        .map(mechanism -> predict(method, mechanism, times))
                        .toList(),
                systematic(method));
    }

    /**
     * What the paper derives from the slopes, in ppm/e: â(0,0) = 3β_r − C₁ (eq. 85), β = C₁′/2 and Σa = C₁′ − 2β_r
     * (eq. 87 without NL-IPC), and the nearest neighbours' kernel C₁″ + 8α·β_r (eq. 90).
     */
    private List<Column> derivedColumns(Map<SlopeMethod, double[]> slopes) {
        double[] duration = slopes.get(SlopeMethod.DURATION);
        double[] start = slopes.get(SlopeMethod.START);
        double[] neighbour = slopes.get(SlopeMethod.NEIGHBOUR);
        IntToDoubleFunction beta = tile -> local[tile].beta() / Detector.PPM;
        return List.of(
                selection.column(Quantities.M2_A00, t -> 3 * beta.applyAsDouble(t) - duration[t]),
                selection.column(Quantities.M2_BETA, t -> start[t] / 2),
                selection.column(Quantities.M2_SUM_A, t -> start[t] - 2 * beta.applyAsDouble(t)),
                selection.column(Quantities.M3_IPNL, t -> neighbour[t] + 8 * local[t].alpha() * beta.applyAsDouble(t)));
    }

    /** Method 3's g²·C(&lt;1,0&gt;)/(I·t_ad) (eq. 88), by tile and then by point. */
    private double[][] scaledCorrelations() {
        return atEachPoint(SlopeMethod.NEIGHBOUR, (tile, point) -> {
            Neighbours c = tiles.get(tile).neighbours(point.a(), point.d());
            double gainHere = local[tile].gain();
            return ((c.horizontal() + c.vertical()) / 2 + (isAllOrder() ? c.meanLoss() : 0))
                    * (gainHere * gainHere / (local[tile].charge() * (point.d() - point.a())));
        });
    }

    /**
     * Method 2's ln ĝ_abad (eqs. 83 and 86), by tile and then by point. The logarithm of a noisy number is biased, so
     * the all-order tests expand it to first order about the mean of 1/ĝ, which is linear in the noisy variances.
     */
    private double[][] logRawGains(SlopeMethod method) {
        double quantileBias = isAllOrder() ? Gaussian.quantileVarianceBias(settings.quantile()) : 0;
        double[][] values = atEachPoint(method, (tile, point) -> {
            PaperStatistics statistics = tiles.get(tile);
            return 1 / (statistics.rawGain(point.a(), point.b(), point.d()) * (1 + quantileBias / statistics.usable()));
        });
        double[] mean = selection.mean(values);
        for (int tile : selection.good()) {
            double[] inverse = values[tile].clone();
            Arrays.setAll(
                    values[tile],
                    i -> isAllOrder() ? 1 - inverse[i] / mean[i] - Math.log(mean[i]) : -Math.log(inverse[i]));
        }
        return values;
    }

    /** A value for each good tile and each point of a test. It is NaN where the fit has a tile that the tests lack. */
    private double[][] atEachPoint(SlopeMethod method, ToDoubleBiFunction<Integer, SlopeSettings.Triplet> value) {
        List<SlopeSettings.Triplet> points = method.points(settings);
        double[][] values = new double[tiles.size()][points.size()];
        for (int tile : selection.good()) {
            boolean measured = tiles.get(tile).rejection().isEmpty();
            Arrays.setAll(values[tile], i -> measured ? value.applyAsDouble(tile, points.get(i)) : Double.NaN);
        }
        return values;
    }

    private boolean isAllOrder() {
        return settings.order() == Order.ALL_ORDER;
    }

    /**
     * The slope if one mechanism made the whole kernel. Its error is that of the first-order formula in either model.
     */
    private SlopeSeries.Prediction predict(SlopeMethod method, Mechanism mechanism, double[] times) {
        Estimate first = method.firstOrder(mechanism, this::result);
        if (!isAllOrder()) {
            return new SlopeSeries.Prediction(mechanism, first);
        }
        MeanSignal curve = fit.state().curve;
        AllOrderModel model = models.computeIfAbsent(
                mechanism, m -> curve.model(fit.state().hypothesis.apply(m), settings.sinceReset()));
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

    /** A test's points for a detector without BFE or NL-IPC, whose ramp is a polynomial through these mean steps. */
    private double[] poisson(SlopeMethod method, double[] steps, int order) {
        ReadPattern pattern = settings.sinceReset().slice(settings.range());
        RampCurve curve = new CurveFitter(pattern, order, CurveFitter.Noise.FRAMES).fit(steps);
        double alpha = result(Quantities.ALPHA).value() * Detector.PERCENT;
        Detector plain = new Detector(gain, charge, new Ipc(alpha, alpha, 0), Kernel.ZERO, Kernel.ZERO, 0, List.of());
        return expected(method, curve, curve.model(plain, settings.sinceReset()));
    }

    private double[] expected(SlopeMethod method, MeanSignal curve, AllOrderModel model) {
        return method.points(settings).stream()
                .mapToDouble(t -> method.expected(t, curve, model, settings, gain * gain / charge))
                .toArray();
    }

    private Estimate result(Quantity quantity) {
        return Column.find(fit.columns(), quantity).orElseThrow().detector();
    }

    /** The slope of an unweighted straight line. */
    private static double slope(double[] x, double[] y) {
        SimpleRegression line = new SimpleRegression();
        for (int i = 0; i < x.length; i++) {
            line.addData(x[i], y[i]);
        }
        return line.getSlope();
    }
}
