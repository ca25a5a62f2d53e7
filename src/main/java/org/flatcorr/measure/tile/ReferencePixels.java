package org.flatcorr.measure.tile;

import java.util.stream.IntStream;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/**
 * The level of the reference pixels beside a tile: those at the two ends of its lines, which were read at the same
 * time. One number is subtracted from the whole tile, since a number for each line would print noise on it
 * (Hirata &amp; Choi 2020, section 5.1).
 */
public final class ReferencePixels {
    /** Clipping here loses 6 Gaussian values in 10⁵, and stops hot or telegraphing reference pixels. */
    private static final double CLIP_SIGMA = 4;

    /** The pixels that give the first, rough limits. Those are twice as wide, so a few will do. */
    private static final int SPREAD_SAMPLE = 31;

    private final int[] columns;
    private final int[] rows;

    /** Uses none if {@code wanted} is false, and those at the ends of the other axis if a subarray has no others. */
    public ReferencePixels(Geometry geometry, boolean wanted) {
        Region active = geometry.active();
        int[] sides = outside(active.x(), active.xEnd(), geometry.width());
        int[] ends = outside(active.y(), active.yEnd(), geometry.height());
        boolean useSides = geometry.fastAxis() == Geometry.Axis.X ? sides.length > 0 : ends.length == 0;
        columns = wanted && useSides ? sides : new int[0];
        rows = wanted && !useSides ? ends : new int[0];
    }

    /** Whether anything is subtracted. */
    public boolean exist() {
        return columns.length + rows.length > 0;
    }

    /** The reference columns in use; none if rows are. */
    int[] columns() {
        return columns;
    }

    /** The reference rows in use; none if columns are. */
    int[] rows() {
        return rows;
    }

    /**
     * The clipped mean change of pixels {@code from} to {@code to} since another frame. Unlike a median of integers it
     * does not move in steps, and it adds up from one interval to the next. It is in counts, and 0 if every pixel is
     * undefined.
     */
    public static double level(short[] pixels, short[] origin, int from, int to) {
        double[] sample = new double[Math.min(SPREAD_SAMPLE, to - from)];
        for (int k = 0; k < sample.length; k++) {
            int i = from + k * (to - from) / sample.length;
            sample[k] = pixels[i] - origin[i];
        }
        Spread rough = Spread.of(sample);
        double centre = rough.median();
        // The counts added to each reach keep it open where the noise is below one count.
        double reach = 2 * CLIP_SIGMA * rough.sigma() + 2;
        for (int round = 0; round < 2; round++) {
            long sum = 0;
            long squares = 0;
            int count = 0;
            for (int i = from; i < to; i++) {
                int change = pixels[i] - origin[i];
                if (Math.abs(change - centre) <= reach && pixels[i] != Short.MAX_VALUE) {
                    sum += change;
                    squares += (long) change * change;
                    count++;
                }
            }
            if (count == 0) {
                return 0;
            }
            centre = (double) sum / count;
            reach = CLIP_SIGMA * Math.sqrt(Math.max(0, (double) squares / count - centre * centre)) + 1;
        }
        return centre;
    }

    /** The lines outside a span. The one that touches it is left out if there are others: IPC may reach it. */
    private static int[] outside(int start, int end, int length) {
        return IntStream.concat(
                        IntStream.range(0, start > 1 ? start - 1 : start),
                        IntStream.range(length - end > 1 ? end + 1 : end, length))
                .toArray();
    }
}
