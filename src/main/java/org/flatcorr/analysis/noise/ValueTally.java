package org.flatcorr.analysis.noise;

import org.flatcorr.stats.Estimate;

/** The mean and the variance of some values, from plain sums. Values that are not finite are left out. */
final class ValueTally {
    private double count;
    private double sum;
    private double squares;

    void add(double value) {
        if (Double.isFinite(value)) {
            add(value, 1);
        }
    }

    void add(double value, int times) {
        count += times;
        sum += times * value;
        squares += times * value * value;
    }

    void add(ValueTally other) {
        count += other.count;
        sum += other.sum;
        squares += other.squares;
    }

    double count() {
        return count;
    }

    double mean() {
        return sum / count;
    }

    /** NaN for fewer than two values. */
    double variance() {
        return count < 2 ? Double.NaN : Math.max(0, squares - sum * mean()) / (count - 1);
    }

    /** The mean, with the error that the scatter gives. */
    Estimate estimate() {
        return new Estimate(mean(), Math.sqrt(variance() / count));
    }
}
