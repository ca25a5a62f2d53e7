package org.flatcorr.measure.paper;

import java.util.Arrays;
import org.flatcorr.measure.simd.Histogram;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Tile;

/** A difference image of a tile, with its quantiles and, once clipped, the mask of what was kept. For one thread. */
public final class ClippedImage {
    private static final int SAMPLE = 11;

    final Residual image;
    final Residual kept;

    private final Histogram histogram;
    private final short[] flags;
    private final int[] sorted = new int[SAMPLE];
    private Tile tile;
    private short[] mask;
    private int[] sample;
    private int usable;
    private int centre;
    private double keptCount;
    private double mean;
    private double variance;

    /** The histogram may be shared: it is in use only from {@link #load} to {@link #clip}. */
    public ClippedImage(int largestSize, Histogram histogram) {
        this.histogram = histogram;
        image = new Residual(largestSize);
        kept = new Residual(largestSize);
        flags = new short[largestSize];
    }

    public void use(Tile newTile, short[] newMask, int pixels) {
        tile = newTile;
        mask = newMask;
        usable = pixels;
        sample = tile.sample(mask, SAMPLE);
    }

    /** Takes late − early, modulo 2¹⁶. */
    public void load(short[] late, short[] early) {
        int n = sample.length;
        int first = late[sample[0]] - early[sample[0]];
        for (int k = 0; k < n; k++) {
            sorted[k] = (short) (late[sample[k]] - early[sample[k]] - first);
        }
        Arrays.sort(sorted, 0, n);
        centre = first + sorted[n / 2];
        Shorts.maskedDifference(late, early, centre, mask, image.values, tile.size());
        histogram.load(image.values, tile.length(), usable, 2 * (sorted[n - 1 - n / 8] - sorted[n / 8]));
    }

    /** A quantile of what was loaded, up to a multiple of 2¹⁶. */
    public double quantile(double p) {
        return centre + histogram.quantile(p);
    }

    /** Keeps the values strictly between the quantiles ε and 1 − ε, and takes the whole part of their mean off. */
    public void clip(double epsilon) {
        int low = (int) Math.floor(histogram.quantile(epsilon)) + 1;
        int high = (int) Math.ceil(histogram.quantile(1 - epsilon)) - 1;
        long[] moments = histogram.moments(low, high);
        keptCount = (double) moments[0];
        double keptMean = moments[1] / keptCount;
        variance = moments[2] / keptCount - keptMean * keptMean;
        int shift = (int) Math.round(keptMean);
        mean = keptMean - shift;
        Shorts.flagOutside(image.values, low, high, flags, tile.size());
        Shorts.withoutFlagged(mask, flags, kept.values, tile.size());
        Shorts.maskedShift(image.values, shift, kept.values, image.values, tile.size());
        kept.changed(1);
        image.changed(Math.max(high - shift, shift - low));
    }

    double keptCount() {
        return keptCount;
    }

    /** What is left of the kept values' mean in {@link #image}. */
    double mean() {
        return mean;
    }

    /** The variance of the kept values. */
    public double variance() {
        return variance;
    }
}
