package org.flatcorr.measure.hot;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.section.HotPixel;

/**
 * Finds the isolated, stable hot pixels of a set of darks. Two frames of each dark are read whole, a band of rows at a
 * time; of the other frames, only the rows round the pixels found.
 *
 * @param area where a hot pixel and its 5×5 surroundings must lie
 * @param baseFrame the frame, from 1, that signals are measured from
 * @param frames the later frames to sample, rising
 * @param linear undoes the non-linearity of a signal in DN
 */
public record HotPixelSearch(
        List<Ramp> darks,
        PixelMask mask,
        Region area,
        HotPixelCuts cuts,
        int baseFrame,
        List<Integer> frames,
        DoubleUnaryOperator linear) {
    /** About the most pixels that are kept. Past it they are thinned evenly, which bounds the memory. */
    public static final int LIMIT = 50_000;

    private static final int BAND_ROWS = 64;

    /**
     * The pixels that passed every cut, by row and column, and how many fell on the way.
     *
     * @param inRange the local maxima at the right level
     * @param isolated those of them that passed the isolation cut
     * @param examined those of them that {@link #LIMIT} left for the stability cut
     */
    public record Found(List<HotPixel> pixels, long inRange, long isolated, long examined) {}

    public Found run(int threads, Progress progress) {
        int top = area.y() + HotPixelBand.REACH;
        int rows = Math.max(0, area.height() - 2 * HotPixelBand.REACH);
        Found[] bands = new Found[(rows + BAND_ROWS - 1) / BAND_ROWS];
        AtomicInteger done = new AtomicInteger();
        try (Workers workers = new Workers(Math.min(threads, threadsThatFit()), progress)) {
            HotPixelBand[] scratch = new HotPixelBand[workers.count()];
            workers.forEach(bands.length, (band, worker) -> {
                if (scratch[worker] == null) {
                    scratch[worker] = new HotPixelBand(this, BAND_ROWS, progress);
                }
                int first = band * BAND_ROWS;
                bands[band] = scratch[worker].search(
                        top + first, Math.min(BAND_ROWS, rows - first), LIMIT / bands.length + 1);
                progress.report("Measuring hot pixels", (double) done.incrementAndGet() / bands.length);
            });
        }
        return new Found(
                Arrays.stream(bands).flatMap(band -> band.pixels().stream()).toList(),
                Arrays.stream(bands).mapToLong(Found::inRange).sum(),
                Arrays.stream(bands).mapToLong(Found::isolated).sum(),
                Arrays.stream(bands).mapToLong(Found::examined).sum());
    }

    /** A thread holds a band three times over, and together they may take a quarter of the heap. */
    private int threadsThatFit() {
        long bytes = 4L * Float.BYTES * BAND_ROWS * darks.get(0).geometry().width();
        return (int)
                Math.max(1, Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 4 / bytes));
    }
}
