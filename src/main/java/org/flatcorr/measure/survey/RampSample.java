package org.flatcorr.measure.survey;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/** A couple of thousand pixels of one exposure, in every frame: enough to check it and to choose frames. */
public final class RampSample {
    private static final int ROWS = 5;
    private static final int COLUMNS = 400;

    private final Ramp ramp;

    /** By frame number, so the first element is unused; then by pixel. */
    private final float[][] values;

    private RampSample(Ramp ramp, float[][] values) {
        this.ramp = ramp;
        this.values = values;
    }

    /** Reads the sample from a region, at the same places for every exposure. */
    public static RampSample of(Ramp ramp, Region region, Progress progress) {
        int columns = Math.min(COLUMNS, region.width());
        int rows = Math.min(ROWS * COLUMNS / columns, region.height());
        float[] row = new float[ramp.geometry().width()];
        float[][] values = new float[ramp.frames() + 1][rows * columns];
        for (int frame = 1; frame < values.length; frame++) {
            progress.checkCancelled();
            for (int r = 0; r < rows; r++) {
                Blocks.copy(ramp.rows(frame, region.y() + (2 * r + 1) * region.height() / (2 * rows), 1), row);
                for (int c = 0; c < columns; c++) {
                    values[frame][r * columns + c] = row[region.x() + (2 * c + 1) * region.width() / (2 * columns)];
                }
            }
        }
        return new RampSample(ramp, values);
    }

    /** The digitizer that suits the samples of all exposures. */
    public static Digitizer digitizer(List<RampSample> samples) {
        return samples.stream().allMatch(sample -> sample.ramp.isUnsigned16())
                ? Digitizer.PLAIN
                : Digitizer.covering(
                        samples.stream().mapToDouble(RampSample::lowest).min().orElseThrow(),
                        samples.stream().mapToDouble(RampSample::highest).max().orElseThrow(),
                        samples.stream().allMatch(RampSample::isInteger));
    }

    public Ramp ramp() {
        return ramp;
    }

    public int pixels() {
        return values[0].length;
    }

    /** The change of a pixel between two frames, in DN and rising with charge; NaN if undefined. */
    public double signal(int pixel, int from, int to) {
        double change = (double) values[to][pixel] - values[from][pixel];
        return ramp.polarity() == Polarity.ASCENDING ? change : -change;
    }

    /** The spread of {@link #signal} over the pixels where it is defined. */
    public Spread signal(int from, int to) {
        double[] changes = new double[pixels()];
        int count = 0;
        for (int pixel = 0; pixel < changes.length; pixel++) {
            changes[count] = signal(pixel, from, to);
            count += Double.isFinite(changes[count]) ? 1 : 0;
        }
        return Spread.of(Arrays.copyOf(changes, count));
    }

    /** The median value of a frame, negated in a descending ramp. */
    public double median(int frame) {
        double median = Spread.of(defined(frame)).median();
        return ramp.polarity() == Polarity.ASCENDING ? median : -median;
    }

    /** Whether a pixel sits at either end of the converter's range. */
    public boolean isRailed(int pixel, int frame, Digitizer digitizer) {
        short count = digitizer.count(values[frame][pixel], ramp.polarity());
        return count == Short.MAX_VALUE || count == Short.MIN_VALUE;
    }

    /** Whether the frames that both have hold the same steps, and so the same noise. */
    public boolean repeats(RampSample other) {
        int frames = Math.min(values.length, other.values.length);
        boolean varies = false;
        for (int frame = 2; frame < frames; frame++) {
            for (int pixel = 0; pixel < pixels(); pixel++) {
                double step = signal(pixel, frame - 1, frame);
                if (Math.abs(step - other.signal(pixel, frame - 1, frame)) > 0) {
                    return false;
                }
                varies |= Math.abs(step - signal(Math.max(0, pixel - 1), frame - 1, frame)) > 0;
            }
        }
        return varies;
    }

    private double lowest() {
        return Math.min(quantile(1, 0.01), quantile(ramp.frames(), 0.01));
    }

    private double highest() {
        return Math.max(quantile(1, 0.99), quantile(ramp.frames(), 0.99));
    }

    private boolean isInteger() {
        return Arrays.stream(defined(ramp.frames())).allMatch(value -> value == Math.rint(value));
    }

    private double quantile(int frame, double p) {
        double[] sorted = defined(frame);
        Arrays.sort(sorted);
        return sorted.length == 0 ? 0 : sorted[(int) (p * sorted.length)];
    }

    private double[] defined(int frame) {
        return IntStream.range(0, pixels())
                .mapToDouble(pixel -> values[frame][pixel])
                .filter(Double::isFinite)
                .toArray();
    }
}
