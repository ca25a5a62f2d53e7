package org.flatcorr.fit.noise;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.measure.noise.Periodogram;
import org.flatcorr.measure.noise.ReadOrder;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Vectors;

/**
 * What 1/f noise gives in the {@link StepSpectra}. Its amplitude is the variance in a factor e of frequency, f·P(f), and
 * all spectra here are for an amplitude of 1 DN².
 *
 * <p>Up to the Nyquist frequency, samples τ apart have the covariance −Cin(πτ) ≈ −γ − ln πτ and a constant, which drops
 * out of a step between frames. The time runs on through the pauses between lines and between reads. Stripes are one such
 * series in a channel. Alternating columns are two at half the rate, for its even and odd pixels. The pedestal is one
 * with a sample for each read.
 */
public final class PinkModel {
    /** Beyond this many lines, the covariance is as good as constant along a segment. */
    private static final double NEAR = 16;

    private final int width;
    private final int lineTime;
    private final int frameLines;
    private final double reads;

    /** A step's covariance is the sum over these lags, in frame times, of the weight times that of single reads. */
    private final Map<Double, Double> lagWeights = new TreeMap<>();

    /**
     * For an array that is read at these times.
     *
     * @param rowOverhead the pixel times between two lines
     * @param frameOverhead the line times between two reads of the array
     * @param reads the number of frame times that an exposure lasts
     */
    public PinkModel(ReadOrder order, ReadPattern times, int rowOverhead, int frameOverhead, double reads) {
        width = order.width();
        lineTime = width + rowOverhead;
        frameLines = order.lines() + frameOverhead;
        this.reads = reads;
        int steps = times.frames() - 1;
        for (int step = 1; step <= steps; step++) {
            for (int one = step; one <= step + 1; one++) {
                for (int other = step; other <= step + 1; other++) {
                    addLags(times.reads(one), times.reads(other), (one == other ? 1.0 : -1.0) / steps);
                }
            }
        }
    }

    private void addLags(double[] one, double[] other, double weight) {
        for (double first : one) {
            for (double second : other) {
                // Headers give times to few digits. The key is a whole line, and never −0.
                double lag = Math.round((first - second) * frameLines) / (double) frameLines;
                lagWeights.merge(lag, weight / (one.length * other.length), Double::sum);
            }
        }
    }

    /** −Cin(πτ), with the cosine integral from its asymptotic form, which is good to 0.002 at whole τ. */
    private static double covariance(double samples) {
        double x = Math.PI * Math.abs(samples);
        return x < 1 ? 0 : -Gamma.GAMMA - Math.log(x) - (x > 100 ? 0 : Math.cos(x) / (x * x + 4));
    }

    /** The covariance of two pixels that are some lines and pixels apart. */
    private double pixels(boolean columns, double lines, int pixels) {
        if (!columns) {
            return covariance(lines * lineTime + pixels);
        }
        return pixels % 2 != 0 ? 0 : covariance(lines * Math.ceil(lineTime / 2.0) + pixels / 2.0);
    }

    /** That of two segments' means. Columns give their alternation the same. */
    private double segments(boolean columns, double lines) {
        if (Math.abs(lines) > NEAR) {
            return pixels(columns, lines, 0) / (columns ? 2 : 1);
        }
        double sum = 0;
        for (int apart = 1 - width; apart < width; apart++) {
            sum += (width - Math.abs(apart)) * pixels(columns, lines, apart);
        }
        return sum / ((double) width * width);
    }

    private double ofSteps(DoubleUnaryOperator atReadLag) {
        double sum = 0;
        for (Map.Entry<Double, Double> lag : lagWeights.entrySet()) {
            sum += lag.getValue() * atReadLag.applyAsDouble(lag.getKey());
        }
        return sum;
    }

    /** The spectrum within a segment, of stripes or else of alternating columns. */
    double[] within(Periodogram periodogram, boolean columns) {
        return periodogram.expected(apart -> ofSteps(lag -> pixels(columns, lag * frameLines, apart)));
    }

    /** The spectrum from line to line. */
    double[] across(Periodogram periodogram, boolean columns) {
        return periodogram.expected(lines -> ofSteps(lag -> segments(columns, lag * frameLines + lines)));
    }

    /** The variance of the stripes' step about the segment's mean, at each place in it. It is highest at the ends. */
    double[] aboutMean() {
        double[] running = Vectors.runningSum(IntStream.range(0, width)
                .mapToDouble(apart -> ofSteps(lag -> pixels(false, lag * frameLines, apart)))
                .toArray());
        double own = running[1];
        double[] withMean = IntStream.range(0, width)
                .mapToDouble(i -> (running[i + 1] + running[width - i] - own) / width)
                .toArray();
        double ofMean = StatUtils.mean(withMean);
        return Arrays.stream(withMean).map(shared -> own - 2 * shared + ofMean).toArray();
    }

    /** The variance of the pedestal's step. */
    double pedestalStep() {
        return ofSteps(PinkModel::covariance);
    }

    /** The pixel times from one line to the next. */
    public int lineTime() {
        return lineTime;
    }

    /** The pixel times from one read of the array to the next. */
    public double frameTime() {
        return (double) frameLines * lineTime;
    }

    /** The variance of stripes over a whole exposure, which is how the simulator and Rauscher 2015 state them. */
    public double stripesVariance() {
        return wholeSeries(reads * frameTime());
    }

    /** The same for alternating columns. */
    public double columnsVariance() {
        return wholeSeries(reads * frameTime() / 2);
    }

    /** The same for the pedestal. */
    public double pedestalVariance() {
        return wholeSeries(reads);
    }

    /** Σ1/k over the frequencies of a series. */
    private static double wholeSeries(double samples) {
        return Math.log(samples / 2) + Gamma.GAMMA;
    }
}
