package org.flatcorr.fit.ramp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.diagnostics.PooledComparison;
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
 * <p>The model is the pooled solution under the detector's mean light. The data are referred to that light and to the
 * mean gain: each tile gives its residual from its own solution, and their weighted mean is added to the model. On a
 * uniform detector that is the plain mean of the statistics. On any other, an uneven light or gain is thus no misfit, and
 * the plots show the residual that {@link FitQuality} tests.
 */
final class RampDiagnostics {
    private final RampData data;
    private final RampSolution solution;
    private final RampCurves curves;

    private RampDiagnostics(RampData data, RampSolution solution) {
        this.data = data;
        this.solution = solution;
        curves = solution.curves();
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
        double rate = typical.rate();
        double[] predicted = Vectors.scaled(solution.model().predict(solution.point(), typical.packed()), rate * rate);
        List<double[][]> blocks = solution.model().covariance(solution.point(), typical.packed());
        List<PooledComparison> comparisons = new ArrayList<>();
        int from = 0;
        for (int c = 0; c < blocks.size(); c++) {
            Comparison compared = data.plan().comparisons().get(c);
            int to = from + blocks.get(c).length;
            double[][] ofSample = scaled(blocks.get(c), Math.pow(rate, 4));
            double[] model = Arrays.copyOfRange(predicted, from, to);
            double[] measured = model.clone();
            double[] whitened = Arrays.copyOfRange(solution.quality().meanResidual(), from, to);
            Vectors.addScaled(measured, unwhitened(whitened, ofSample), 1);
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
                        .mapToDouble(frame -> flats.signal(curves.detector(), frame))
                        .toArray());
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
