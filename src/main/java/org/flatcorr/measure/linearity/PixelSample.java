package org.flatcorr.measure.linearity;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.flatcorr.base.PerWorker;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Region;

/**
 * The pixels from which the shared curve is fitted, in every chosen frame of every flat. They are spread evenly, and the
 * more flats there are, the fewer are taken.
 *
 * @param blocks by flat, and then by row
 * @param bias by row and then by pixel, rising with charge
 */
public record PixelSample(RampBlock[][] blocks, float[][] bias) {
    /** So many steps of 2% noise give the slope to 0.01% in each of 50 ranges of signal. */
    private static final int VALUES = 2_000_000;

    private static final int MOST_PIXELS = 8192;

    /** Fewer would not show how pixels differ. */
    private static final int FEWEST_PIXELS = 128;

    /** Each row costs a read of every frame, so each gives at least this many pixels if it has them. */
    private static final int PER_ROW = 32;

    private static final int MOST_ROWS = 64;

    /** Reads the sample. It holds no masked pixel, and none without a bias. */
    public static PixelSample of(LinearityPlan plan, Workers workers, Progress progress) {
        Region region = plan.region();
        int frames =
                plan.flats().stream().mapToInt(flat -> flat.frames().length).sum();
        int wanted = Math.max(FEWEST_PIXELS, Math.min(MOST_PIXELS, VALUES / frames));
        int rows = Math.min(region.height(), Math.max(Math.min(MOST_ROWS, wanted / PER_ROW), wanted / region.width()));
        int columns = Math.min(region.width(), wanted / rows);
        PixelSample sample = new PixelSample(new RampBlock[plan.flats().size()][rows], new float[rows][]);
        PerWorker<BlockReader> readers = new PerWorker<>(plan::newReader);
        AtomicInteger done = new AtomicInteger();
        workers.forEach(rows, (r, worker) -> {
            int y = region.y() + (2 * r + 1) * region.height() / (2 * rows);
            Region row = new Region(0, y, plan.geometry().width(), 1);
            float[] bias = new BiasMeter(plan.unlit()).measure(row).bias();
            // Each row starts at another column, so that the sample does not keep to a few places in each channel.
            int[] pixels = IntStream.range(0, columns)
                    .map(c -> region.x() + (c * region.width() / columns + r) % region.width())
                    .filter(x -> !plan.mask().isBad(x, y) && !Float.isNaN(bias[x]))
                    .toArray();
            sample.bias[r] = new float[pixels.length];
            for (int i = 0; i < pixels.length; i++) {
                sample.bias[r][i] = bias[pixels[i]];
            }
            for (int flat = 0; flat < sample.blocks.length; flat++) {
                progress.checkCancelled();
                sample.blocks[flat][r] =
                        readers.of(worker).read(plan.flats().get(flat), row).pick(pixels);
            }
            progress.report("Reading a sample of the pixels", (double) done.incrementAndGet() / rows);
        });
        return sample;
    }

    public int flats() {
        return blocks.length;
    }

    public int rows() {
        return bias.length;
    }

    /** The bias of every pixel, row after row. */
    public double[] biases() {
        return Arrays.stream(bias)
                .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(i -> row[i]))
                .toArray();
    }
}
