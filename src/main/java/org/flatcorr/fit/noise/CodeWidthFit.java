package org.flatcorr.fit.noise;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;
import org.flatcorr.stats.WeightedMean;

/**
 * The widths of one converter's codes, by the code-density method: a code's count over the smooth count about it.
 *
 * <p>The smooth count is a low-pass filter of the counts' logarithm, which is exact for a Gaussian. It takes the part of
 * the widths that varies over more than about 10 codes along. The scatter of the widths is the covariance between the even
 * and odd rows' values, so that counting noise drops out. It is corrected for the filter, as for edges between codes that
 * are each displaced by themselves.
 *
 * @param codes those whose neighbours all have counts enough, rising
 * @param widths in DN
 * @param errors from the counts alone
 * @param variance that of the true widths; NaN if too few codes are measured
 */
public record CodeWidthFit(int[] codes, double[] widths, double[] errors, Estimate variance) {
    /** The high-pass filter is (1 − B)³, where B is the binomial smoothing over this many codes to each side. */
    private static final int SMOOTHING = 6;

    private static final int REACH = 3 * SMOOTHING;

    /** The fewest counts in each half of the rows, as a mean over three codes. */
    private static final double LEAST_COUNT = 25;

    private static final int FEWEST_CODES = 10;

    /** Codes count alike once their noise is below this share of a DN. */
    private static final double USUAL_SCATTER = 0.03;

    /** A missing code counts in the smooth count with this share of its neighbours', since 0 has no logarithm. */
    private static final double FLOOR = 0.5;

    /** Neighbouring widths share an edge, which raises the variance of their mean square by this factor. */
    private static final double SHARED_EDGES = 1.5;

    /** From the counts of the even and the odd rows. */
    public static CodeWidthFit of(double[] even, double[] odd) {
        double[] filter = highPass();
        int[] codes = measurable(even, odd);
        double[] first = widths(even, codes, filter);
        double[] second = widths(odd, codes, filter);
        double[] widths = new double[codes.length];
        double[] errors = new double[codes.length];
        double[] weights = new double[codes.length];
        for (int i = 0; i < codes.length; i++) {
            double count = around(even, codes[i]) + around(odd, codes[i]);
            widths[i] = (first[i] + second[i]) / 2;
            errors[i] = 1 / Math.sqrt(count);
            weights[i] = Math.pow(USUAL_SCATTER * USUAL_SCATTER + 2 / count, -2);
        }
        Estimate variance = new Estimate(Double.NaN, Double.NaN);
        if (codes.length >= FEWEST_CODES) {
            Estimate product = new WeightedMean(weights).fromScatter(i -> (first[i] - 1) * (second[i] - 1));
            variance = new Estimate(product.value(), product.error() * Math.sqrt(SHARED_EDGES)).times(1 / kept(filter));
        }
        return new CodeWidthFit(codes, widths, errors, variance);
    }

    private static int[] measurable(double[] even, double[] odd) {
        IntStream.Builder codes = IntStream.builder();
        for (int code = 2, run = 0; code < even.length - 2; code++) {
            run = Math.min(around(even, code), around(odd, code)) >= LEAST_COUNT ? run + 1 : 0;
            if (run > 2 * REACH) {
                codes.add(code - REACH);
            }
        }
        return codes.build().toArray();
    }

    private static double around(double[] counts, int code) {
        return (counts[code - 1] + counts[code] + counts[code + 1]) / 3;
    }

    private static double[] widths(double[] counts, int[] codes, double[] filter) {
        double[] logs = new double[counts.length];
        int next = 0;
        for (int code : codes) {
            for (next = Math.max(next, code - REACH); next <= code + REACH; next++) {
                logs[next] = Math.log(Math.max(counts[next], FLOOR * around(counts, next)));
            }
        }
        return Arrays.stream(codes)
                .mapToDouble(code -> {
                    double smooth = logs[code];
                    for (int i = 0; i < filter.length; i++) {
                        smooth -= filter[i] * logs[code - REACH + i];
                    }
                    return counts[code] / Math.exp(smooth);
                })
                .toArray();
    }

    private static double[] highPass() {
        double[] once = {1};
        for (int i = 0; i < SMOOTHING; i++) {
            once = MathArrays.convolve(once, new double[] {0.25, 0.5, 0.25});
        }
        once = Vectors.scaled(once, -1);
        once[SMOOTHING] += 1;
        return MathArrays.convolve(once, MathArrays.convolve(once, once));
    }

    /** The share of the widths' variance that passes the filter. */
    private static double kept(double[] filter) {
        return StatUtils.sumSq(MathArrays.convolve(filter, new double[] {1, -1})) / 2;
    }
}
