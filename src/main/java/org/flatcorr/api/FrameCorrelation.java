package org.flatcorr.api;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.converter.Converters;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.DoubleType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.correlate.LagCovariance;

/**
 * The correlation function of four frames, in DN² for frames in DN (Hirata and Choi 2020, PASP 132, 014501, eq. 12):
 *
 * <pre>
 * C_abcd(dx, dy) = Cov[S_a(x, y) − S_b(x, y), S_c(x + dx, y + dy) − S_d(x + dx, y + dy)]
 * </pre>
 *
 * <p>It is estimated as in the paper's eq. 73: each difference loses its mean, and the products are averaged over all
 * pairs of pixels at that lag. Here x is an image's axis 0, and y its axis 1. Positions count from each image's own
 * minimum. The sign does not depend on whether the values rise or fall with charge.
 *
 * <pre>{@code
 * FrameCorrelation c = FrameCorrelation.ofPair(flat1, flat2, new FrameNumbers(3, 11, 13, 21), 2);
 * double right = c.at(1, 0);
 * }</pre>
 *
 * <p>A pixel that is NaN or infinite in any of the frames is left out of them all. Nothing else is masked or corrected,
 * so crop the reference border with a view, and turn defects and saturated pixels into NaN.
 *
 * <p>The arithmetic is in double precision, on the calling thread. The images are read in strips and never changed, so
 * they may be lazy views that are larger than memory. Interrupting the thread cancels the work with a {@link
 * CancellationException}.
 */
public final class FrameCorrelation {
    /** That of the shell's {@code correlate}. The time grows as its square. */
    private static final int MAX_RADIUS = 32;

    private final LagCovariance covariance;
    private final int radius;
    private final double factor;

    private FrameCorrelation(
            RandomAccessibleInterval<DoubleType> ab,
            RandomAccessibleInterval<DoubleType> cd,
            int radius,
            double factor) {
        if (radius < 0 || radius > MAX_RADIUS) {
            throw new BadInputException("The radius is " + radius + ". Give one from 0 to " + MAX_RADIUS + ".");
        }
        this.covariance = LagCovariance.of(ab, cd, radius, new Interruptible());
        this.radius = radius;
        this.factor = factor;
        if (covariance.pairs(0, 0) == 0) {
            throw new BadInputException(
                    "Every pixel is NaN or infinite in at least one of the frames. Give other frames, or mask less.");
        }
    }

    /**
     * C_abcd of the 2-D frames S_a, S_b, S_c and S_d.
     *
     * @param radius the largest lag along x and y, from 0 to 32
     * @throws BadInputException if the frames are not 2-D and of one size, the radius is out of range, or every
     *     pixel is masked
     */
    public static FrameCorrelation ofFrames(
            RandomAccessibleInterval<? extends RealType<?>> a,
            RandomAccessibleInterval<? extends RealType<?>> b,
            RandomAccessibleInterval<? extends RealType<?>> c,
            RandomAccessibleInterval<? extends RealType<?>> d,
            int radius) {
        checkShapes("frames", "x and y", 2, List.of(a, b, c, d));
        return new FrameCorrelation(difference(a, b), difference(c, d), radius, 1);
    }

    /**
     * C_abcd of one ramp with axes x, y and frame. It includes the fixed pattern of the pixels' response, which in a
     * real flat is usually larger than the noise. {@link #ofPair} removes that.
     *
     * @param radius the largest lag along x and y, from 0 to 32
     * @throws BadInputException if the ramp is not 3-D or lacks a frame, the radius is out of range, or every
     *     pixel is masked
     */
    public static FrameCorrelation ofRamp(
            RandomAccessibleInterval<? extends RealType<?>> ramp, FrameNumbers frames, int radius) {
        checkShapes("ramp", "x, y and frame", 3, List.of(ramp));
        return new FrameCorrelation(
                difference(ramp, frames.a(), frames.b()), difference(ramp, frames.c(), frames.d()), radius, 1);
    }

    /**
     * C_abcd from two exposures that were taken alike: half the correlation of their difference (eq. 13). The fixed
     * pattern cancels, and the noise of one exposure remains. The ramps have axes x, y and frame, and may differ in
     * length.
     *
     * @param radius the largest lag along x and y, from 0 to 32
     * @throws BadInputException if the ramps are not 3-D with frames of one size, either lacks a frame, the radius is
     *     out of range, or every pixel is masked
     */
    public static FrameCorrelation ofPair(
            RandomAccessibleInterval<? extends RealType<?>> first,
            RandomAccessibleInterval<? extends RealType<?>> second,
            FrameNumbers frames,
            int radius) {
        checkShapes("ramps", "x, y and frame", 3, List.of(first, second));
        return new FrameCorrelation(
                difference(difference(first, frames.a(), frames.b()), difference(second, frames.a(), frames.b())),
                difference(difference(first, frames.c(), frames.d()), difference(second, frames.c(), frames.d())),
                radius,
                0.5);
    }

    /** The largest lag along x and y. */
    public int radius() {
        return radius;
    }

    /**
     * C_abcd(dx, dy); NaN if no two unmasked pixels are that far apart.
     *
     * @throws IndexOutOfBoundsException if the lag is beyond the radius
     */
    public double at(int dx, int dy) {
        checkLag(dx, dy);
        return factor * covariance.at(dx, dy);
    }

    /**
     * The number of pairs of pixels that {@link #at} averages at this lag.
     *
     * @throws IndexOutOfBoundsException if the lag is beyond the radius
     */
    public long pairs(int dx, int dy) {
        checkLag(dx, dy);
        return covariance.pairs(dx, dy);
    }

    /** A new image of every value, whose coordinates are the lags: from −radius to radius along both axes. */
    public RandomAccessibleInterval<DoubleType> image() {
        int side = 2 * radius + 1;
        double[] values = new double[side * side];
        Arrays.setAll(values, i -> at(i % side - radius, i / side - radius));
        return Views.translate(ArrayImgs.doubles(values, side, side), -radius, -radius);
    }

    private void checkLag(int dx, int dy) {
        if (dx < -radius || dx > radius || dy < -radius || dy > radius) {
            throw new IndexOutOfBoundsException("the lag " + dx + "," + dy + " is beyond the radius " + radius);
        }
    }

    private static void checkShapes(String what, String axes, int axisCount, List<Interval> images) {
        Interval first = images.get(0);
        for (Interval image : images) {
            String size = Arrays.toString(image.dimensionsAsLongArray());
            if (image.numDimensions() != axisCount || Intervals.isEmpty(image)) {
                throw new BadInputException(
                        "An image has the size " + size + ". Give the " + what + " with axes " + axes + ".");
            }
            if (image.dimension(0) != first.dimension(0) || image.dimension(1) != first.dimension(1)) {
                throw new BadInputException(
                        "The " + what + " differ in size: " + Arrays.toString(first.dimensionsAsLongArray()) + " and "
                                + size + ". Crop them to the same pixels.");
            }
        }
    }

    /** A lazy view of S_a − S_b. */
    private static RandomAccessibleInterval<DoubleType> difference(
            RandomAccessibleInterval<? extends RealType<?>> ramp, int a, int b) {
        return difference(frame(ramp, a), frame(ramp, b));
    }

    /** A lazy view of one image less another. */
    private static RandomAccessibleInterval<DoubleType> difference(
            RandomAccessibleInterval<? extends RealType<?>> left,
            RandomAccessibleInterval<? extends RealType<?>> right) {
        return Converters.convertRAI(
                Views.zeroMin(left),
                Views.zeroMin(right),
                (one, other, out) -> out.set(one.getRealDouble() - other.getRealDouble()),
                new DoubleType());
    }

    private static RandomAccessibleInterval<? extends RealType<?>> frame(
            RandomAccessibleInterval<? extends RealType<?>> ramp, int frame) {
        if (frame < 1 || frame > ramp.dimension(2)) {
            throw new BadInputException("There is no frame " + frame + " in a ramp of " + ramp.dimension(2)
                    + " frames. Frames are numbered from 1.");
        }
        return Views.hyperSlice(ramp, 2, ramp.min(2) + frame - 1);
    }

    /** Cancels when the thread that does the work is interrupted. */
    private static final class Interruptible implements Progress {
        @Override
        public void report(String stage, double fraction) {}

        @Override
        public boolean isCancelled() {
            return Thread.currentThread().isInterrupted();
        }
    }
}
