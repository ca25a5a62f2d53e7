package org.flatcorr.measure.bias;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.flatcorr.stats.Vectors;

/**
 * Whether two noisy witnesses of the same time series are worth hearing. The series are split into cosines, and those
 * into octaves of frequency, so that a slow drift is not lost in the noise of single frames.
 */
final class Agreement {
    /** The power of the witnesses' mean over that of half their difference, where signal and noise are equal. */
    private static final double WORTHWHILE = 2;

    private static final double CHANCE = 1e-4;

    private Agreement() {}

    /**
     * Whether in some octave the means of the pairs of series hold more signal than noise, and that is no chance.
     *
     * @param independent the share of the pairs that are independent
     */
    static boolean exists(List<double[]> one, List<double[]> other, double independent) {
        double[] shared = new double[Integer.SIZE];
        double[] apart = new double[Integer.SIZE];
        double[] freedom = new double[Integer.SIZE];
        Map<Integer, double[][]> bases = new HashMap<>();
        for (int pair = 0; pair < one.size(); pair++) {
            double[][] cosines = bases.computeIfAbsent(one.get(pair).length, Agreement::cosines);
            for (int k = 1; k < cosines.length; k++) {
                double a = Vectors.dot(cosines[k], one.get(pair));
                double b = Vectors.dot(cosines[k], other.get(pair));
                shared[octave(k)] += (a + b) * (a + b);
                apart[octave(k)] += (a - b) * (a - b);
                freedom[octave(k)] += independent;
            }
        }
        // The incomplete beta function is the tail of Fisher's F, here with equal degrees of freedom.
        return IntStream.range(0, Integer.SIZE)
                .filter(k -> freedom[k] > 0 && shared[k] > WORTHWHILE * apart[k])
                .anyMatch(k -> Beta.regularizedBeta(apart[k] / (apart[k] + shared[k]), freedom[k] / 2, freedom[k] / 2)
                        < CHANCE);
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
