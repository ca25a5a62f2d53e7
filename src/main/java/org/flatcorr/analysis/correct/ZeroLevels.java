package org.flatcorr.analysis.correct;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flatcorr.model.time.ReadPattern;

/**
 * Finds each pixel's raw value at the reset, from which its signal is counted. Unless a frame was read just then, it is
 * where the line through the pixel's first two values, once they are linear, meets the time of the reset.
 */
final class ZeroLevels {
    /** Each round shrinks the error by the curve's change of slope over two frames. */
    private static final int ROUNDS = 4;

    /**
     * A pixel that seems to start this share of its range above its row's median, and is twice as high at its second
     * read, was full by then. The bias of real pixels scatters by about 1% of their range.
     */
    private static final double ALREADY_FULL = 0.25;

    private final RawBand raw;
    private final ReadPattern times;
    private final Linearizer curves;
    private final int width;
    private final int rows;

    /** For read {@code times} since the reset. */
    ZeroLevels(RawBand raw, ReadPattern times, Linearizer curves) {
        this.raw = raw;
        this.times = times;
        this.curves = curves;
        width = raw.region().width();
        rows = raw.region().height();
    }

    /** The levels of the band: NaN for a pixel with too few values, and +∞ for one that saturated too soon. */
    float[][] find(int firstFrame) {
        float[][] first = filled(Float.NaN);
        float[][] second = filled(Float.NaN);
        float[][] lever = filled(0);
        gather(firstFrame, first, second, lever);
        float[][] zero = new float[rows][];
        for (int y = 0; y < rows; y++) {
            zero[y] = extrapolate(raw.region().y() + y, first[y], second[y], lever[y]);
        }
        return zero;
    }

    /** Finds each pixel's first two values, and the time of the first over the time between them. */
    private void gather(int firstFrame, float[][] first, float[][] second, float[][] lever) {
        float[][] values = new float[rows][width];
        boolean wanting = true;
        for (int frame = firstFrame; wanting && frame <= times.frames(); frame++) {
            raw.read(frame, values);
            float time = (float) times.time(frame);
            wanting = false;
            for (int y = 0; y < rows; y++) {
                for (int x = 0; x < width; x++) {
                    if (!Float.isNaN(second[y][x])) {
                        continue;
                    }
                    float value = values[y][x];
                    if (Float.isNaN(first[y][x])) {
                        first[y][x] = value;
                        lever[y][x] = time;
                        second[y][x] = time == 0 ? value : Float.NaN;
                    } else if (!Float.isNaN(value)) {
                        second[y][x] = value;
                        lever[y][x] /= time - lever[y][x];
                    }
                    wanting |= Float.isNaN(second[y][x]);
                }
            }
        }
    }

    private float[] extrapolate(int y, float[] first, float[] second, float[] lever) {
        float[] zero = first.clone();
        float[] one = new float[width];
        float[] two = new float[width];
        for (int round = 0; round < ROUNDS; round++) {
            Linearizer.RowCurves row = curves.row(y, zero);
            row.linearize(first, one);
            row.linearize(second, two);
            for (int x = 0; x < width; x++) {
                zero[x] += one[x] - lever[x] * (two[x] - one[x]);
            }
        }
        float[] limits = curves.limits(y, zero);
        float[] sorted = zero.clone();
        Arrays.sort(sorted);
        int known = (int)
                IntStream.range(0, width).filter(x -> !Float.isNaN(sorted[x])).count();
        float median = sorted[known / 2];
        for (int x = 0; x < width; x++) {
            double margin = ALREADY_FULL * (limits[x] - zero[x]);
            boolean full = first[x] == Float.POSITIVE_INFINITY
                    || second[x] == Float.POSITIVE_INFINITY
                    || second[x] > limits[x]
                    || (lever[x] > 0 && zero[x] - median > margin && second[x] - median > 2 * margin);
            zero[x] = full ? Float.POSITIVE_INFINITY : zero[x];
        }
        return zero;
    }

    private float[][] filled(float value) {
        float[][] plane = new float[rows][width];
        Arrays.stream(plane).forEach(row -> Arrays.fill(row, value));
        return plane;
    }
}
