package org.flatcorr.io.read.detect;

import java.util.DoubleSummaryStatistics;
import java.util.OptionalInt;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.flatcorr.io.read.frame.ShiftedFrame;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/**
 * A few pixels followed up a ramp, to see whether they wrap around 16 bits. A pixel wraps where it leaps by over half
 * the scale, and the leap with 65536 taken off is like the steps before and after it. A reset is not, and neither is a
 * saturated or empty pixel that is stored as 0.
 */
final class WrapTrace {
    static final int TURN = 65536;

    private static final int RUNS = 4;
    private static final int RUN_LENGTH = 32;
    private static final int MOST_FRAMES = 32;

    /** What noise may add to a step, in DN. */
    private static final double NOISE = 150;

    /** The share by which a step may pass its neighbours, as the ramp bends or the lamp flickers. */
    private static final double SLACK = 0.1;

    /** Fewer wrapping pixels than this may be hot ones or cosmic rays, which the analysis masks. */
    private static final int FEWEST = 4;

    /** The least share of the leaps that must be smooth. Noise makes a few of a reset's look so. */
    private static final double SMOOTH_SHARE = 1.0 / 3;

    private final int frames;
    private final int runLength;

    /** By pixel, and then by traced frame. */
    private final float[][] values;

    WrapTrace(StoredRamp ramp, Storage storage) {
        frames = ramp.frames().size();
        runLength = Math.min(ramp.width(), RUN_LENGTH);
        float[] run = new float[runLength];
        int[] rows = Illumination.spread(ramp.height(), RUNS);
        values = new float[rows.length * run.length][Math.min(frames, MOST_FRAMES)];
        ReadBuffer buffer = storage.borrowBuffer();
        for (int time = 0; time < values[0].length; time++) {
            for (int i = 0; i < rows.length; i++) {
                Region area = new Region(Illumination.scattered(i, ramp.width() - run.length), rows[i], run.length, 1);
                ramp.frames().get(frameAt(time)).read(area, run, buffer);
                for (int x = 0; x < run.length; x++) {
                    values[i * run.length + x][time] = run[x];
                }
            }
        }
        storage.giveBack(buffer);
    }

    /** The frame, numbered from 1, by which the first pixel has wrapped, if enough of them wrap. */
    OptionalInt firstWrap() {
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        forEachValue(value -> all.accept(Double.isNaN(value) ? 0 : value));
        // Values of more than 16 bits may really take such steps.
        return all.getMax() - all.getMin() < TURN ? firstWrap(value -> value) : OptionalInt.empty();
    }

    /** Whether signed values take a far shorter path when read as unsigned, however uneven their steps. */
    boolean isShorterUnsigned() {
        int shorter = 0;
        for (float[] pixel : values) {
            long saved = 0;
            for (int time = 1; time < pixel.length; time++) {
                int from = (int) pixel[time - 1];
                int to = (int) pixel[time];
                saved += Math.abs(to - from) - Math.abs((to & (TURN - 1)) - (from & (TURN - 1)));
            }
            shorter += Math.abs(saved) >= TURN / 2 ? Long.signum(saved) : 0;
        }
        return frames >= 4 && shorter > values.length / 16;
    }

    /** Whether the values wrap when the scale is taken to begin at {@code start}. */
    boolean wrapsFrom(int start) {
        return firstWrap(value -> ShiftedFrame.shifted((float) value, start)).isPresent();
    }

    void forEachValue(DoubleConsumer action) {
        for (float[] pixel : values) {
            for (float value : pixel) {
                action.accept(value);
            }
        }
    }

    private OptionalInt firstWrap(DoubleUnaryOperator reading) {
        int leaps = 0;
        int wraps = 0;
        int wrapping = 0;
        int earliest = Integer.MAX_VALUE;
        for (int index = 0; index < values.length; index++) {
            float[] pixel = values[index];
            int before = wraps;
            for (int time = 1; time < pixel.length; time++) {
                double leap = Math.abs(reading.applyAsDouble(pixel[time]) - reading.applyAsDouble(pixel[time - 1]));
                if (leap > TURN / 2.0 && leap < TURN && !isRail(pixel[time]) && !isRail(pixel[time - 1])) {
                    leaps++;
                    if (isSmooth(pixel, time) && isLikeNeighbours(index, time)) {
                        wraps++;
                        earliest = Math.min(earliest, time);
                    }
                }
            }
            wrapping += wraps > before ? 1 : 0;
        }
        return wrapping >= FEWEST && wraps >= SMOOTH_SHARE * leaps
                ? OptionalInt.of(frameAt(earliest) + 1)
                : OptionalInt.empty();
    }

    /** Whether the step to a traced frame lies, on the circle, between the steps beside it. */
    private boolean isSmooth(float[] pixel, int time) {
        if (pixel.length < 3) {
            return false;
        }
        // The first and last steps of a read pattern are often its shortest.
        double before = time > 1 ? step(pixel, time - 1) : 0;
        double after = time + 1 < pixel.length ? step(pixel, time + 1) : 0;
        double slack = SLACK * Math.max(Math.abs(before), Math.abs(after)) + NOISE;
        double step = step(pixel, time);
        return step >= Math.min(before, after) - slack && step <= Math.max(before, after) + slack;
    }

    /** Whether a pixel steps as the others of its run do, which tells a ramp from a row of garbage. */
    private boolean isLikeNeighbours(int index, int time) {
        int first = index - index % runLength;
        double usual = Spread.ofFinite(IntStream.range(first, first + runLength)
                        .mapToDouble(other -> step(values[other], time))
                        .toArray())
                .median();
        return Math.abs(step(values[index], time) - usual) <= 2 * SLACK * Math.abs(usual) + NOISE;
    }

    /** The change per frame, by the shorter way round the circle. */
    private double step(float[] pixel, int time) {
        return Math.IEEEremainder((double) pixel[time] - pixel[time - 1], TURN) / (frameAt(time) - frameAt(time - 1));
    }

    private static boolean isRail(float value) {
        return value == 0 || value == TURN - 1;
    }

    private int frameAt(int time) {
        return time * (frames - 1) / Math.max(1, values[0].length - 1);
    }
}
