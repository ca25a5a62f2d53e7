package org.flatcorr.io.read.detect;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Region;

/** What a small sample of a ramp's pixels says about the light on it. */
final class Illumination {
    /** A smaller change, in DN, may be drift or dark current. */
    private static final double LIT = 50;

    private static final int SAMPLE_ROWS = 15;
    private static final int SAMPLE_COLUMNS = 64;
    private static final int TRACED_FRAMES = 32;
    private static final int TRACED_COLUMNS = 32;

    private final StoredRamp ramp;
    private final Storage storage;
    private final int first;
    private final double signal;

    Illumination(StoredRamp ramp, Storage storage) {
        this.ramp = ramp;
        this.storage = storage;
        float[][] trace = trace(ramp, storage);
        // A first frame that was lost and filled would make the reference pixels seem to respond.
        boolean filled = trace.length > 2 && IntStream.range(0, trace[0].length).allMatch(x -> isRail(trace[0][x]));
        this.first =
                Math.max(filled ? 1 : 0, firstAfterReset(trace, ramp.frames().size()));
        int[] rows = spread(ramp.height(), SAMPLE_ROWS);
        int[] columns = new int[Math.min(ramp.width(), SAMPLE_COLUMNS)];
        float[] sample = new float[rows.length * columns.length];
        for (int i = 0; i < rows.length; i++) {
            int left = scattered(i, ramp.width() - columns.length);
            Arrays.setAll(columns, column -> left + column);
            System.arraycopy(change(rows[i], columns), 0, sample, i * columns.length, columns.length);
        }
        // Light on a small part of the array misses the median, and shows in the two quantiles, whose noise cancels.
        double median = quantile(sample, 0.5);
        this.signal = Math.abs(median) >= LIT ? median : (quantile(sample, 0.1) + quantile(sample, 0.9)) / 2;
    }

    private Illumination(StoredRamp ramp, Storage storage, double signal) {
        this.ramp = ramp;
        this.storage = storage;
        this.first = 0;
        this.signal = signal;
    }

    /** For a ramp that is known to have had no light, whatever else moves its pixels. */
    static Illumination none(StoredRamp ramp, Storage storage) {
        return new Illumination(ramp, storage, 0);
    }

    /** The typical change over the ramp, in stored DN: negative if the values fall. */
    double signal() {
        return signal;
    }

    boolean isLit() {
        return Math.abs(signal) >= LIT;
    }

    Polarity polarity() {
        return isLit() && signal < 0 ? Polarity.DESCENDING : Polarity.ASCENDING;
    }

    /** Whether a band of columns of a lit ramp sees no light. */
    boolean isBlind(int x, int width) {
        int[] columns = spread(width, SAMPLE_COLUMNS);
        Arrays.setAll(columns, i -> x + columns[i]);
        int[] rows = spread(ramp.height(), SAMPLE_ROWS);
        float[] medians = new float[rows.length];
        for (int i = 0; i < rows.length; i++) {
            medians[i] = (float) quantile(change(rows[i], columns), 0.5);
        }
        return quantile(medians, 0.5) / signal < BlindBorder.DIM;
    }

    /** Some pixels near the middle, in frames that are spread over the ramp. */
    private static float[][] trace(StoredRamp ramp, Storage storage) {
        int frames = ramp.frames().size();
        int width = Math.min(ramp.width(), TRACED_COLUMNS);
        Region area = new Region((ramp.width() - width) / 2, ramp.height() / 2, width, 1);
        float[][] trace = new float[Math.min(frames, TRACED_FRAMES)][width];
        ReadBuffer buffer = storage.borrowBuffer();
        for (int i = 0; i < trace.length; i++) {
            ramp.frames().get(traced(i, trace.length, frames)).read(area, trace[i], buffer);
        }
        storage.giveBack(buffer);
        return trace;
    }

    private static int traced(int index, int count, int frames) {
        return index * (frames - 1) / Math.max(1, count - 1);
    }

    /** Frames from before the reset hold old charge: the reset shows as one large step against all the others. */
    private static int firstAfterReset(float[][] trace, int frames) {
        int count = trace.length;
        if (count < 4) {
            return 0;
        }
        double[] level = new double[count];
        int largest = 1;
        for (int i = 0; i < count; i++) {
            level[i] = quantile(trace[i], 0.5);
            if (i > 1 && Math.abs(level[i] - level[i - 1]) > Math.abs(level[largest] - level[largest - 1])) {
                largest = i;
            }
        }
        double after = level[count - 1] - level[largest];
        boolean reset = Math.abs(after) >= LIT && after * (level[largest] - level[largest - 1]) < 0;
        return reset && largest < count / 2 ? traced(largest, count, frames) : 0;
    }

    /** The change over one step in the middle of the ramp at some columns, in rising order, of one row. */
    float[] step(int y, int[] columns) {
        int last = ramp.frames().size() - 1;
        float[] early = values((first + last) / 2, y, columns);
        float[] late = values(Math.min(last, (first + last) / 2 + 1), y, columns);
        for (int i = 0; i < columns.length; i++) {
            late[i] -= early[i];
        }
        return late;
    }

    /**
     * The change over the ramp at some columns, in rising order, of one row. A saturated pixel may be stored at either
     * end of the scale, whichever way it was going, so its change is taken up to an earlier frame.
     */
    float[] change(int y, int[] columns) {
        int span = ramp.frames().size() - 1 - first;
        float[] early = values(first, y, columns);
        float[] late = values(first + span, y, columns);
        IntPredicate saturated = i -> isRail(late[i]) && late[i] != early[i];
        for (span /= 2; span > 0 && IntStream.range(0, late.length).anyMatch(saturated); span /= 2) {
            float[] sooner = values(first + span, y, columns);
            IntStream.range(0, late.length).filter(saturated).forEach(i -> late[i] = sooner[i]);
        }
        for (int i = 0; i < columns.length; i++) {
            late[i] -= early[i];
        }
        return late;
    }

    private static boolean isRail(float value) {
        return value == 0 || value == 0xffff;
    }

    private float[] values(int frame, int y, int[] columns) {
        float[] row = new float[columns[columns.length - 1] - columns[0] + 1];
        ReadBuffer buffer = storage.borrowBuffer();
        ramp.frames().get(frame).read(new Region(columns[0], y, row.length, 1), row, buffer);
        storage.giveBack(buffer);
        float[] values = new float[columns.length];
        for (int i = 0; i < columns.length; i++) {
            values[i] = row[columns[i] - columns[0]];
        }
        return values;
    }

    /** The places from 0 to {@code last} of a series of samples. Steps of the golden ratio scatter them evenly. */
    static int scattered(int sample, int last) {
        return (int) ((0.5 + sample * 0.618) % 1 * (last + 1));
    }

    /** The centres of up to {@code most} equal parts of a length. */
    static int[] spread(int length, int most) {
        int[] centres = new int[Math.min(length, most)];
        for (int i = 0; i < centres.length; i++) {
            centres[i] = (int) ((2L * i + 1) * length / (2L * centres.length));
        }
        return centres;
    }

    /** A quantile of the defined values, or 0 if there are none. */
    static double quantile(float[] values, double fraction) {
        float[] sorted = values.clone();
        Arrays.sort(sorted);
        int defined = sorted.length;
        while (defined > 0 && Float.isNaN(sorted[defined - 1])) {
            defined--;
        }
        return defined == 0 ? 0 : sorted[(int) (fraction * defined)];
    }
}
