package org.flatcorr.measure.mask;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flatcorr.measure.simd.PlaneLayout;
import org.flatcorr.stats.Spread;

/**
 * Masks broad events, such as the halo of a snowball, which are too faint to show in single pixels. It judges the means
 * of blocks of pixels in an image without a fixed pattern. So it needs no bright core, which may lie in another tile. An
 * instance is for one thread.
 */
public final class Halos {
    /** The side of a block. */
    private static final int BLOCK = 8;

    /** A halo is found where a block is this many standard deviations off. */
    private static final double FOUND = 6;

    /** It is followed through the blocks that are this many off in the same sense, and one block further. */
    private static final double FOLLOWED = 2;

    /** A block that is this many off is judged by its median, which the few pixels of a cosmic ray do not move. */
    private static final double DOUBTED = 4;

    private static final int MIN_PIXELS = BLOCK * BLOCK / 4;

    /** With fewer blocks along a side, a halo cannot be told from a stripe. */
    private static final int MIN_BLOCKS = 6;

    private final int stride;
    private final int lines;
    private final int columns;
    private final int rows;

    /** For each cell along a row of blocks: the count of its pixels in the lowest byte, and their sum above that. */
    private final int[] packed;

    /** These are all by block. */
    private final int[] sums;

    private final int[] counts;
    private final double[] means;

    public Halos(PlaneLayout layout) {
        stride = layout.stride();
        lines = layout.lines();
        columns = (stride + BLOCK - 1) / BLOCK;
        rows = (lines + BLOCK - 1) / BLOCK;
        packed = new int[columns * BLOCK];
        sums = new int[columns * rows];
        counts = new int[sums.length];
        means = new double[sums.length];
    }

    /**
     * Takes the halos in late − early out of {@code mask}, and says whether there were any.
     *
     * @param centre about the image's mean, up to a multiple of 2¹⁶
     * @param sigma the least noise to be assumed of one pixel
     */
    public boolean mask(short[] late, short[] early, int centre, double sigma, short[] mask) {
        boolean any = false;
        // A wide halo inflates the scatter that it is judged by, so what is left of it is judged again.
        while (Math.min(columns - 1, rows) >= MIN_BLOCKS) {
            average(late, early, centre, mask);
            for (int block = 0; block < means.length; block++) {
                if (Math.abs(excess(block)) > DOUBTED * (sigma + 1)) {
                    means[block] = median(late, early, centre, mask, block);
                }
            }
            // One count more covers the steps of integers when there is hardly any noise.
            boolean[] halo = find(sigma + 1);
            if (halo.length == 0) {
                break;
            }
            any = true;
            IntStream.range(0, halo.length).filter(block -> halo[block]).forEach(block -> clearAround(block, mask));
        }
        return any;
    }

    private void average(short[] late, short[] early, int centre, short[] mask) {
        for (int row = 0; row < rows; row++) {
            Arrays.fill(packed, 0);
            for (int line = row * BLOCK; line < Math.min(lines, (row + 1) * BLOCK); line++) {
                addLine(late, early, centre, mask, line * stride);
            }
            for (int column = 0; column < columns; column++) {
                int both = 0;
                for (int i = 0; i < BLOCK; i++) {
                    both += packed[column * BLOCK + i];
                }
                sums[row * columns + column] = both >> Byte.SIZE;
                counts[row * columns + column] = both & 0xFF;
            }
        }
        Arrays.setAll(means, block -> counts[block] < MIN_PIXELS ? Double.NaN : (double) sums[block] / counts[block]);
    }

    private double median(short[] late, short[] early, int centre, short[] mask, int block) {
        int first = block % columns * BLOCK;
        return Spread.of(IntStream.range(block / columns * BLOCK, Math.min(lines, (block / columns + 1) * BLOCK))
                        .flatMap(line ->
                                IntStream.range(line * stride + first, line * stride + Math.min(stride, first + BLOCK)))
                        .filter(i -> mask[i] != 0)
                        .mapToDouble(i -> (short) (late[i] - early[i] - centre))
                        .toArray())
                .median();
    }

    private void addLine(short[] late, short[] early, int centre, short[] mask, int start) {
        int[] out = packed;
        for (int i = 0; i < stride; i++) {
            out[i] += ((short) (late[start + i] - early[start + i] - centre) << Byte.SIZE | 1) & mask[start + i];
        }
    }

    /** The blocks of halos; an empty array if there are none. */
    private boolean[] find(double sigma) {
        double sum = 0;
        int count = 0;
        for (int block = 0; block < means.length; block++) {
            if (counts[block] >= MIN_PIXELS) {
                sum += means[block] * counts[block];
                count += counts[block];
            }
        }
        double mean = sum / count;
        Arrays.setAll(means, block -> means[block] - mean);
        if (IntStream.range(0, means.length).noneMatch(block -> Math.abs(excess(block)) > FOUND * sigma)) {
            return new boolean[0];
        }
        // Stripes along the lines and offsets between channels are no events.
        for (int row = 0; row < rows; row++) {
            removeMedian(IntStream.range(row * columns, (row + 1) * columns).toArray());
        }
        for (int column = 0; column < columns; column++) {
            removeMedian(IntStream.iterate(column, block -> block + columns)
                    .limit(rows)
                    .toArray());
        }
        double noise = Math.max(
                sigma,
                Spread.ofFinite(IntStream.range(0, means.length)
                                .mapToDouble(this::excess)
                                .toArray())
                        .sigma());
        boolean[] halo = new boolean[means.length];
        boolean any = false;
        for (int block = 0; block < means.length; block++) {
            if (Math.abs(excess(block)) > FOUND * noise) {
                any = true;
                follow(block, Math.signum(means[block]) * FOLLOWED * noise, halo);
            }
        }
        return any ? halo : new boolean[0];
    }

    /** A block's mean, scaled so that its noise is that of one pixel. */
    private double excess(int block) {
        return means[block] * Math.sqrt(counts[block]);
    }

    private void removeMedian(int[] blocks) {
        double median = Spread.ofFinite(
                        IntStream.of(blocks).mapToDouble(block -> means[block]).toArray())
                .median();
        IntStream.of(blocks).forEach(block -> means[block] -= median);
    }

    private void follow(int block, double threshold, boolean[] halo) {
        if (!halo[block] && excess(block) / threshold > 1) {
            halo[block] = true;
            around(block).forEach(next -> follow(next, threshold, halo));
        }
    }

    /** A block, and those that share a side with it. */
    private IntStream around(int block) {
        return IntStream.of(block - columns, block - 1, block, block + 1, block + columns)
                .filter(next -> next >= 0 && next < means.length && Math.abs(next % columns - block % columns) <= 1);
    }

    private void clearAround(int centre, short[] mask) {
        around(centre).forEach(block -> {
            int first = block % columns * BLOCK;
            for (int line = block / columns * BLOCK; line < Math.min(lines, (block / columns + 1) * BLOCK); line++) {
                Arrays.fill(mask, line * stride + first, line * stride + Math.min(stride, first + BLOCK), (short) 0);
            }
        });
    }
}
