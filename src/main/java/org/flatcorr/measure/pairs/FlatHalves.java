package org.flatcorr.measure.pairs;

import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/** One flat in one tile, kept to be compared with later ones: its signal in each half of its range, and its mask. */
final class FlatHalves {
    /** The planes that one takes. */
    static final int PLANES = 3;

    private static final int SAMPLE = 127;
    private static final int LEAST_SAMPLE = 15;
    /** A mask is at least this many standard deviations wide, so that it does not cut into a faint flat's noise. */
    private static final double NOISE_SIGMAS = 5;
    /** No count is further from the median, so that differences stay well within 16 bits. */
    static final int REACH = Short.MAX_VALUE / 10;
    /** The bits after the point of a scale factor. */
    private static final int FRACTION = 12;

    /** For each half, the signal less its median, on the scale of the level's first flat. Valid inside the mask. */
    final short[][] planes;

    final short[] mask;
    /** For each half, the flat's own median signal in counts; NaN if it has none. */
    final double[] signals = new double[2];

    FlatHalves(int largestSize) {
        planes = new short[2][largestSize];
        mask = new short[largestSize];
    }

    /** The first and last frames of the two halves. */
    static int[] frames(FrameRange range) {
        int middle = (range.first() + range.last() - 1) / 2;
        return new int[] {range.first(), middle, middle + 1, range.last()};
    }

    /**
     * Becomes one flat.
     *
     * @param spread the fraction by which a pixel's response may differ from the median
     * @param scales for each half, the signal to scale to; where that is NaN, it is set to this flat's
     * @param flags scratch space
     */
    void set(Tile tile, Cube cube, int[] frames, short[] allowed, double spread, double[] scales, short[] flags) {
        int size = tile.size();
        System.arraycopy(allowed, 0, mask, 0, size);
        int[] sample = tile.sample(allowed, SAMPLE);
        for (int half = 0; half < 2; half++) {
            short[] from = cube.plane(frames[2 * half]);
            short[] to = cube.plane(frames[2 * half + 1]);
            Spread rise = Spread.over(sample, i -> to[i] - from[i]);
            double signal = rise.median() - cube.drift(frames[2 * half], frames[2 * half + 1]);
            boolean lit = sample.length >= LEAST_SAMPLE && signal > rise.sigma();
            scales[half] = lit && Double.isNaN(scales[half]) ? signal : scales[half];
            double factor = scales[half] / signal;
            signals[half] = lit && factor > 0.5 && factor < 2 ? signal : Double.NaN;
            if (Double.isFinite(signals[half])) {
                double width = Math.min(REACH / factor, Math.max(spread * signal, NOISE_SIGMAS * rise.sigma()));
                fill(from, to, (int) rise.median(), (int) width, factor, planes[half], flags, size);
            }
        }
    }

    boolean isLit() {
        return Vectors.allFinite(signals);
    }

    private void fill(
            short[] from, short[] to, int median, int width, double factor, short[] out, short[] flags, int size) {
        Shorts.maskedDifference(to, from, median, mask, out, size);
        Shorts.flagOutside(out, -width, width, flags, size);
        Shorts.withoutFlagged(mask, flags, mask, size);
        int fixedPoint = (int) Math.round(factor * (1 << FRACTION));
        if (fixedPoint != 1 << FRACTION) {
            scale(out, fixedPoint, size);
        }
    }

    private static void scale(short[] values, int fixedPoint, int n) {
        for (int i = 0; i < n; i++) {
            values[i] = (short) ((values[i] * fixedPoint + (1 << (FRACTION - 1))) >> FRACTION);
        }
    }
}
