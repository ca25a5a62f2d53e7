package org.flatcorr.measure.noise;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.flatcorr.stats.Vectors;

/**
 * The mean periodograms of one kind of series in all channels, in DN² and by channel and then by bin.
 *
 * @param totals each channel's own
 * @param commons its cross periodogram with the mean of the other channels; 0 if there are none
 * @param trials the number of independent series in each mean
 */
public record ChannelPowers(Periodogram periodogram, double[][] totals, double[][] commons, double trials) {
    static ChannelPowers zero(Periodogram periodogram, int channels) {
        return new ChannelPowers(
                periodogram, new double[channels][periodogram.bins()], new double[channels][periodogram.bins()], 0);
    }

    /** Adds the transforms of one series in each channel. */
    void add(double[][][] transforms) {
        int size = transforms[0][0].length / 2 + 1;
        double[][] sum = new double[2][size];
        double[][] others = new double[2][size];
        for (double[][] transform : transforms) {
            for (int k = 0; k < size; k++) {
                sum[0][k] += transform[0][k];
                sum[1][k] += transform[1][k];
            }
        }
        for (int channel = 0; channel < totals.length; channel++) {
            double[][] own = transforms[channel];
            periodogram.addCross(own, own, totals[channel]);
            if (totals.length > 1) {
                for (int k = 0; k < size; k++) {
                    others[0][k] = (sum[0][k] - own[0][k]) / (totals.length - 1);
                    others[1][k] = (sum[1][k] - own[1][k]) / (totals.length - 1);
                }
                periodogram.addCross(own, others, commons[channel]);
            }
        }
    }

    void add(ChannelPowers other) {
        for (int channel = 0; channel < totals.length; channel++) {
            Vectors.addScaled(totals[channel], other.totals[channel], 1);
            Vectors.addScaled(commons[channel], other.commons[channel], 1);
        }
    }

    /** These sums of {@code count} series as means. */
    ChannelPowers averaged(double count, double independent) {
        return new ChannelPowers(periodogram, scaled(totals, 1 / count), scaled(commons, 1 / count), independent);
    }

    private static double[][] scaled(double[][] rows, double factor) {
        return Arrays.stream(rows).map(row -> Vectors.scaled(row, factor)).toArray(double[][]::new);
    }

    /** A channel's power that the others do not share. */
    public double[] separate(int channel) {
        double[] separate = totals[channel].clone();
        Vectors.addScaled(separate, commons[channel], -1);
        return separate;
    }

    /** The mean over the channels of the common power. */
    public double[] common() {
        return mean(channel -> commons[channel]);
    }

    /** The same of the separate power. */
    public double[] separate() {
        return mean(this::separate);
    }

    /** The same of both together. */
    public double[] total() {
        return mean(channel -> totals[channel]);
    }

    private double[] mean(IntFunction<double[]> powers) {
        double[] mean = new double[periodogram.bins()];
        for (int channel = 0; channel < totals.length; channel++) {
            Vectors.addScaled(mean, powers.apply(channel), 1.0 / totals.length);
        }
        return mean;
    }
}
