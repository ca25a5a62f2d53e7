package org.flatcorr.measure.noise;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * The periodogram |Σ(x − x̄)e<sup>−2πift</sup>|²/n of n even samples, padded to a power of two and averaged in bins. White
 * noise gives about its variance. Bin 0 holds n·x̄², and the last bin the Nyquist frequency alone.
 */
public final class Periodogram {
    /** Four bins make an octave. */
    private static final double GROWTH = 1.19;

    private final int length;
    private final int padded;

    /** Bin b holds the indices from {@code edges[b]} up to {@code edges[b + 1]}. */
    private final int[] edges;

    /** A single sample has bin 0 alone. */
    Periodogram(int length) {
        this.length = length;
        padded = Math.max(1, Integer.highestOneBit(2 * length - 1));
        int nyquist = padded / 2;
        edges = length == 1
                ? new int[] {0, 1}
                : IntStream.concat(
                                IntStream.iterate(
                                        0, k -> k < nyquist, k -> Math.max(k + 1, (int) Math.round(k * GROWTH))),
                                IntStream.of(nyquist, nyquist + 1))
                        .toArray();
    }

    public int length() {
        return length;
    }

    /** Whether there are bins enough to tell 1/f noise from white. */
    public boolean showsShape() {
        return length >= ReadOrder.SHORTEST;
    }

    public int bins() {
        return edges.length - 1;
    }

    /** The middle of a bin, in cycles per sample. */
    public double frequency(int bin) {
        return (edges[bin] + edges[bin + 1] - 1) / (2.0 * padded);
    }

    /** The number of independent complex values in a bin. Its relative variance is one over that. */
    public double modes(int bin) {
        double real = bin == 0 || bin == bins() - 1 ? 0.5 : 1;
        return bin == 0 ? real : real * (edges[bin + 1] - edges[bin]) * length / padded;
    }

    /** The sum over all frequencies but 0, over their number: the variance of the samples about their mean. */
    public double variance(double[] powers) {
        return IntStream.range(1, bins())
                        .mapToDouble(bin -> 2 * modes(bin) * powers[bin])
                        .sum()
                / length;
    }

    /** The real and imaginary parts of the transform of the samples from {@code from} on. */
    double[][] transform(float[] samples, int from, boolean backwards) {
        double[][] data = new double[2][padded];
        double mean = SharedLevels.mean(samples, from, length);
        for (int i = 0; i < length; i++) {
            data[0][backwards ? length - 1 - i : i] = samples[from + i] - mean;
        }
        FastFourierTransformer.transformInPlace(data, DftNormalization.STANDARD, TransformType.FORWARD);
        data[0][0] = length * mean;
        return data;
    }

    /** Adds the real part of the cross periodogram of two transforms to {@code sums}. */
    void addCross(double[][] one, double[][] other, double[] sums) {
        for (int bin = 0; bin < bins(); bin++) {
            double sum = 0;
            for (int k = edges[bin]; k < edges[bin + 1]; k++) {
                sum += one[0][k] * other[0][k] + one[1][k] * other[1][k];
            }
            sums[bin] += sum / length / (edges[bin + 1] - edges[bin]);
        }
    }

    /** The mean periodogram of a stationary series with this covariance at each lag. Leakage and aliasing are in it. */
    public double[] expected(IntToDoubleFunction covariance) {
        double[] lags = IntStream.range(0, length).mapToDouble(covariance).toArray();
        double[] running = new double[length + 1];
        for (int i = 0; i < length; i++) {
            running[i + 1] = running[i] + lags[i];
        }
        // The running sum of each sample's covariance with the mean.
        double[] withMean = new double[length + 1];
        for (int i = 0; i < length; i++) {
            withMean[i + 1] = withMean[i] + (running[i + 1] + running[length - i] - lags[0]) / length;
        }
        double ofMean = withMean[length] / length;
        double[][] data = new double[2][padded];
        for (int lag = 0; lag < length; lag++) {
            double diagonal = (length - lag) * (lags[lag] + ofMean) - 2 * withMean[length - lag];
            data[0][lag] = (lag == 0 ? 1 : 2) * diagonal / length;
        }
        FastFourierTransformer.transformInPlace(data, DftNormalization.STANDARD, TransformType.FORWARD);
        data[0][0] = length * ofMean;
        return IntStream.range(0, bins())
                .mapToDouble(bin -> StatUtils.mean(data[0], edges[bin], edges[bin + 1] - edges[bin]))
                .toArray();
    }
}
