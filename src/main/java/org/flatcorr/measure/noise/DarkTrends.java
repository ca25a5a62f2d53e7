package org.flatcorr.measure.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/** The mean ramp and level of each dark, whose scatter is the error that no number of pixels lowers. */
public final class DarkTrends {
    private final ReadOrder order;
    private final RampMoments moments;
    private final List<double[]> ramps = new ArrayList<>();
    private final List<Double> offsets = new ArrayList<>();

    /** By channel and line, the sum of the darks' offsets. */
    private final float[][] offsetSums;

    /** The sum over darks and segments of the squares of those offsets. */
    private double offsetSquares;

    /** By channel and block of lines, the rate less that of the whole dark. */
    private final SummaryStatistics[][] blocks;

    DarkTrends(ReadOrder order, RampMoments moments) {
        this.order = order;
        this.moments = moments;
        offsetSums = new float[order.channels()][order.lines()];
        blocks = new SummaryStatistics[order.channels()][Tiling.pieces(order.activeLines())];
        for (SummaryStatistics[] ofChannel : blocks) {
            Arrays.setAll(ofChannel, block -> new SummaryStatistics());
        }
    }

    void add(SharedLevels levels) {
        ramps.add(levels.ramp());
        double rate = slope(levels.ramp());
        double offset = 0;
        for (int channel = 0; channel < blocks.length; channel++) {
            float[] own = levels.offsets()[channel];
            offset += SharedLevels.mean(own, order.firstLine(), order.activeLines()) / blocks.length;
            for (int line = 0; line < own.length; line++) {
                offsetSums[channel][line] += own[line];
            }
            for (int line = order.firstLine(); line < order.firstLine() + order.activeLines(); line++) {
                offsetSquares += (double) own[line] * own[line];
            }
            int lines = order.activeLines() / blocks[channel].length;
            for (int block = 0; block < blocks[channel].length; block++) {
                blocks[channel][block].addValue(
                        SharedLevels.mean(levels.rates()[channel], order.firstLine() + block * lines, lines) - rate);
            }
        }
        offsets.add(offset);
    }

    float[][] offsetSums() {
        return offsetSums;
    }

    private double slope(double[] ramp) {
        return IntStream.range(0, ramp.length)
                .mapToDouble(k -> moments.slopeWeight(k) * ramp[k])
                .sum();
    }

    /** Each dark's rate, in DN per frame time. */
    public double[] rates() {
        return ramps.stream().mapToDouble(this::slope).toArray();
    }

    /** Each dark's first frame above the mean of all, in DN. */
    public double[] offsets() {
        double mean =
                offsets.stream().mapToDouble(Double::doubleValue).average().orElse(0);
        return offsets.stream().mapToDouble(offset -> offset - mean).toArray();
    }

    /** The variance between darks of a segment's offset, about that of the whole array. */
    public double localOffsetVariance() {
        double ofMeans = 0;
        for (float[] sums : offsetSums) {
            for (int line = order.firstLine(); line < order.firstLine() + order.activeLines(); line++) {
                ofMeans += (double) sums[line] * sums[line] / ramps.size();
            }
        }
        double segments = (double) order.channels() * order.activeLines();
        return (offsetSquares - ofMeans) / (segments * (ramps.size() - 1)) - StatUtils.variance(offsets());
    }

    /** The variance of one dark's rate. A few darks may agree by chance, so it is at least what their ramps' roughness gives. */
    public double rateVariance() {
        return Math.max(StatUtils.variance(rates()), leastRateVariance());
    }

    /** The variance that the roughness would give a rate, if it were white. */
    public double leastRateVariance() {
        return roughness() / moments.leverage();
    }

    /** The variance between darks of a block's rate about that of the whole array. A block is a default super-pixel. */
    public double localRateVariance() {
        return Arrays.stream(blocks)
                .flatMap(Arrays::stream)
                .mapToDouble(SummaryStatistics::getVariance)
                .average()
                .orElse(0);
    }

    /** The mean of the darks' ramps, in DN above the first frame. */
    public double[] meanRamp() {
        double[] mean = new double[moments.steps() + 1];
        ramps.forEach(ramp -> Vectors.addScaled(mean, ramp, 1.0 / ramps.size()));
        return mean;
    }

    /** The rate in the first third of the ramps less that in the rest. Settling and persistence make it differ from 0. */
    public Estimate bend() {
        int last = moments.steps();
        int knee = Math.max(1, last / 3);
        double early = moments.time(knee) - moments.time(0);
        double late = moments.time(last) - moments.time(knee);
        double[] bends = ramps.stream()
                .mapToDouble(ramp -> ramp[knee] / early - (ramp[last] - ramp[knee]) / late)
                .toArray();
        double least = roughness() * (1 / (early * early) + Math.pow(1 / early + 1 / late, 2) + 1 / (late * late));
        return new Estimate(
                StatUtils.mean(bends), Math.sqrt(Math.max(least, StatUtils.variance(bends)) / bends.length));
    }

    /** The variance of a read, from the ramps' scatter about their mean shape and their own slopes. */
    private double roughness() {
        double[] mean = meanRamp();
        double sum = 0;
        for (double[] ramp : ramps) {
            double[] own = ramp.clone();
            Vectors.addScaled(own, mean, -1);
            double slope = slope(own);
            Arrays.setAll(own, k -> own[k] - slope * moments.time(k));
            double centre = StatUtils.mean(own);
            for (int k = 0; k < own.length; k++) {
                sum += moments.reads(k) * Math.pow(own[k] - centre, 2);
            }
        }
        return sum / ((ramps.size() - 1.0) * (mean.length - 2));
    }
}
