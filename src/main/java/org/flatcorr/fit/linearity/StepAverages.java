package org.flatcorr.fit.linearity;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.measure.linearity.StepTimes;
import org.flatcorr.result.section.linearity.LinearityResiduals;
import org.flatcorr.stats.Vectors;

/** The steps of one flat, averaged over the sample's pixels: by their place in the ramp, and in bins of signal. */
final class StepAverages {
    /** The bins that span the curve. */
    private static final int BINS = 24;

    /** A bin with under this share of the weight of the fullest holds only the pixels that noise carried there. */
    private static final double SPARSE = 0.2;

    private final double binWidth;
    private final double[] stepWeights;
    private final double[] stepSums;
    private final double[] weights = new double[BINS];
    private final double[] signal = new double[BINS];
    private final double[] before = new double[BINS];
    private final double[] after = new double[BINS];

    /** For a flat of so many frames, and signals up to {@code highest} DN. */
    StepAverages(int frames, double highest) {
        binWidth = highest / BINS;
        stepWeights = new double[frames];
        stepSums = new double[frames];
    }

    /** Adds the steps of a pixel that starts at u = {@code origin}. */
    void add(PixelSteps steps, StepTimes times, double origin) {
        double rise = 0;
        double time = 0;
        for (int i = 0; i < steps.count; i++) {
            int j = steps.index[i];
            rise += steps.position[j + 1] - steps.position[j];
            time += times.duration(j);
        }
        for (int i = 0; i < steps.count; i++) {
            int j = steps.index[i];
            double weight = steps.weight[i];
            double excess = weight * (steps.relative[i] - 1);
            stepWeights[j] += weight;
            stepSums[j] += excess;
            double height = steps.middle(i) - origin;
            int bin = Math.max(0, Math.min(BINS - 1, (int) (height / binWidth)));
            weights[bin] += weight;
            signal[bin] += weight * height;
            after[bin] += excess;
            before[bin] +=
                    weight * ((steps.position[j + 1] - steps.position[j]) * time / (times.duration(j) * rise) - 1);
        }
    }

    boolean isEmpty() {
        return StatUtils.sum(weights) == 0;
    }

    /**
     * By how much the variance of some flats' mean steps exceeds that of their pixels' own noise, and at least 1. A flickering
     * lamp and a drifting bias move all pixels at once, and do not average away.
     */
    static double inflation(List<StepAverages> flats) {
        double squares = 0;
        int count = 0;
        for (StepAverages flat : flats) {
            for (int j = 0; j < flat.stepSums.length; j++) {
                if (flat.stepWeights[j] > 0) {
                    squares += flat.stepSums[j] * flat.stepSums[j] / flat.stepWeights[j];
                    count++;
                }
            }
        }
        return count == 0 ? 1 : Math.max(1, squares / count);
    }

    /**
     * The same from the differences between successive flats of one lamp level, which a misfit that they share does not
     * reach. It is NaN for a lone flat.
     */
    private static double inflationBetween(List<StepAverages> flats) {
        double squares = 0;
        int count = 0;
        for (int f = 1; f < flats.size(); f++) {
            StepAverages a = flats.get(f - 1);
            StepAverages b = flats.get(f);
            for (int j = 0; j < Math.min(a.stepSums.length, b.stepSums.length); j++) {
                if (a.stepWeights[j] > 0 && b.stepWeights[j] > 0) {
                    double difference = a.stepSums[j] / a.stepWeights[j] - b.stepSums[j] / b.stepWeights[j];
                    squares += difference * difference / (1 / a.stepWeights[j] + 1 / b.stepWeights[j]);
                    count++;
                }
            }
        }
        return Math.max(1, squares / count);
    }

    /** The bins of the flats of one lamp level, of which none may be empty. */
    static LinearityResiduals.LevelSteps level(List<StepAverages> flats, double rate) {
        StepAverages all = new StepAverages(0, 0);
        for (StepAverages flat : flats) {
            Vectors.addScaled(all.weights, flat.weights, 1);
            Vectors.addScaled(all.signal, flat.signal, 1);
            Vectors.addScaled(all.before, flat.before, 1);
            Vectors.addScaled(all.after, flat.after, 1);
        }
        double between = inflationBetween(flats);
        double inflation = Double.isNaN(between) ? inflation(flats) : between;
        double fullest = StatUtils.max(all.weights);
        int[] bins = IntStream.range(0, BINS)
                .filter(bin -> all.weights[bin] > SPARSE * fullest)
                .toArray();
        return new LinearityResiduals.LevelSteps(
                flats.size(),
                rate,
                all.means(all.signal, bins, 1),
                all.means(all.before, bins, 100),
                all.means(all.after, bins, 100),
                IntStream.of(bins)
                        .mapToDouble(bin -> 100 * Math.sqrt(inflation / all.weights[bin]))
                        .toArray());
    }

    private double[] means(double[] sums, int[] bins, double factor) {
        return IntStream.of(bins)
                .mapToDouble(bin -> factor * sums[bin] / weights[bin])
                .toArray();
    }
}
