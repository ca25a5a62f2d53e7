package org.flatcorr.measure.paper;

import java.util.Arrays;
import org.flatcorr.measure.simd.Histogram;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.Shorts;

/**
 * One plane of a tile less another, such as the S_ab of Hirata &amp; Choi 2020, section 5.1, with its quantiles. The
 * difference is in counts and modulo 2¹⁶, so its values may have any size but must lie within ±2¹⁵ of their median.
 *
 * <p>It lives in a {@link Buffer}, and is valid until it is clipped or that buffer takes the next image.
 */
public final class DifferenceImage {
    /** The memory of one image after another. For one thread. */
    public static final class Buffer {
        private final Histogram histogram = new Histogram();
        private final Residual values;
        private final Residual kept;
        private final short[] flags;

        /** For tiles whose planes have up to this size. */
        public Buffer(int planeSize) {
            values = new Residual(planeSize);
            kept = new Residual(planeSize);
            flags = new short[planeSize];
        }

        /** The image late − early at the usable pixels. */
        public DifferenceImage take(short[] late, short[] early, UsablePixels pixels) {
            return new DifferenceImage(late, early, pixels, this);
        }
    }

    private final UsablePixels pixels;
    private final Buffer buffer;

    /** A rough median, which is subtracted from the stored values so that they are small. */
    private final int centre;

    private DifferenceImage(short[] late, short[] early, UsablePixels pixels, Buffer buffer) {
        this.pixels = pixels;
        this.buffer = buffer;
        int[] sample = pixels.sample();
        int n = sample.length;
        // Counted from one of their number, the sampled values sort rightly even if they wrap round.
        int origin = late[sample[0]] - early[sample[0]];
        int[] sorted = new int[n];
        for (int k = 0; k < n; k++) {
            sorted[k] = (short) (late[sample[k]] - early[sample[k]] - origin);
        }
        Arrays.sort(sorted);
        centre = origin + sorted[n / 2];
        int likelyReach = 2 * (sorted[n - 1 - n / 8] - sorted[n / 8]);
        short[] values = buffer.values.values;
        Shorts.maskedDifference(
                late, early, centre, pixels.mask(), values, pixels.tile().size());
        buffer.histogram.load(values, pixels.tile().length(), pixels.count(), likelyReach);
    }

    /** The value below which the fraction {@code p} of the pixels lies, up to a multiple of 2¹⁶. */
    public double quantile(double p) {
        return centre + buffer.histogram.quantile(p);
    }

    /** Keeps the values strictly between the quantiles ε and 1 − ε. The result takes over this image's buffer. */
    public ClippedImage clip(double epsilon) {
        int low = (int) Math.floor(buffer.histogram.quantile(epsilon)) + 1;
        int high = (int) Math.ceil(buffer.histogram.quantile(1 - epsilon)) - 1;
        Histogram.Moments moments = buffer.histogram.moments(low, high);
        int shift = (int) Math.round(moments.mean());
        int size = pixels.tile().size();
        short[] values = buffer.values.values;
        Shorts.flagOutside(values, low, high, buffer.flags, size);
        Shorts.withoutFlagged(pixels.mask(), buffer.flags, buffer.kept.values, size);
        Shorts.maskedShift(values, shift, buffer.kept.values, values, size);
        buffer.kept.changed(1);
        buffer.values.changed(Math.max(high - shift, shift - low));
        return new ClippedImage(
                buffer.values, buffer.kept, (double) moments.count(), moments.mean() - shift, moments.variance());
    }
}
