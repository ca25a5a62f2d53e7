package org.flatcorr.fit.ramp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.diagnostics.PooledComparison;
import org.flatcorr.fit.pooled.StatisticsModel;
import org.flatcorr.fit.response.FlatGroup;
import org.flatcorr.measure.ramp.Comparison;
import org.flatcorr.model.Detector;
import org.flatcorr.result.Section;
import org.flatcorr.result.section.LampLevels;
import org.flatcorr.result.section.diagnostics.DataAndModel;
import org.flatcorr.result.section.diagnostics.ModelSeries;
import org.flatcorr.result.section.diagnostics.ModelSeries.ModelPoint;
import org.flatcorr.result.section.diagnostics.PlottedStatistic;
import org.flatcorr.stats.Cholesky;
import org.flatcorr.stats.Vectors;

/**
 * The sections that let a reader judge a ramp fit.
 *
 * <p>The data are the tiles' statistics, averaged with the fit's weights. The model is the mean of the tiles' own fitted
 * ones, so that a gain or a light that varies over the detector is no misfit. It is found as the data less the mean
 * residual that {@link FitQuality} tests, and so shows what the χ² saw.
 */
final class RampDiagnostics {
    private final RampData data;
    private final RampSolution solution;
    private final RampCurves curves;

    /** The weighted means of the statistics in DN², of the tiles' brightness, and of its square. */
    private final double[] statistics;

    private double brightness;
    private double squaredBrightness;

    private RampDiagnostics(RampData data, RampSolution solution) {
        this.data = data;
        this.solution = solution;
        curves = solution.curves();
        int[] good = solution.selection().good();
        double total = Arrays.stream(good).mapToDouble(solution.fit()::weight).sum();
        statistics = new double[solution.quality().meanResidual().length];
        for (int tile : good) {
            double share = solution.fit().weight(tile) / total;
            double scale = curves.response().scale(tile);
            Vectors.addScaled(statistics, data.statistics(tile), share);
            brightness += share * scale;
            squaredBrightness += share * scale * scale;
        }
    }

    @SuppressWarnings("UnusedVariable")
    static List<Section> of(RampData data, RampSolution solution, RampFit.Choices choices, Workers workers) {
        RampDiagnostics diagnostics = new RampDiagnostics(data, solution);
        List<ModelSeries> series = new ArrayList<>();
        diagnostics.comparisons().forEach(comparison -> series.addAll(comparison.series()));
        List<LampLevels.LevelRow> levels =
                new MeanRampFindings(data, solution).levels(1).rows();
        for (int level = 0; level < levels.size(); level++) {
            series.add(diagnostics.response(level, levels.get(level)));
        }
        return List.of(new DataAndModel(series));
    }

    private List<PooledComparison> comparisons() {
        RampConditions typical = curves.conditions(curves.detector());
        double rate = brightness * typical.rate();
        List<double[][]> blocks = solution.model()
                .covariance(
                        solution.point(),
                        new StatisticsModel.Conditions(rate, typical.packed().covariates()));
        List<PooledComparison> comparisons = new ArrayList<>();
        int from = 0;
        for (int c = 0; c < blocks.size(); c++) {
            Comparison compared = data.plan().comparisons().get(c);
            int to = from + blocks.get(c).length;
            double[][] ofSample = scaled(blocks.get(c), Math.pow(rate, 4));
            double[] measured = Arrays.copyOfRange(statistics, from, to);
            double[] model = measured.clone();
            double[] whitened = Arrays.copyOfRange(solution.quality().meanResidual(), from, to);
            Vectors.addScaled(model, unwhitened(whitened, ofSample), -1);
            comparisons.add(new PooledComparison(
                    compared.design(),
                    measured,
                    model,
                    scaled(ofSample, 1 / solution.quality().samples()),
                    light(compared, typical.lights()[c])));
            from = to;
        }
        return comparisons;
    }

    private PooledComparison.MeanLight light(Comparison compared, double light) {
        List<Comparison.Member> members = compared.members();
        FlatGroup flats = curves.response()
                .group(
                        compared.design().pattern(),
                        members.stream().mapToInt(Comparison.Member::flat).toArray(),
                        members.stream()
                                .mapToDouble(Comparison.Member::slowness)
                                .toArray())
                .brighter(light);
        return new PooledComparison.MeanLight(
                flats.on(curves.detector()).slope(0),
                IntStream.rangeClosed(1, flats.pattern().frames())
                        .mapToDouble(frame -> brightness * flats.signal(curves.detector(), frame))
                        .toArray(),
                squaredBrightness / (brightness * brightness));
    }

    /** A lamp level's mean steps, without any reset anomaly, over those that the rate at the reset would give. */
    private ModelSeries response(int level, LampLevels.LevelRow row) {
        FlatGroup flats = curves.flats(level, curves.detector());
        double rate = flats.on(curves.detector()).slope(0);
        List<ModelPoint> points = new ArrayList<>();
        for (int step = 1; step <= row.signal().length; step++) {
            double unit = Detector.PERCENT * rate * flats.pattern().duration(step, step + 1);
            double fitted = flats.signal(curves.detector(), step + 1) - flats.signal(curves.detector(), step);
            points.add(ModelPoint.of(
                    row.signal()[step - 1],
                    (fitted + row.residuals()[step - 1]) / unit,
                    row.noise() / unit,
                    fitted / unit));
        }
        return new ModelSeries(PlottedStatistic.RESPONSE, rate, points);
    }

    /** L·r, the inverse of {@link Cholesky#whiten}, as V·L⁻ᵀ·r. */
    private static double[] unwhitened(double[] whitened, double[][] covariance) {
        List<double[]> modes = new Cholesky(covariance).inverseModes();
        double[] sum = new double[whitened.length];
        for (int i = 0; i < sum.length; i++) {
            Vectors.addScaled(sum, modes.get(i), whitened[i]);
        }
        return Vectors.times(covariance, sum);
    }

    private static double[][] scaled(double[][] matrix, double factor) {
        return Arrays.stream(matrix).map(row -> Vectors.scaled(row, factor)).toArray(double[][]::new);
    }
}
