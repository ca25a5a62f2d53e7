package org.flatcorr.ramp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flatcorr.base.Rows;
import org.flatcorr.model.Kernel;

/**
 * Filters an image that is held as rows: out(x, y) = Σ k(dx, dy)·image(x + dx, y + dy). Beyond the image, the pixels at
 * its edge repeat. An instance is for one thread.
 *
 * <p>Java 17 turns a loop into vector instructions only if all its arrays have one index. So each column of the kernel
 * is summed over whole rows, and that sum is shifted by copying.
 */
public final class RowFilter {
    private final Kernel kernel;
    private final int width;

    /** For each column of the kernel, the largest |dy| at which it is not zero. */
    private final int[] reaches;

    private final float[] column;
    private final float[] shifted;

    public RowFilter(Kernel kernel, int width) {
        this.kernel = kernel;
        this.width = width;
        int radius = kernel.radius();
        reaches = IntStream.rangeClosed(-radius, radius)
                .map(dx -> IntStream.rangeClosed(-radius, radius)
                        .filter(dy -> kernel.at(dx, dy) != 0)
                        .map(Math::abs)
                        .max()
                        .orElse(0))
                .toArray();
        column = new float[width];
        shifted = new float[width];
    }

    /** Puts row {@code y} of the filtered image in {@code out}. */
    public void row(float[][] image, int y, float[] out) {
        int radius = kernel.radius();
        Arrays.fill(out, 0, width, 0);
        for (int dx = -radius; dx <= radius; dx++) {
            int reach = reaches[dx + radius];
            Arrays.fill(column, 0);
            int dy = -reach;
            for (; dy + 3 <= reach; dy += 4) {
                addFour(image, y, dx, dy);
            }
            for (; dy <= reach; dy++) {
                Rows.add(column, weight(dx, dy), at(image, y + dy), width);
            }
            shift(column, dx, shifted);
            addShifted(out);
        }
    }

    /** out(x) = row(x + dx), where the values at the ends repeat. Both have one length. */
    public static void shift(float[] row, int dx, float[] out) {
        int width = row.length;
        int by = Math.min(Math.abs(dx), width);
        System.arraycopy(row, dx > 0 ? by : 0, out, dx > 0 ? 0 : by, width - by);
        Arrays.fill(out, dx > 0 ? width - by : 0, dx > 0 ? width : by, row[dx > 0 ? width - 1 : 0]);
    }

    /** Row {@code y} of an image, or the nearest that it has. */
    public static float[] at(float[][] image, int y) {
        return image[Math.max(0, Math.min(image.length - 1, y))];
    }

    private float weight(int dx, int dy) {
        return (float) kernel.at(dx, dy);
    }

    private void addFour(float[][] image, int y, int dx, int dy) {
        float[] first = at(image, y + dy);
        float[] second = at(image, y + dy + 1);
        float[] third = at(image, y + dy + 2);
        float[] fourth = at(image, y + dy + 3);
        float a = weight(dx, dy);
        float b = weight(dx, dy + 1);
        float c = weight(dx, dy + 2);
        float d = weight(dx, dy + 3);
        float[] sum = column;
        for (int x = 0; x < width; x++) {
            sum[x] += (a * first[x] + b * second[x]) + (c * third[x] + d * fourth[x]);
        }
    }

    private void addShifted(float[] out) {
        float[] term = shifted;
        for (int x = 0; x < width; x++) {
            out[x] += term[x];
        }
    }
}
