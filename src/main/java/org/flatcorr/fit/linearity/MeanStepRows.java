package org.flatcorr.fit.linearity;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flatcorr.measure.linearity.StepTimes;
import org.flatcorr.stats.Vectors;

/**
 * The mean steps of one flat as data for the {@link SlopeSpline}. A step's datum is its shortfall 1 − y, and its row holds
 * the mean of each B-spline along it, less that of its whole ramp, since each pixel has a rate of its own.
 *
 * <p>Both are averaged over the pixels of like brightness before they are fitted. Why two such pixels stand at different
 * signals at one time is mostly their noise and their own curves, and says nothing of the shared one.
 */
final class MeanStepRows {
    /** The width of a class of brightness, as a logarithm. A flat field of a few per cent falls into one. */
    private static final double CLASS = 0.2;

    /** The classes on either side of the median's. Pixels beyond join the outermost. */
    private static final int CLASSES = 8;

    /** A class with under this share of the pixels is left out. It holds hot pixels and cosmic rays. */
    private static final double RARE = 0.03;

    private static final int DRIFT = SplineEquations.DRIFT;
    private static final int SHORTFALL = DRIFT + 1;
    private static final int WEIGHT = DRIFT + 2;

    private final SlopeSpline spline;
    private final StepTimes times;
    private final double rate;

    /** By class and by step: the weighted sums of the row and of the shortfall, and the weight. Made when needed. */
    private final double[][][] sums = new double[2 * CLASSES + 1][][];

    private final int[] pixels = new int[sums.length];
    private final double[] row = new double[SlopeSpline.SIZE];
    private final double[] ofRamp = new double[DRIFT + 1];

    /** For a flat with this median rate. */
    MeanStepRows(SlopeSpline spline, StepTimes times, double rate) {
        this.spline = spline;
        this.times = times;
        this.rate = rate;
    }

    /** Adds the steps of one pixel, which must have been listed. */
    void add(PixelSteps steps) {
        if (steps.count == 0) {
            return;
        }
        long brightness = Math.round(StrictMath.log(steps.rate / rate) / CLASS);
        int place = CLASSES + (int) Math.max(-CLASSES, Math.min(CLASSES, brightness));
        if (sums[place] == null) {
            sums[place] = new double[times.frames() - 1][WEIGHT + 1];
        }
        pixels[place]++;
        Arrays.fill(ofRamp, 0);
        double total = 0;
        for (int i = 0; i < steps.count; i++) {
            int j = steps.index[i];
            double[] sum = sums[place][j];
            double weight = steps.weight[i];
            double from = steps.middle[i] - steps.halfWidth[i];
            double to = steps.middle[i] + steps.halfWidth[i];
            if (times.isAveraged()) {
                // A step between two groups is the mean of those between their early reads and between their late ones.
                double pace = (to - from) / times.duration(j);
                for (int side = -1; side <= 1; side += 2) {
                    double start = from + side * pace * times.scatter(j);
                    double end = to + side * pace * times.scatter(j + 1);
                    addMeans(start, end, weight * (end - start) / (2 * (to - from)), sum);
                }
            } else {
                addMeans(from, to, weight, sum);
            }
            double time = times.time(j) + times.duration(j) / 2;
            sum[DRIFT] -= weight * time;
            ofRamp[DRIFT] -= weight * time;
            sum[SHORTFALL] += weight * (1 - steps.relative[i]);
            sum[WEIGHT] += weight;
            total += weight;
        }
        for (int i = 0; i < steps.count; i++) {
            double[] sum = sums[place][steps.index[i]];
            double share = steps.weight[i] / total;
            for (int k = 0; k < ofRamp.length; k++) {
                sum[k] -= share * ofRamp[k];
            }
        }
    }

    private void addMeans(double from, double to, double weight, double[] sum) {
        int last = spline.means(from, to, row);
        for (int k = spline.first(from); k < last; k++) {
            sum[k] += weight * row[k];
            ofRamp[k] += weight * row[k];
        }
    }

    /** Each mean step is given this much more {@code variance} than its noise, for what the rows do not describe. */
    SplineEquations equations(double variance) {
        SplineEquations equations = new SplineEquations(spline);
        double least = RARE * IntStream.of(pixels).sum();
        IntStream.range(0, sums.length)
                .filter(place -> pixels[place] > least)
                .mapToObj(place -> sums[place])
                .flatMap(Arrays::stream)
                .filter(sum -> sum[WEIGHT] > 0)
                .forEach(sum -> equations.add(
                        Vectors.scaled(sum, 1 / sum[WEIGHT]),
                        sum[SHORTFALL] / sum[WEIGHT],
                        1 / (1 / sum[WEIGHT] + variance)));
        return equations;
    }
}
