package org.flatcorr.simulate.settings;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.random.Deviates;

/** The product of one property's {@link Variation}s in each pixel that collects charge. It is 1 if there are none. */
public final class FactorMap {
    /** Keeps the far tail of a scatter between pixels from making a gain zero or negative. */
    private static final double SMALLEST_SCATTERED = 0.1;

    private final Region field;
    private final boolean varies;
    private final float[][] rows;
    private final double largest;

    FactorMap(List<Variation> variations, Geometry geometry, Region field, Deviates random) {
        this.field = field;
        varies = !variations.isEmpty();
        List<double[]> alongX = variations.stream()
                .map(variation -> IntStream.range(field.x(), field.xEnd())
                        .mapToDouble(x -> variation.profile(geometry, Geometry.Axis.X, x))
                        .toArray())
                .toList();
        rows = new float[field.height()][];
        double[] previous = null;
        for (int row = 0; row < rows.length; row++) {
            int y = field.y() + row;
            double[] alongY = variations.stream()
                    .mapToDouble(variation -> variation.profile(geometry, Geometry.Axis.Y, y))
                    .toArray();
            if (Arrays.equals(alongY, previous)) {
                rows[row] = rows[row - 1];
                continue;
            }
            previous = alongY;
            rows[row] = new float[field.width()];
            for (int x = 0; x < field.width(); x++) {
                double product = 1;
                for (int i = 0; i < alongY.length; i++) {
                    product *= variations.get(i).factor(alongX.get(i)[x], alongY[i]);
                }
                rows[row][x] = (float) product;
            }
        }
        for (int i = 0; i < variations.size(); i++) {
            if (variations.get(i).shape() == Variation.VariationShape.PIXELS) {
                scatter(variations.get(i), random.branch(i));
            }
        }
        largest = largest(rows);
    }

    private void scatter(Variation variation, Deviates random) {
        float[] draws = new float[Deviates.padded(field.width())];
        for (int row = 0; row < rows.length; row++) {
            random.branch(row).gaussians(draws);
            rows[row] = rows[row].clone();
            for (int x = 0; x < field.width(); x++) {
                rows[row][x] *= (float) Math.max(SMALLEST_SCATTERED, variation.factor(draws[x], 1));
            }
        }
    }

    private static double largest(float[][] rows) {
        double most = 0;
        for (int row = 0; row < rows.length; row++) {
            if (row == 0 || rows[row] != rows[row - 1]) {
                for (float factor : rows[row]) {
                    most = Math.max(most, factor);
                }
            }
        }
        return most;
    }

    public boolean varies() {
        return varies;
    }

    public double largest() {
        return largest;
    }

    /** The factor at a pixel, in the array's coordinates. */
    public double at(int x, int y) {
        return rows[y - field.y()][x - field.x()];
    }

    /** One row, in the field's coordinates. Equal rows share their array, which must not be changed. */
    public float[] fieldRow(int row) {
        return rows[row];
    }
}
