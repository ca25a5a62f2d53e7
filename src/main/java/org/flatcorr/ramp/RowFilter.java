package org.flatcorr.ramp;

import java.util.Arrays;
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
    private final float[] column;
    private final float[] shifted;

    public RowFilter(Kernel kernel, int width) {
        this.kernel = kernel;
        this.width = width;
        column = new float[width];
        shifted = new float[width];
    }

    /** Puts row {@code y} of the filtered image in {@code out}. */
    public void row(float[][] image, int y, float[] out) {
        int radius = kernel.radius();
        Arrays.fill(out, 0, width, 0);
        for (int dx = -radius; dx <= radius; dx++) {
            Arrays.fill(column, 0);
            for (int dy = -radius; dy <= radius; dy += 3) {
                add(
                        weight(dx, dy),
                        at(image, y + dy),
                        weight(dx, dy + 1),
                        at(image, y + dy + 1),
                        weight(dx, dy + 2),
                        at(image, y + dy + 2));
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

    private void add(float a, float[] first, float b, float[] second, float c, float[] third) {
        float[] sum = column;
        for (int x = 0; x < width; x++) {
            sum[x] += a * first[x] + b * second[x] + c * third[x];
        }
    }

    private void addShifted(float[] out) {
        float[] term = shifted;
        for (int x = 0; x < width; x++) {
            out[x] += term[x];
        }
    }
}
