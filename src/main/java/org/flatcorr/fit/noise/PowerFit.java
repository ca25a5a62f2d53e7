package org.flatcorr.fit.noise;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.flatcorr.stats.Cholesky;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * A weighted least-squares fit of one 1/f amplitude, and of a white level for each series, to binned powers. A series
 * may also have a correlation between neighbours, which IPC gives to shot noise and which would pass for 1/f.
 *
 * <p>No detector is exactly 1/f. So each bin's variance is raised by a tolerance on its 1/f part, which makes every
 * octave that is well measured count alike, and a bin far off the model, such as a pickup line, loses weight. The
 * statistical error is propagated through those weights. What the bins scatter by beyond it is the systematic error.
 *
 * @param amplitude the variance in a factor e of frequency
 * @param whites the white level of each series
 */
record PowerFit(Estimate amplitude, List<Estimate> whites) {
    /** A series with fewer bins cannot tell 1/f from a correlation between neighbours. */
    private static final int AMPLE_BINS = 8;

    /** The share by which a bin's 1/f power may differ from the model's. */
    private static final double TOLERANCE = 0.05;

    /** A bin loses weight beyond this many σ. */
    private static final double OUTLIER = 4;

    private static final int ITERATIONS = 6;

    /**
     * One bin of a spectrum.
     *
     * @param series which white level it has, from 0
     * @param pink what an amplitude of 1 gives in it
     * @param cosine cos 2πf, which is what a correlation between neighbours gives in it; 0 to fit none
     * @param variance that of its power, given the model's
     */
    record PowerBin(int series, double power, double pink, double cosine, DoubleUnaryOperator variance) {}

    /** The model in one bin. */
    double power(int series, double pink) {
        return amplitude.value() * pink
                + (series < whites.size() ? whites.get(series).value() : 0);
    }

    /** The series must be numbered without gaps, and each have a few bins. */
    static PowerFit of(List<PowerBin> bins) {
        int count = 1 + bins.stream().mapToInt(PowerBin::series).max().orElseThrow();
        int[] correlated = IntStream.range(0, count)
                .filter(series -> bins.stream()
                                .filter(bin -> bin.series() == series && bin.cosine() != 0)
                                .count()
                        >= AMPLE_BINS)
                .toArray();
        int size = 1 + count + correlated.length;
        double[][] design = new double[bins.size()][size];
        for (int i = 0; i < design.length; i++) {
            design[i][0] = bins.get(i).pink();
            design[i][1 + bins.get(i).series()] = 1;
            for (int k = 0; k < correlated.length; k++) {
                design[i][1 + count + k] =
                        bins.get(i).series() == correlated[k] ? bins.get(i).cosine() : 0;
            }
        }
        double[] powers = bins.stream().mapToDouble(PowerBin::power).toArray();
        // Weights from the data themselves would bias the fit, so they only start it.
        double[] model = powers.clone();
        double[] solution = new double[size];
        double[][] influence = new double[0][];
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            double[] weights = new double[design.length];
            for (int i = 0; i < weights.length; i++) {
                double pink = iteration == 0 ? powers[i] : solution[0] * design[i][0];
                double variance = bins.get(i).variance().applyAsDouble(model[i]) + Math.pow(TOLERANCE * pink, 2);
                double miss = iteration < ITERATIONS / 2 ? 0 : (powers[i] - model[i]) / OUTLIER;
                weights[i] = 1 / Math.max(Math.max(variance, miss * miss), 1e-30);
            }
            influence = influence(design, weights);
            solution = Vectors.times(influence, powers);
            model = Vectors.times(design, solution);
        }
        List<Estimate> estimates = new ArrayList<>();
        for (int parameter = 0; parameter < size; parameter++) {
            double statistical = 0;
            double scatter = 0;
            for (int i = 0; i < powers.length; i++) {
                double squared = influence[parameter][i] * influence[parameter][i];
                statistical += squared * bins.get(i).variance().applyAsDouble(model[i]);
                scatter += squared * Math.pow(powers[i] - model[i], 2);
            }
            estimates.add(new Estimate(
                    solution[parameter], Math.sqrt(statistical), Math.sqrt(Math.max(0, scatter - statistical))));
        }
        return new PowerFit(estimates.get(0), List.copyOf(estimates.subList(1, 1 + count)));
    }

    /** The weight of each bin in each parameter. */
    private static double[][] influence(double[][] design, double[] weights) {
        int size = design[0].length;
        double[][] normal = new double[size][size];
        for (int i = 0; i < design.length; i++) {
            for (int row = 0; row < size; row++) {
                Vectors.addScaled(normal[row], design[i], weights[i] * design[i][row]);
            }
        }
        double[][] inverse = new Cholesky(normal).inverse();
        double[][] influence = new double[size][design.length];
        for (int row = 0; row < size; row++) {
            for (int i = 0; i < design.length; i++) {
                influence[row][i] = weights[i] * Vectors.dot(inverse[row], design[i]);
            }
        }
        return influence;
    }
}
