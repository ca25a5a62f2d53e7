package org.flatcorr.analysis.linearity;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.quantity.LinearityQuantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.linearity.LinearityFlag;
import org.flatcorr.result.section.linearity.LinearityPlanes;
import org.flatcorr.result.section.linearity.PixelLinearity;
import org.flatcorr.stats.Estimate;

/** The means of the pixels' values in each super-pixel, and over the detector. */
final class PixelMeans {
    /** The quantities, in the order of the sums. */
    private static final List<Quantity> QUANTITIES = List.of(
            LinearityQuantities.NONLINEARITY,
            LinearityQuantities.SATURATION,
            LinearityQuantities.RANGE,
            LinearityQuantities.PIXEL_ERROR,
            LinearityQuantities.FITTED,
            LinearityQuantities.SATURATED);

    private static final int RANGE = QUANTITIES.indexOf(LinearityQuantities.RANGE);

    /** By quantity, and then by super-pixel. */
    private final double[][] sums;

    private final long[][] counts;

    /** The non-linearity is taken at {@code quoted} DN above the bias. */
    PixelMeans(PixelLinearity linearity, Grid grid, double quoted, Workers workers) {
        sums = new double[QUANTITIES.size()][grid.count()];
        counts = new long[QUANTITIES.size()][grid.count()];
        workers.forEach(grid.count(), (cell, worker) -> sum(linearity, grid.cell(cell), quoted, cell));
    }

    private void sum(PixelLinearity linearity, Region region, double quoted, int cell) {
        LinearityPlanes planes = linearity.planes();
        int sign = linearity.sign();
        double[] values = new double[sums.length];
        double[] sum = new double[sums.length];
        long[] count = new long[sums.length];
        for (int y = region.y(); y < region.yEnd(); y++) {
            for (int x = region.x(); x < region.xEnd(); x++) {
                if (linearity.has(x, y, LinearityFlag.LEFT_OUT)) {
                    continue;
                }
                int pixel = y * planes.width() + x;
                double bias = planes.bias()[pixel];
                boolean fitted = !linearity.has(x, y, LinearityFlag.NOT_FITTED);
                values[0] = fitted ? 100 * (1 - quoted / linearity.linearize(x, y, bias + sign * quoted)) : Double.NaN;
                values[1] = sign * (planes.saturation()[pixel] - bias);
                values[2] = sign * (planes.limit()[pixel] - bias);
                values[3] = planes.error()[pixel];
                values[4] = fitted ? 100 : 0;
                values[5] = Double.isNaN(values[1]) ? 0 : 100;
                for (int q = 0; q < values.length; q++) {
                    if (!Double.isNaN(values[q])) {
                        sum[q] += values[q];
                        count[q]++;
                    }
                }
            }
        }
        for (int q = 0; q < sum.length; q++) {
            sums[q][cell] = sum[q];
            counts[q][cell] = count[q];
        }
    }

    /** The mean over all pixels that have a value; NaN if none has. */
    double mean(Quantity quantity) {
        int q = QUANTITIES.indexOf(quantity);
        return StatUtils.sum(sums[q]) / LongStream.of(counts[q]).sum();
    }

    /** A quantity's map, with the error of its detector-wide value. */
    Column column(Quantity quantity, double error) {
        int q = QUANTITIES.indexOf(quantity);
        double[] map = new double[sums[q].length];
        Arrays.setAll(map, cell -> counts[RANGE][cell] == 0 ? Double.NaN : sums[q][cell] / counts[q][cell]);
        return new Column(quantity, new Estimate(mean(quantity), error), map, new double[0]);
    }

    List<SuperPixel> superPixels() {
        return LongStream.of(counts[RANGE])
                .mapToObj(fitted -> new SuperPixel(fitted > 0 ? SuperPixel.OK : "no pixel was fitted", fitted))
                .toList();
    }
}
