package org.flatcorr.io.read;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flatcorr.ramp.PixelSource;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Region;

/**
 * What a sample of a ramp's pixels says about the light on it.
 *
 * @param signal the typical change over the ramp, in stored DN: negative if the values fall
 * @param active the pixels that see light, if there is enough light to tell
 */
record Illumination(double signal, Optional<Region> active) {
    /** A smaller change, in DN, may be drift or dark current. */
    private static final double LIT = 50;

    private static final int MAX_BORDER = 32;
    private static final int SAMPLE_ROWS = 24;
    private static final int SAMPLE_COLUMNS = 128;
    private static final int TRACED_FRAMES = 32;
    private static final int UNKNOWN = -1;

    static Illumination of(PixelSource source, int width, int height, int frames) {
        Change change = new Change(source, width, firstAfterReset(source, width, height, frames), frames - 1);
        float[][] rows =
                IntStream.of(spread(height, SAMPLE_ROWS)).mapToObj(change::row).toArray(float[][]::new);
        int[] columns = spread(width, SAMPLE_COLUMNS);
        double[] sample =
                sorted(rows.length * columns.length, i -> rows[i / columns.length][columns[i % columns.length]]);
        // Noise cancels between the two quantiles, and light on a part of the array still shows.
        double signal = sample.length == 0 ? 0 : (sample[sample.length / 10] + sample[sample.length * 9 / 10]) / 2;
        if (Math.abs(signal) < LIT) {
            return new Illumination(signal, Optional.empty());
        }
        IntToDoubleFunction column = x -> median(rows.length, i -> rows[i][x]) / signal;
        IntToDoubleFunction row = y -> {
            float[] values = change.row(y);
            return median(columns.length, i -> values[columns[i]]) / signal;
        };
        int[] sides = {
            border(column, width),
            border(x -> column.applyAsDouble(width - 1 - x), width),
            border(row, height),
            border(y -> row.applyAsDouble(height - 1 - y), height)
        };
        int widest = IntStream.of(sides).max().orElseThrow();
        Arrays.setAll(sides, side -> sides[side] == UNKNOWN ? widest : sides[side]);
        return new Illumination(
                signal,
                widest == UNKNOWN
                        ? Optional.empty()
                        : Optional.of(new Region(
                                sides[0], sides[2], width - sides[0] - sides[1], height - sides[2] - sides[3])));
    }

    boolean isLit() {
        return Math.abs(signal) >= LIT;
    }

    Polarity polarity() {
        return isLit() && signal < 0 ? Polarity.DESCENDING : Polarity.ASCENDING;
    }

    /**
     * The number of blind lines at an edge. They must end in a sharp step, which the shadow of a baffle does not.
     *
     * @param response the signal of each line from the edge inwards, as a fraction of the typical one
     */
    private static int border(IntToDoubleFunction response, int length) {
        double brightestOutside = 0;
        for (int line = 0; line <= Math.min(MAX_BORDER, (length - 1) / 2); line++) {
            double level = response.applyAsDouble(line);
            if (level > 0.15) {
                return level > 3 * brightestOutside ? line : UNKNOWN;
            }
            brightestOutside = Math.max(brightestOutside, level);
        }
        return UNKNOWN;
    }

    /** Frames from before the reset hold old charge: the reset shows as one large step against all the others. */
    private static int firstAfterReset(PixelSource source, int width, int height, int frames) {
        int count = Math.min(frames, TRACED_FRAMES);
        if (count < 4) {
            return 0;
        }
        float[] row = new float[width];
        int[] columns = spread(width, SAMPLE_COLUMNS / 4);
        double[] level = new double[count];
        int largest = 1;
        for (int i = 0; i < count; i++) {
            source.read(i * (frames - 1) / (count - 1), height / 2, 1, row);
            level[i] = median(columns.length, k -> row[columns[k]]);
            if (i > 1 && Math.abs(level[i] - level[i - 1]) > Math.abs(level[largest] - level[largest - 1])) {
                largest = i;
            }
        }
        double after = level[count - 1] - level[largest];
        boolean reset = Math.abs(after) >= LIT && after * (level[largest] - level[largest - 1]) < 0;
        return reset && largest < count / 2 ? largest * (frames - 1) / (count - 1) : 0;
    }

    /** The centres of up to {@code most} equal parts of a length. */
    private static int[] spread(int length, int most) {
        int count = Math.min(length, most);
        return IntStream.range(0, count)
                .map(i -> (2 * i + 1) * length / (2 * count))
                .toArray();
    }

    private static double median(int count, IntToDoubleFunction value) {
        double[] values = sorted(count, value);
        return values.length == 0 ? 0 : values[values.length / 2];
    }

    private static double[] sorted(int count, IntToDoubleFunction value) {
        double[] values = new double[count];
        int defined = 0;
        for (int i = 0; i < count; i++) {
            values[defined] = value.applyAsDouble(i);
            defined += Double.isFinite(values[defined]) ? 1 : 0;
        }
        Arrays.sort(values, 0, defined);
        return Arrays.copyOf(values, defined);
    }

    /** The difference of two frames, a row at a time. */
    private record Change(PixelSource source, int width, int from, int to) {
        float[] row(int y) {
            float[] early = new float[width];
            float[] late = new float[width];
            source.read(from, y, 1, early);
            source.read(to, y, 1, late);
            for (int x = 0; x < width; x++) {
                late[x] -= early[x];
            }
            return late;
        }
    }
}
