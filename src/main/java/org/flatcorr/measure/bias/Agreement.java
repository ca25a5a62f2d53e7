package org.flatcorr.measure.bias;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.flatcorr.stats.Vectors;

/**
 * What two noisy witnesses of the same time series agree on. The series are split into cosines, and those into octaves
 * of frequency. An octave is kept if the witnesses' mean holds more signal than noise there, and that is no chance.
 */
final class Agreement {
    /** The power of the witnesses' mean over that of half their difference, where signal and noise are equal. */
    private static final double WORTHWHILE = 2;

    private static final double CHANCE = 1e-4;

    private Agreement() {}

    /**
     * The mean of each pair of series, with only the octaves that all pairs together show, and without a constant.
     *
     * @param independent the share of the pairs that are independent
     */
    static List<double[]> of(List<double[]> one, List<double[]> other, double independent) {
        double[] shared = new double[Integer.SIZE];
        double[] apart = new double[Integer.SIZE];
        double[] freedom = new double[Integer.SIZE];
        Map<Integer, double[][]> bases = new HashMap<>();
        List<double[]> means = new ArrayList<>();
        for (int pair = 0; pair < one.size(); pair++) {
            double[][] cosines = bases.computeIfAbsent(one.get(pair).length, Agreement::cosines);
            double[] mean = new double[cosines.length];
            for (int k = 1; k < cosines.length; k++) {
                double a = Vectors.dot(cosines[k], one.get(pair));
                double b = Vectors.dot(cosines[k], other.get(pair));
                mean[k] = (a + b) / 2;
                shared[octave(k)] += (a + b) * (a + b);
                apart[octave(k)] += (a - b) * (a - b);
                freedom[octave(k)] += independent;
            }
            means.add(mean);
        }
        boolean[] kept = new boolean[Integer.SIZE];
        for (int octave = 0; octave < kept.length; octave++) {
            // The tail of Fisher's F with equal degrees of freedom.
            kept[octave] = freedom[octave] > 0
                    && shared[octave] > WORTHWHILE * apart[octave]
                    && Beta.regularizedBeta(
                                    apart[octave] / (apart[octave] + shared[octave]),
                                    freedom[octave] / 2,
                                    freedom[octave] / 2)
                            < CHANCE;
        }
        return means.stream()
                .map(mean -> {
                    double[] series = new double[mean.length];
                    IntStream.range(1, mean.length)
                            .filter(k -> kept[octave(k)])
                            .forEach(k -> Vectors.addScaled(series, bases.get(mean.length)[k], mean[k]));
                    return series;
                })
                .toList();
    }

    private static int octave(int k) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(k);
    }

    /** The orthonormal cosines over n points, by their number of half periods. The first is unused. */
    private static double[][] cosines(int n) {
        double[][] cosines = new double[n][n];
        for (int k = 1; k < n; k++) {
            for (int i = 0; i < n; i++) {
                cosines[k][i] = Math.sqrt(2.0 / n) * Math.cos(Math.PI * k * (i + 0.5) / n);
            }
        }
        return cosines;
    }
}
