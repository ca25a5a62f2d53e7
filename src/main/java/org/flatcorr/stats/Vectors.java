package org.flatcorr.stats;

import java.util.Arrays;

/** Arithmetic on plain arrays, for the steps that are done once per tile. */
public final class Vectors {
    private Vectors() {}

    /** Σ a[i]·b[i] over the length of {@code a}. */
    public static double dot(double[] a, double[] b) {
        double even = 0;
        double odd = 0;
        int i = 0;
        for (; i + 1 < a.length; i += 2) {
            even += a[i] * b[i];
            odd += a[i + 1] * b[i + 1];
        }
        return even + odd + (i < a.length ? a[i] * b[i] : 0);
    }

    public static double sum(double[] values) {
        return sum(values, 0, values.length);
    }

    public static double sum(double[] values, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += values[i];
        }
        return sum;
    }

    /** A new array with the elements of one, and then those of the other. */
    public static double[] joined(double[] first, double[] second) {
        double[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    public static void addScaled(double[] sum, double[] term, double factor) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * term[i];
        }
    }

    public static double[] scaled(double[] values, double factor) {
        double[] out = new double[values.length];
        addScaled(out, values, factor);
        return out;
    }

    /** A matrix, given by rows, times a vector. */
    public static double[] times(double[][] rows, double[] vector) {
        double[] out = new double[rows.length];
        for (int i = 0; i < out.length; i++) {
            out[i] = dot(rows[i], vector);
        }
        return out;
    }

    public static boolean allFinite(double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    /** Zero, and then the sum of the elements so far after each: levels from steps. */
    public static double[] runningSum(double[] steps) {
        double[] sums = new double[steps.length + 1];
        for (int j = 0; j < steps.length; j++) {
            sums[j + 1] = sums[j] + steps[j];
        }
        return sums;
    }
}
