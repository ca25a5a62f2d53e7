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

    /** The first frames less their segments' offsets. The highest is kept apart until {@link #close}. */
    private final float[] firstMean;

    private final float[] firstSquares;
    private final float[] firstHighest;
    private final char[] firsts;

    private final char[] clean;
    private final float[] slopeMean;
    private final float[] slopeSquares;
    private final float[] squares;
    private final float[] products;

    /** The weighted mean rate, from all ramps. A clean one weighs 1. */
    private final float[] rate;

    private final float[] rateWeight;
    private final boolean[] moved;

    private final float[] evidence;
    private final float[] jumpSum;
    private final char[] jumps;
    private final float[] switches;

    PixelSums(int pixels) {
        firstMean = new float[pixels];
        firstSquares = new float[pixels];
        firstHighest = new float[pixels];
        firsts = new char[pixels];
        clean = new char[pixels];
        slopeMean = new float[pixels];
        slopeSquares = new float[pixels];
        squares = new float[pixels];
        products = new float[pixels];
        rate = new float[pixels];
        rateWeight = new float[pixels];
        moved = new boolean[pixels];
        evidence = new float[pixels];
        jumpSum = new float[pixels];
        jumps = new char[pixels];
        switches = new float[pixels];
    }

    void addFirst(int pixel, float value) {
        if (Float.isNaN(value)) {
            return;
        }
        if (firsts[pixel]++ == 0) {
            firstHighest[pixel] = value;
        } else {
            joinFirsts(pixel, Math.min(value, firstHighest[pixel]), firsts[pixel] - 1);
            firstHighest[pixel] = Math.max(value, firstHighest[pixel]);
        }
    }

    /** Welford's update. */
    private void joinFirsts(int pixel, float value, int count) {
        float gap = value - firstMean[pixel];
        firstMean[pixel] += gap / count;
        firstSquares[pixel] += gap * (value - firstMean[pixel]);
    }

    void addClean(int pixel, float slope, float sumOfSquares, float sumOfProducts) {
        float gap = slope - slopeMean[pixel];
        slopeMean[pixel] += gap / ++clean[pixel];
        slopeSquares[pixel] += gap * (slope - slopeMean[pixel]);
        squares[pixel] += sumOfSquares;
        products[pixel] += sumOfProducts;
    }

    void addRate(int pixel, float value, float weight) {
        rateWeight[pixel] += weight;
        rate[pixel] += (value - rate[pixel]) * weight / rateWeight[pixel];
    }

    void setMoved(int pixel) {
        moved[pixel] = true;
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
        double[] leads = new double[Math.min(offsets.length, 256)];
        Arrays.setAll(leads, i -> lead(start + (int) ((long) i * offsets.length / leads.length)));
        double typical = Spread.ofFinite(leads).median();
        for (int x = 0, pixel = start; x < offsets.length; x++, pixel++) {
            int count = firsts[pixel];
            double own = count > 2 ? Math.sqrt(firstSquares[pixel] / (count - 2)) : 0;
            // The typical lead of the highest is 0.95σ for two darks, and grows with their number.
            if (lead(pixel) > HIT * Math.max(own, typical * (count == 2 ? 1.5 : 1))) {
                firsts[pixel]--;
            } else if (count > 0) {
                joinFirsts(pixel, firstHighest[pixel], count);
            }
            firstMean[pixel] = count == 0 ? Float.NaN : firstMean[pixel] + offsets[x] / darks;
        }
    }

    private double lead(int pixel) {
        return firsts[pixel] < 2 ? Double.NaN : firstHighest[pixel] - firstMean[pixel];
    }

    /** The mean of the first frames. Here and below, a value for which there are too few darks is NaN. */
    public double first(int pixel) {
        return firstMean[pixel];
    }

    /** Their variance, without what a segment shares. */
    public double firstVariance(int pixel) {
        return firsts[pixel] < 2 ? Double.NaN : firstSquares[pixel] / (firsts[pixel] - 1);
    }

    /** The number of first frames in those. */
    public int firsts(int pixel) {
        return firsts[pixel];
    }

    /** The number of clean ramps. */
    public int clean(int pixel) {
        return clean[pixel];
    }

    /** The variance between the clean ramps' slopes, less those of the reference pixels. */
    public double slopeVariance(int pixel) {
        return clean[pixel] < 2 ? Double.NaN : slopeSquares[pixel] / (clean[pixel] - 1);
    }

    /** The mean Σe² of {@link RampMoments}, without what a segment shares. */
    public double squares(int pixel) {
        return squares[pixel] / clean[pixel];
    }

    /** The mean Σe<sub>k</sub>e<sub>k+1</sub>. */
    public double products(int pixel) {
        return products[pixel] / clean[pixel];
    }

    /** The dark current in DN per frame time. */
    public double rate(int pixel) {
        return rateWeight[pixel] > 0 ? rate[pixel] : Double.NaN;
    }

    /** The number of clean ramps that the rate is worth. */
    public double rateWeight(int pixel) {
        return rateWeight[pixel];
    }

    /** Whether the value changed within any dark. */
    public boolean moved(int pixel) {
        return moved[pixel];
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
