package org.flatcorr.measure.correlate;

import java.util.Arrays;
import net.imglib2.Cursor;
import net.imglib2.FinalInterval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.DoubleType;
import net.imglib2.view.Views;
import org.flatcorr.base.Progress;

/**
 * The covariance of two images X and Y at each lag, by the estimator of Hirata and Choi (2020), eq. 73:
 *
 * <pre>
 * C(dx, dy) = Σ [X(x, y) − mean X] · [Y(x + dx, y + dy) − mean Y] / N_pair(dx, dy)
 * </pre>
 *
 * <p>With X = S_a − S_b and Y = S_c − S_d it estimates the C_abcd of eq. 12. A pixel that is not finite in either image
 * is masked in both. The means are over all unmasked pixels, and the sum is over the N_pair pairs in which both pixels
 * are unmasked and inside the image. A lag without a pair is NaN. Unlike {@link CorrelationMeasurement}, this knows
 * nothing of detectors: it looks for no defects, and subtracts no baseline.
 *
 * <p>The images are read twice, in strips of rows: once for the means, and once for the products. Subtracting the means
 * first keeps the precision when they are much larger than the noise.
 */
public final class LagCovariance {
    /** Rows in a strip. For 4096 columns, the strip's arrays take about 5 MB. */
    private static final int STRIP_ROWS = 64;

    private final RandomAccessibleInterval<DoubleType> first;
    private final RandomAccessibleInterval<DoubleType> second;
    private final int width;
    private final int height;
    private final int radius;

    /** By dy + radius, and then by dx + radius. */
    private final double[][] productSums;

    private final long[][] pairCounts;

    /**
     * Whole rows of both images, less their means. Masked pixels are 0, so that they add nothing to a sum.
     *
     * @param unmasked 1 for each pixel that counts, and 0 for the others
     */
    private record CentredRows(double[][] first, double[][] second, int[][] unmasked) {}

    private LagCovariance(
            RandomAccessibleInterval<DoubleType> first, RandomAccessibleInterval<DoubleType> second, int radius) {
        this.first = Views.zeroMin(first);
        this.second = Views.zeroMin(second);
        this.width = Math.toIntExact(first.dimension(0));
        this.height = Math.toIntExact(first.dimension(1));
        this.radius = radius;
        this.productSums = new double[2 * radius + 1][2 * radius + 1];
        this.pairCounts = new long[2 * radius + 1][2 * radius + 1];
    }

    /**
     * Measures the lags up to {@code radius} along each axis, for 2-D images of one size, each from its own minimum.
     */
    public static LagCovariance of(
            RandomAccessibleInterval<DoubleType> first,
            RandomAccessibleInterval<DoubleType> second,
            int radius,
            Progress progress) {
        LagCovariance covariance = new LagCovariance(first, second, radius);
        covariance.measure(progress);
        return covariance;
    }

    /** C(dx, dy), in the product of the two images' units. */
    public double at(int dx, int dy) {
        return productSums[dy + radius][dx + radius] / (double) pairs(dx, dy);
    }

    /** N_pair(dx, dy). */
    public long pairs(int dx, int dy) {
        return pairCounts[dy + radius][dx + radius];
    }

    private void measure(Progress progress) {
        double firstSum = 0;
        double secondSum = 0;
        long count = 0;
        for (int top = 0; top < height; top += STRIP_ROWS) {
            progress.checkCancelled();
            CentredRows rows = read(top, Math.min(height, top + STRIP_ROWS), 0, 0);
            for (int row = 0; row < rows.first.length; row++) {
                firstSum += Arrays.stream(rows.first[row]).sum();
                secondSum += Arrays.stream(rows.second[row]).sum();
                count += Arrays.stream(rows.unmasked[row]).sum();
            }
        }
        for (int top = 0; top < height; top += STRIP_ROWS) {
            // The partners of a strip's pixels lie up to the radius above and below it.
            int from = Math.max(0, top - radius);
            int to = Math.min(height, top + STRIP_ROWS + radius);
            CentredRows rows = read(from, to, firstSum / (double) count, secondSum / (double) count);
            for (int y = top; y < Math.min(height, top + STRIP_ROWS); y++) {
                progress.checkCancelled();
                for (int dy = Math.max(-radius, -y); dy <= Math.min(radius, height - 1 - y); dy++) {
                    addProducts(rows, y - from, dy);
                }
            }
        }
    }

    /** Adds the pairs that one row of the first image makes with the row {@code dy} further on in the second. */
    private void addProducts(CentredRows rows, int row, int dy) {
        double[] here = rows.first[row];
        double[] there = rows.second[row + dy];
        int[] countsHere = rows.unmasked[row];
        int[] countsThere = rows.unmasked[row + dy];
        for (int dx = -radius; dx <= radius; dx++) {
            double sum = 0;
            int pairs = 0;
            int end = Math.min(width, width - dx);
            for (int x = Math.max(0, -dx); x < end; x++) {
                sum += here[x] * there[x + dx];
                pairs += countsHere[x] & countsThere[x + dx];
            }
            productSums[dy + radius][dx + radius] += sum;
            pairCounts[dy + radius][dx + radius] += pairs;
        }
    }

    /** The rows from {@code from} to just before {@code to}. */
    private CentredRows read(int from, int to, double firstMean, double secondMean) {
        int count = to - from;
        CentredRows rows = new CentredRows(new double[count][width], new double[count][width], new int[count][width]);
        FinalInterval strip = FinalInterval.createMinSize(0, from, width, count);
        Cursor<DoubleType> firstPixels =
                Views.flatIterable(Views.interval(first, strip)).cursor();
        Cursor<DoubleType> secondPixels =
                Views.flatIterable(Views.interval(second, strip)).cursor();
        for (int row = 0; row < count; row++) {
            for (int x = 0; x < width; x++) {
                double firstValue = firstPixels.next().get();
                double secondValue = secondPixels.next().get();
                if (Double.isFinite(firstValue) && Double.isFinite(secondValue)) {
                    rows.first[row][x] = firstValue - firstMean;
                    rows.second[row][x] = secondValue - secondMean;
                    rows.unmasked[row][x] = 1;
                }
            }
        }
        return rows;
    }
}
