package org.flatcorr.model.time;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * When the frames of a ramp were read. A frame is one stored plane: a single read, or the average of a group.
 * Reads are placed on a clock that ticks once per frame time and shows 1 at the first read after the reset.
 * Frames are numbered from 1.
 */
public final class ReadPattern {
    /** Times that agree to this fraction of a frame time count as equal, since headers give them to few digits. */
    private static final double TOLERANCE = 1e-3;

    /** The clock's value at each read, by frame and then by read. The first frame is element 0. */
    private final double[][] reads;

    private ReadPattern(double[][] reads) {
        double previous = Double.NEGATIVE_INFINITY;
        for (double[] group : reads) {
            if (group.length == 0) {
                throw new IllegalArgumentException("a frame has no reads");
            }
            for (double read : group) {
                if (!(read > previous) || Double.isInfinite(read)) {
                    throw new IllegalArgumentException("read times must rise, but " + read + " follows " + previous);
                }
                previous = read;
            }
        }
        this.reads = reads;
    }

    /** Single reads at 1, 2, 3, … */
    public static ReadPattern even(int frames) {
        return groups(frames, 1, 0);
    }

    /** Frames that each average {@code averaged} reads, with {@code dropped} reads left out between them. */
    public static ReadPattern groups(int frames, int averaged, int dropped) {
        double[][] reads = new double[frames][averaged];
        for (int frame = 0; frame < frames; frame++) {
            for (int i = 0; i < averaged; i++) {
                reads[frame][i] = 1.0 + (double) frame * (averaged + dropped) + i;
            }
        }
        return new ReadPattern(reads);
    }

    /** For each frame, the clock's value at each read that it averages. */
    public static ReadPattern of(double[]... reads) {
        return new ReadPattern(Arrays.stream(reads).map(double[]::clone).toArray(double[][]::new));
    }

    public int frames() {
        return reads.length;
    }

    /** The clock's value at each read that a frame averages, rising. */
    public double[] reads(int frame) {
        return reads[frame - 1].clone();
    }

    /** The number of reads that a frame averages. */
    public int readCount(int frame) {
        return reads[frame - 1].length;
    }

    /** The mean clock value of a frame's reads. */
    public double time(int frame) {
        double sum = 0;
        for (double read : reads[frame - 1]) {
            sum += read;
        }
        return sum / readCount(frame);
    }

    /**
     * The same reads, timed from the reset.
     *
     * @param resetFrame the frame, numbered from 1, whose first read finds the pixels empty; see {@link #clockAt}
     */
    public ReadPattern sinceReset(double resetFrame) {
        double origin = clockAt(resetFrame);
        return retimed(read -> read - origin);
    }

    /**
     * The clock's value at a reset frame. Up to 1 the two are the same, so 0 is one frame time before the first read
     * and −7 is eight. Above 1 it is that of the frame's first read, and a fraction lies between two frames.
     */
    public double clockAt(double resetFrame) {
        if (resetFrame <= 1) {
            // A pattern may start at 0, with a read at the reset. Frame 1 is then that read.
            return Math.min(resetFrame, reads[0][0]);
        }
        int before = (int) Math.ceil(resetFrame) - 1;
        double from = before == 1 ? Math.min(1, reads[0][0]) : reads[before - 1][0];
        return reads[before][0] - (before + 1 - resetFrame) * (reads[before][0] - from);
    }

    /** The inverse of {@link #clockAt}, for a value no later than the last frame's first read. */
    public double resetFrameAt(double clock) {
        int frame = 2;
        while (frame < frames() && clockAt(frame) < clock) {
            frame++;
        }
        return clock <= clockAt(1) ? clock : frame - (clockAt(frame) - clock) / (clockAt(frame) - clockAt(frame - 1));
    }

    /** The first frame that is not read before the reset. */
    public static int firstFrameFrom(double resetFrame) {
        return Math.max(1, (int) Math.ceil(resetFrame));
    }

    /** The same reads on another clock, which must never stop or run backwards. */
    public ReadPattern retimed(DoubleUnaryOperator clock) {
        return new ReadPattern(Arrays.stream(reads)
                .map(group -> Arrays.stream(group).map(clock).toArray())
                .toArray(double[][]::new));
    }

    /** The time from one frame to another. */
    public double duration(int from, int to) {
        return time(to) - time(from);
    }

    /** The frames from {@code first} to {@code last}, numbered from 1 again. */
    public ReadPattern slice(int first, int last) {
        return new ReadPattern(Arrays.copyOfRange(reads, first - 1, last));
    }

    public ReadPattern slice(FrameRange range) {
        return slice(range.first(), range.last());
    }

    /** Whether every frame is a single read, one frame time after the last: what the paper's formulas assume. */
    public boolean isEven() {
        return reads[0].length == 1 && isPeriodic() && (frames() < 2 || Math.abs(duration(1, 2) - 1) < TOLERANCE);
    }

    /** Whether all frames average equally many reads and are equally far apart. */
    public boolean isPeriodic() {
        for (int frame = 2; frame <= frames(); frame++) {
            if (readCount(frame) != readCount(1) || Math.abs(duration(frame - 1, frame) - duration(1, 2)) > TOLERANCE) {
                return false;
            }
        }
        return true;
    }

    /** Whether the frames that both patterns have were read alike. */
    public boolean startsLike(ReadPattern other) {
        for (int frame = 1; frame <= Math.min(frames(), other.frames()); frame++) {
            if (readCount(frame) != other.readCount(frame)
                    || Math.abs(time(frame) - other.time(frame)) > TOLERANCE * Math.max(1, time(frame))) {
                return false;
            }
        }
        return true;
    }
}
