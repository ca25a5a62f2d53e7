package org.flatcorr.analysis.diffusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.flatcorr.fit.diffusion.EllipseFit;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Lag;
import org.flatcorr.result.Column;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.quantity.DiffusionQuantities;
import org.flatcorr.result.section.diffusion.PairFit;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/** The quantum yield, the ellipse and the pair kernel, for the detector and as maps. */
final class DiffusionColumns {
    /** The units of {@link EllipseFit#values}. */
    private static final double[] UNITS = {Detector.PERCENT, 1, 1, 1};

    /** The {@link DiffusionQuantities#PAIRS} and the tilt in %, as weights on Φ. */
    private static final double[][] LINEAR = {
        {100, 0, 0, 0, 0},
        {0, 100, 0, 0, 0},
        {0, 0, 100, 0, 0},
        {0, 0, 0, 100, 0},
        {0, 0, 0, 0, 100},
        {0, 0, 0, 50, -50}
    };

    private static final Estimate UNKNOWN = new Estimate(Double.NaN, Double.NaN);

    private final PairMaps maps;
    private final int superPixels;
    private final RealMatrix ofGainDoubt;
    private final RealMatrix ofInfrared;
    private final RealMatrix statistical;
    private final Optional<RealMatrix> systematic;
    private final EllipseFit fit;
    private final boolean known;

    /**
     * Fits the ellipse.
     *
     * @param gainDoubt a relative error of the infrared gain that its covariance does not hold
     * @param hasSystematic whether the infrared fit estimated systematic errors
     */
    DiffusionColumns(PairMaps maps, int superPixels, double gainDoubt, boolean hasSystematic) {
        this.maps = maps;
        this.superPixels = superPixels;
        ofGainDoubt = maps.ofInfraredGain(gainDoubt);
        ofInfrared = maps.infraredCovariance().add(ofGainDoubt);
        statistical = maps.visibleCovariance().add(ofInfrared);
        // Zero would say that checks found nothing, and such a result has had none.
        systematic = Optional.of(maps.systematic()).filter(matrix -> hasSystematic || matrix.getTrace() > 0);
        fit = EllipseFit.of(maps.pairs(), statistical, maps.infrared().state());
        known = fit.detects(maps.pairs(), systematic.map(statistical::add).orElse(statistical));
    }

    List<Column> all() {
        List<Estimate[]> bySuperPixel = maps.matches().stream()
                .map(match ->
                        estimates(maps.pairs(match), maps.covariance(match).add(ofGainDoubt)))
                .toList();
        Estimate[] whole = estimates(maps.pairs(), statistical);
        Optional<double[]> systematics = systematic.map(matrix -> errors(maps.pairs(), matrix));
        List<Column> columns = new ArrayList<>();
        for (int q = 0; q < whole.length; q++) {
            int place = q;
            double[] values = new double[superPixels];
            Arrays.fill(values, Double.NaN);
            double[] errors = values.clone();
            for (int m = 0; m < bySuperPixel.size(); m++) {
                values[maps.matches().get(m).index()] = bySuperPixel.get(m)[q].value();
                errors[maps.matches().get(m).index()] = bySuperPixel.get(m)[q].error();
            }
            double ofSystematic = systematics
                    .filter(unused -> Double.isFinite(whole[place].value()))
                    .map(all -> all[place])
                    .orElse(Double.NaN);
            columns.add(
                    new Column(DiffusionQuantities.ALL.get(q), whole[q].withSystematic(ofSystematic), values, errors));
        }
        return columns;
    }

    /** Those between ω and the ellipse's three values, if it is known. */
    Optional<Correlations> correlations() {
        return Optional.of(Correlations.of(
                        DiffusionQuantities.HEADLINE,
                        fit.covariance(maps.pairs(), statistical).getData()))
                .filter(unused -> known);
    }

    PairFit section() {
        double[] fromInfrared = errors(maps.pairs(), ofInfrared);
        return new PairFit(
                Vectors.scaled(fit.fitted(maps.pairs()), 1 / Detector.PERCENT),
                fit.goodness(maps.pairs()).chiSquared(),
                Lag.MEASURED.stream()
                        .mapToDouble(known ? fit.separations()::at : lag -> Double.NaN)
                        .toArray(),
                IntStream.range(0, EllipseFit.VALUES)
                        .mapToDouble(i -> i == 0 || known ? fromInfrared[i] : Double.NaN)
                        .toArray());
    }

    /** In the order of {@link DiffusionQuantities#ALL}. The ellipse is given only where ω is detected. */
    private Estimate[] estimates(double[] pairs, RealMatrix covariance) {
        double[] fitted = fit.values(pairs);
        double[] values = DoubleStream.concat(
                        IntStream.range(0, fitted.length).mapToDouble(i -> fitted[i] / UNITS[i]),
                        Arrays.stream(Vectors.times(LINEAR, pairs)))
                .toArray();
        double[] errors = errors(pairs, covariance);
        boolean detected = known && fit.detects(pairs, covariance);
        Estimate[] estimates = new Estimate[values.length];
        Arrays.setAll(
                estimates, i -> i > 0 && i < fitted.length && !detected ? UNKNOWN : new Estimate(values[i], errors[i]));
        return estimates;
    }

    private double[] errors(double[] pairs, RealMatrix covariance) {
        RealMatrix ofFit = fit.covariance(pairs, covariance);
        return DoubleStream.concat(
                        IntStream.range(0, EllipseFit.VALUES)
                                .mapToDouble(i -> ofFit.getEntry(i, i) / (UNITS[i] * UNITS[i])),
                        Arrays.stream(LINEAR).mapToDouble(row -> Vectors.dot(row, covariance.operate(row))))
                .map(variance -> Math.sqrt(Math.max(0, variance)))
                .toArray();
    }
}
