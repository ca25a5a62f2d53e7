package org.flatcorr.result.section.diagnostics;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.stats.Estimate;

/**
 * Made-up results that hold only a gain map, on an array of 4096² pixels.
 *
 * @param strips the super-pixels along the fast axis
 * @param lines those along the other
 * @param stated the map's errors over its true noise; 0 for a map without errors
 */
public record NoisyMaps(Geometry.Axis fastAxis, int channels, int strips, int lines, double stated) {
    /** The noise of one channel's mean gain: 4% is 7σ. */
    public static final double CHANNEL_NOISE = 0.04 / 7;

    private static final int SIDE = 4096;
    private static final int SAMPLES = 64;

    /** The relative noise of one super-pixel. */
    public double noise() {
        return CHANNEL_NOISE * Math.sqrt((double) strips * lines / channels);
    }

    /** A gain that is off by {@code offset} in one channel, counted from 1. */
    public DoubleBinaryOperator off(int channel, double offset) {
        return (fast, slow) -> (int) (fast * channels) + 1 == channel ? offset : 0;
    }

    /** A map of 2·(1 + shape), where the shape takes places from 0 to 1 along the fast axis and the other. */
    public Result of(DoubleBinaryOperator shape, long seed) {
        Random random = new Random(new Random(seed).nextLong());
        boolean alongX = fastAxis == Geometry.Axis.X;
        Geometry geometry = Geometry.of(SIDE, SIDE, 4, fastAxis, channels);
        Grid grid = new Grid(geometry.active(), alongX ? strips : lines, alongX ? lines : strips);
        double[] values = new double[grid.count()];
        for (int i = 0; i < values.length; i++) {
            Region cell = grid.cell(i);
            double start = alongX ? cell.x() : cell.y();
            double length = alongX ? cell.width() : cell.height();
            double slow = (alongX ? cell.y() + cell.height() / 2.0 : cell.x() + cell.width() / 2.0) / SIDE;
            double mean = IntStream.range(0, SAMPLES)
                    .mapToDouble(k -> shape.applyAsDouble((start + length * (k + 0.5) / SAMPLES) / SIDE, slow))
                    .average()
                    .orElseThrow();
            values[i] = 2 * (1 + mean + noise() * random.nextGaussian());
        }
        double[] errors = new double[stated > 0 ? values.length : 0];
        Arrays.fill(errors, 2 * noise() * stated);
        return new Result(
                new Provenance("1.0", "", List.of(), List.of(), geometry, List.of()),
                grid,
                Collections.nCopies(values.length, new SuperPixel(SuperPixel.OK, 1)),
                List.of(new Column(Quantities.GAIN, new Estimate(2, 0.01), values, errors)),
                Optional.empty(),
                List.of(),
                List.of());
    }
}
