package org.flatcorr.measure.noise;

import java.util.Arrays;
import org.flatcorr.stats.Spread;

/**
 * Running sums over the darks for each pixel, row after row, in DN and rising with charge. Their size does not depend on
 * the number of darks. Threads may add to different pixels.
 *
 * <p>A ramp is clean if it is defined throughout and has no cosmic ray. Only those count towards the noise.
 */
public final class PixelSums {
    /** The counters have 16 bits. */
    public static final int MOST_DARKS = Character.MAX_VALUE;

    /** A first frame this many σ above the pixel's others was hit by a cosmic ray. */
    private static final double HIT = 6;

    /**
     * A pixel's sums lie side by side. In arrays of their own, those of a square of 4096 pixels would all fall on the same
     * lines of the processor's cache.
     */
    private static final int STRIDE = 3;

    /** The places in {@link #firstFrames} and {@link #slopes}. */
    private static final int MEAN = 0;

    private static final int SQUARES = 1;
    private static final int HIGHEST = 2;
    private static final int WEIGHT = 2;

    /** Those in {@link #steps}. */
    private static final int PRODUCTS = 0;

    private static final int RATE = 2;

    /** Those in {@link #counts}. */
    private static final int FIRSTS = 0;

    private static final int CLEAN = 1;
    private static final int MOVED = 2;

    /** Of the first frames less their segments' offsets. The highest is kept apart until {@link #close}. */
    private final float[] firstFrames;

    /** Of the clean ramps' slopes, and the weight of the rate. A clean ramp weighs 1. */
    private final float[] slopes;

    /** The two sums of {@link RampMoments}, and the weighted mean rate from all ramps. */
    private final float[] steps;

    private final char[] counts;
    private final float[] evidence;
    private final float[] jumpSum;
    private final char[] jumps;
    private final float[] switches;

    PixelSums(int pixels) {
        firstFrames = new float[STRIDE * pixels];
        slopes = new float[STRIDE * pixels];
        steps = new float[STRIDE * pixels];
        counts = new char[STRIDE * pixels];
        evidence = new float[pixels];
        jumpSum = new float[pixels];
        jumps = new char[pixels];
        switches = new float[pixels];
    }

    void addFirst(int pixel, float value) {
        if (Float.isNaN(value)) {
            return;
        }
        if (counts[STRIDE * pixel + FIRSTS]++ == 0) {
            firstFrames[STRIDE * pixel + HIGHEST] = value;
        } else {
            float highest = firstFrames[STRIDE * pixel + HIGHEST];
            joinFirsts(pixel, Math.min(value, highest), firsts(pixel) - 1);
            firstFrames[STRIDE * pixel + HIGHEST] = Math.max(value, highest);
        }
    }

    /** Welford's update. */
    private void joinFirsts(int pixel, float value, int count) {
        float gap = value - firstFrames[STRIDE * pixel + MEAN];
        firstFrames[STRIDE * pixel + MEAN] += gap / count;
        firstFrames[STRIDE * pixel + SQUARES] += gap * (value - firstFrames[STRIDE * pixel + MEAN]);
    }

    void addClean(int pixel, float slope, float sumOfSquares, float sumOfProducts) {
        float gap = slope - slopes[STRIDE * pixel + MEAN];
        slopes[STRIDE * pixel + MEAN] += gap / ++counts[STRIDE * pixel + CLEAN];
        slopes[STRIDE * pixel + SQUARES] += gap * (slope - slopes[STRIDE * pixel + MEAN]);
        steps[STRIDE * pixel + SQUARES] += sumOfSquares;
        steps[STRIDE * pixel + PRODUCTS] += sumOfProducts;
    }

    void addRate(int pixel, float value, float weight) {
        slopes[STRIDE * pixel + WEIGHT] += weight;
        steps[STRIDE * pixel + RATE] +=
                (value - steps[STRIDE * pixel + RATE]) * weight / slopes[STRIDE * pixel + WEIGHT];
    }

    void setMoved(int pixel) {
        counts[STRIDE * pixel + MOVED] = 1;
    }

    void addEvidence(int pixel, double logOdds) {
        evidence[pixel] += (float) logOdds;
    }

    void addSwitches(int pixel, int count) {
        switches[pixel] += count;
    }

    void addJump(int pixel, double jump) {
        jumpSum[pixel] += (float) jump;
        jumps[pixel]++;
    }

    /**
     * Finishes the first frames of row {@code y}: takes in the highest unless it was hit, and puts the offsets back.
     *
     * @param offsets each pixel's segment's sum over the darks
     */
    void close(int y, float[] offsets, int darks) {
        int start = y * offsets.length;
        // With two darks the squares are still empty, so the typical scatter comes from each pixel's highest and mean.
        double[] leads = new double[Math.min(offsets.length, 128)];
        Arrays.setAll(leads, i -> lead(start + (int) ((long) i * offsets.length / leads.length)));
        double typical = Spread.ofFinite(leads).median();
        for (int x = 0, pixel = start; x < offsets.length; x++, pixel++) {
            int count = counts[STRIDE * pixel + FIRSTS];
            double own = count > 2 ? Math.sqrt(firstFrames[STRIDE * pixel + SQUARES] / (count - 2)) : 0;
            // The typical lead of the highest is 0.95σ for two darks, and grows with their number.
            if (lead(pixel) > HIT * Math.max(own, typical * (count == 2 ? 1.5 : 1))) {
                counts[STRIDE * pixel + FIRSTS]--;
            } else if (count > 0) {
                joinFirsts(pixel, firstFrames[STRIDE * pixel + HIGHEST], count);
            }
            firstFrames[STRIDE * pixel + MEAN] =
                    count == 0 ? Float.NaN : firstFrames[STRIDE * pixel + MEAN] + offsets[x] / darks;
        }
    }

    private double lead(int pixel) {
        return firsts(pixel) < 2
                ? Double.NaN
                : firstFrames[STRIDE * pixel + HIGHEST] - firstFrames[STRIDE * pixel + MEAN];
    }

    /** The mean of the first frames. Here and below, a value for which there are too few darks is NaN. */
    public double first(int pixel) {
        return firstFrames[STRIDE * pixel + MEAN];
    }

    /** Their variance, without what a segment shares. */
    public double firstVariance(int pixel) {
        return firsts(pixel) < 2 ? Double.NaN : firstFrames[STRIDE * pixel + SQUARES] / (firsts(pixel) - 1);
    }

    /** The number of first frames in those. */
    public int firsts(int pixel) {
        return counts[STRIDE * pixel + FIRSTS];
    }

    /** The number of clean ramps. */
    public int clean(int pixel) {
        return counts[STRIDE * pixel + CLEAN];
    }

    /** The variance between the clean ramps' slopes, less those of the reference pixels. */
    public double slopeVariance(int pixel) {
        return clean(pixel) < 2 ? Double.NaN : slopes[STRIDE * pixel + SQUARES] / (clean(pixel) - 1);
    }

    /** The mean Σe² of {@link RampMoments}, without what a segment shares. */
    public double squares(int pixel) {
        return steps[STRIDE * pixel + SQUARES] / clean(pixel);
    }

    /** The mean Σe<sub>k</sub>e<sub>k+1</sub>. */
    public double products(int pixel) {
        return steps[STRIDE * pixel + PRODUCTS] / clean(pixel);
    }

    /** The dark current in DN per frame time. */
    public double rate(int pixel) {
        return slopes[STRIDE * pixel + WEIGHT] > 0 ? steps[STRIDE * pixel + RATE] : Double.NaN;
    }

    /** The number of clean ramps that the rate is worth. */
    public double rateWeight(int pixel) {
        return slopes[STRIDE * pixel + WEIGHT];
    }

    /** Whether the value changed within any dark. */
    public boolean moved(int pixel) {
        return counts[STRIDE * pixel + MOVED] != 0;
    }

    /** The logarithm of the odds that the pixel switches between two levels. */
    public double evidence(int pixel) {
        return evidence[pixel];
    }

    /** The number of switches seen in all darks. */
    public double switches(int pixel) {
        return switches[pixel];
    }

    /** Their mean size. */
    public double jump(int pixel) {
        return jumpSum[pixel] / jumps[pixel];
    }
}
