package org.flatcorr.measure.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.Lag;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Region;
import org.junit.jupiter.api.Test;

/** The fast integer loops against plain arithmetic, over shapes and magnitudes that strain their overflow guards. */
class HotLoopsTest {
    @Property(seed = "7", tries = 60)
    void productsAreExact(
            @ForAll @IntRange(min = 16, max = 191) int width,
            @ForAll @IntRange(min = 16, max = 191) int height,
            @ForAll @IntRange(min = 0, max = 15) int bits,
            @ForAll boolean allAtTheBound) {
        Region region = new Region(5, 0, width, height);
        Tile tile = new Tile(region, 0, Geometry.of(256, 256, 0, Geometry.Axis.X, 4));
        short[] mask = new short[tile.size()];
        tile.mask(region, PixelMask.NONE, mask);
        int bound = Math.min(Short.MAX_VALUE, 1 << bits);
        Random random = new Random(width);
        Residual[] images = {new Residual(tile.size()), new Residual(tile.size())};
        for (Residual image : images) {
            for (int i = 0; i < mask.length; i++) {
                image.values[i] = (short) (mask[i] & (allAtTheBound ? bound : random.nextInt(-bound, bound + 1)));
            }
            image.changed(bound);
        }
        Correlator correlator = new Correlator(tile.layout(), new Correlator.Workspace(tile.size()));
        double[] table = LagTable.of(correlator, images[0], images[1]);
        for (Lag lag : Lag.MEASURED) {
            assertEquals(plain(tile, images, lag.dx(), lag.dy()), table[LagTable.index(lag.dx(), lag.dy())]);
        }
        for (int dy = -2; dy <= 2; dy++) {
            double baseline = 0;
            for (int dx : RampDesign.BASELINE) {
                baseline += plain(tile, images, dx, dy) + plain(tile, images, -dx, dy);
            }
            assertEquals(baseline, table[LagTable.baselineIndex(dy)]);
        }
        images[1].setCopy(images[0], tile.size());
        assertArrayEquals(LagTable.of(correlator, images[0], images[1]), LagTable.of(correlator, images[0], images[0]));
    }

    @Property(seed = "8", tries = 100)
    void quantilesSpreadEachIntegerOverItsBin(
            @ForAll @IntRange(min = 1, max = 20_000) int sigma,
            @ForAll @IntRange(min = 0, max = 300) int reach,
            @ForAll @IntRange(min = 1, max = 99) int percent) {
        Random random = new Random(sigma);
        short[] values = new short[1100];
        for (int i = 0; i < 1001; i++) {
            values[i] = (short) (i % 50 == 0 ? random.nextInt() : (int) (sigma * random.nextGaussian()));
        }
        Histogram histogram = new Histogram();
        for (int again = 0; again < 2; again++) {
            histogram.load(values, values.length, 1001, reach);
            double quantile = histogram.quantile(percent / 100.0);
            double below = IntStream.range(0, 1001)
                    .mapToDouble(i -> Math.max(0, Math.min(1, quantile - values[i] + 0.5)))
                    .sum();
            assertEquals(10.01 * percent, below, 1e-6);
        }
    }

    @Property(seed = "9", tries = 60)
    void blockSumsAreExact(
            @ForAll @IntRange(min = 16, max = 150) int width,
            @ForAll @IntRange(min = 1, max = 150) int height,
            @ForAll @IntRange(min = 9, max = 15) int bits,
            @ForAll boolean allAtTheBound) {
        PlaneLayout layout = new PlaneLayout(width, height);
        int bound = (1 << bits) - 1;
        Random random = new Random(width);
        Residual image = new Residual(layout.size());
        BlockSums blocks = new BlockSums(layout);
        int[] expected = new int[blocks.columns() * blocks.rows()];
        for (int i = 0; i < layout.length(); i++) {
            image.values[i] = (short) (allAtTheBound ? -bound : random.nextInt(-bound, bound + 1));
            expected[i / width / BlockSums.SIDE * blocks.columns() + i % width / BlockSums.SIDE] += image.values[i];
        }
        image.changed(bound);

        int[] sums = new int[expected.length];
        blocks.of(image, sums);

        assertArrayEquals(expected, sums);
    }

    @Test
    void everyShortBecomesItsFloat() {
        int half = 1 << 15;
        short[] plane = new short[2 * half];
        for (int i = 0; i < plane.length; i++) {
            plane[i] = (short) i;
        }
        float[] floats = new float[plane.length];

        new Widening(plane.length).toFloats(plane, half, floats);

        for (int i = 0; i < plane.length; i++) {
            assertEquals(plane[i], floats[i % 2 * half + i / 2] - Widening.OFFSET);
        }
    }

    @Property(seed = "10", tries = 30)
    void aContrastIsThePlaneLessTheScaledSum(
            @ForAll @IntRange(min = 1, max = 5) int exposures, @ForAll @IntRange(min = 1, max = 200_000) int factor) {
        int length = 301;
        Random random = new Random(factor);
        FrameSums sums = new FrameSums(1, length + 9);
        Widening scratch = new Widening(length + 9);
        short[] plane = new short[length + 9];
        long[] total = new long[length];
        for (int k = 0; k < exposures; k++) {
            for (int i = 0; i < length; i++) {
                plane[i] = (short) random.nextInt();
                total[i] += plane[i];
            }
            if (k == 0) {
                sums.start(1, plane, length);
            } else {
                sums.add(1, plane, length, scratch);
            }
        }
        short[] contrast = new short[plane.length];

        sums.contrast(1, plane, factor, contrast, length, scratch);

        for (int i = 0; i < length; i++) {
            assertEquals(total[i], sums.at(1, i));
            assertEquals((short) (plane[i] - ((total[i] * factor) >> FrameSums.FRACTION)), contrast[i]);
        }
    }

    private static double plain(Tile tile, Residual[] images, int dx, int dy) {
        int offset = dy * tile.layout().stride() + dx;
        long sum = 0;
        for (int i = Math.max(0, -offset); i < tile.length(); i++) {
            sum += (long) images[0].values[i] * images[1].values[i + offset];
        }
        return (double) sum;
    }
}
