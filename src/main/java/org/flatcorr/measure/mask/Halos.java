package org.flatcorr.measure.mask;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.measure.simd.BlockSums;
import org.flatcorr.measure.simd.PlaneLayout;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.stats.Spread;

/**
 * Finds broad events, such as the halo of a snowball, which are too faint to show in single pixels. It judges the means
 * of blocks of pixels in an image without a fixed pattern. So it needs no bright core, which may lie in another tile. An
 * instance is for one thread, and is valid until the next is made with its workspace.
 */
public final class Halos {
    private static final int BLOCK = BlockSums.SIDE;

    /** A halo is found where a block is this many standard deviations off. */
    private static final double FOUND = 6;

    /** It is followed through the blocks that are this many off in the same sense, and one block further. */
    private static final double FOLLOWED = 2;

    /** A block that is this many off is judged by its median, which the few pixels of a cosmic ray do not move. */
    private static final double DOUBTED = 4;

    private static final int MIN_PIXELS = BLOCK * BLOCK / 4;

    /** With fewer blocks along a side, a halo cannot be told from a stripe. */
    private static final int MIN_BLOCKS = 6;

    /** The planes in which one thread looks for halos. */
    public static final class HaloWorkspace {
        private final Residual image;
        private final short[] remaining;
        private final short[] flags;

        /** For planes of up to this size. */
        public HaloWorkspace(int largestSize) {
            image = new Residual(largestSize);
            remaining = new short[largestSize];
            flags = new short[largestSize];
        }
    }

    private final PlaneLayout layout;
    private final HaloWorkspace work;
    private final BlockSums blocks;
    private final int columns;
    private final int rows;

    /** These are all by block. */
    private final int[] sums;

    private final int[] counts;
    private final double[] means;

    /** Whether the counts are those of the workspace's mask. Most images have the mask of the one before. */
    private boolean counted;

    public Halos(PlaneLayout layout, HaloWorkspace work) {
        this.layout = layout;
        this.work = work;
        blocks = new BlockSums(layout);
        columns = blocks.columns();
        rows = blocks.rows();
        sums = new int[columns * rows];
        counts = new int[sums.length];
        means = new double[sums.length];
    }

    /** Whether the plane is large enough to be searched. In any other, nothing is found. */
    public boolean canSearch() {
        return Math.min(columns - 1, rows) >= MIN_BLOCKS;
    }

    /**
     * The image late − early inside a mask, ready to be searched. It is valid until the next.
     *
     * @param centre about the image's mean, up to a multiple of 2¹⁶
     */
    public Residual difference(short[] late, short[] early, int centre, short[] mask) {
        int size = layout.size();
        Shorts.maskedDifference(late, early, centre, mask, work.image.values, size);
        Shorts.flagOutside(work.image.values, -BlockSums.NARROW, BlockSums.NARROW, work.flags, size);
        work.image.changed(Shorts.nextSet(work.flags, 0, size) < size ? Short.MAX_VALUE : BlockSums.NARROW);
        return work.image;
    }

    /** Takes the halos of an image out of its mask. See {@link #find}. */
    public void mask(Residual image, double sigma, short[] mask) {
        find(image, sigma, mask).ifPresent(remaining -> System.arraycopy(remaining, 0, mask, 0, layout.size()));
    }

    /**
     * The mask without the image's halos, if it has any. That is valid until the next search.
     *
     * @param image zero outside {@code mask}
     * @param sigma the least noise to be assumed of one pixel
     */
    public Optional<short[]> find(Residual image, double sigma, short[] mask) {
        if (!canSearch()) {
            return Optional.empty();
        }
        int size = layout.size();
        if (!counted || !Arrays.equals(mask, 0, size, work.remaining, 0, size)) {
            System.arraycopy(mask, 0, work.remaining, 0, size);
            blocks.count(work.remaining, counts);
            counted = true;
        }
        // One count more covers the steps of integers when there is hardly any noise.
        if (!takeOut(image, sigma + 1)) {
            return Optional.empty();
        }
        // A wide halo inflates the scatter that it is judged by, so what is left of it is judged again.
        do {
            blocks.count(work.remaining, counts);
            Shorts.and(image.values, work.remaining, work.image.values, size);
            work.image.changed(image.bound());
        } while (takeOut(work.image, sigma + 1));
        return Optional.of(work.remaining);
    }

    /** Takes the halos that stand out now from the workspace's mask, and says whether there were any. */
    private boolean takeOut(Residual image, double sigma) {
        blocks.of(image, sums);
        if (!anyBlockOff(FOUND * sigma)) {
            return false;
        }
        Arrays.setAll(means, block -> counts[block] < MIN_PIXELS ? Double.NaN : (double) sums[block] / counts[block]);
        double mean = meanOfBlocks();
        for (int block = 0; block < means.length; block++) {
            if (Math.abs(means[block] - mean) * Math.sqrt(counts[block]) > DOUBTED * sigma) {
                means[block] = median(image.values, block);
            }
        }
        boolean[] halo = halo(sigma);
        IntStream.range(0, halo.length).filter(block -> halo[block]).forEach(this::clearAround);
        return halo.length > 0;
    }

    /** Whether some block's {@link #excess} over the image's mean is beyond a limit. Nearly all images stop here. */
    private boolean anyBlockOff(double limit) {
        long sum = 0;
        int count = 0;
        for (int block = 0; block < sums.length; block++) {
            sum += sums[block];
            count += counts[block];
        }
        double mean = (double) sum / count;
        for (int block = 0; block < sums.length; block++) {
            double pixels = counts[block];
            double off = sums[block] - mean * pixels;
            if (off * off > limit * limit * pixels && pixels >= MIN_PIXELS) {
                return true;
            }
        }
        return false;
    }

    private double meanOfBlocks() {
        double sum = 0;
        int count = 0;
        for (int block = 0; block < means.length; block++) {
            if (counts[block] >= MIN_PIXELS) {
                sum += means[block] * counts[block];
                count += counts[block];
            }
        }
        return sum / count;
    }

    private double median(short[] image, int block) {
        double[] values = new double[counts[block]];
        int count = 0;
        for (int line = firstLine(block); line < endLine(block); line++) {
            for (int i = start(block, line); i < end(block, line); i++) {
                if (work.remaining[i] != 0) {
                    values[count++] = image[i];
                }
            }
        }
        return Spread.of(values).median();
    }

    /** The blocks of halos; an empty array if there are none. */
    private boolean[] halo(double sigma) {
        double mean = meanOfBlocks();
        boolean any = false;
        for (int block = 0; block < means.length; block++) {
            means[block] -= mean;
            any |= Math.abs(excess(block)) > FOUND * sigma;
        }
        if (!any) {
            return new boolean[0];
        }
        // Stripes along the lines and offsets between channels are no events.
        for (int row = 0; row < rows; row++) {
            removeMedian(row * columns, 1, columns);
        }
        for (int column = 0; column < columns; column++) {
            removeMedian(column, columns, rows);
        }
        double[] excesses = new double[means.length];
        Arrays.setAll(excesses, this::excess);
        double noise = Math.max(sigma, Spread.ofFinite(excesses).sigma());
        boolean[] halo = new boolean[means.length];
        any = false;
        for (int block = 0; block < means.length; block++) {
            if (Math.abs(excesses[block]) > FOUND * noise) {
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

    /** Centres {@code count} blocks, which are {@code step} apart. */
    private void removeMedian(int first, int step, int count) {
        double[] line = new double[count];
        Arrays.setAll(line, k -> means[first + k * step]);
        double median = Spread.ofFinite(line).median();
        for (int k = 0; k < count; k++) {
            means[first + k * step] -= median;
        }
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

    private void clearAround(int centre) {
        around(centre).forEach(block -> {
            for (int line = firstLine(block); line < endLine(block); line++) {
                Arrays.fill(work.remaining, start(block, line), end(block, line), (short) 0);
            }
        });
    }

    private int firstLine(int block) {
        return block / columns * BLOCK;
    }

    private int endLine(int block) {
        return Math.min(layout.lines(), firstLine(block) + BLOCK);
    }

    private int start(int block, int line) {
        return line * layout.stride() + block % columns * BLOCK;
    }

    private int end(int block, int line) {
        return Math.min((line + 1) * layout.stride(), start(block, line) + BLOCK);
    }
}
