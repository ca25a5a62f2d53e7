package org.flatcorr.measure.survey;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/**
 * A couple of thousand pixels of one exposure, in every frame: enough to check it and to choose frames. They lie in
 * {@link #rows} of equally many {@link #columns}, and are numbered row by row. The first {@link #pixels} are spread
 * evenly. After them come the region's first and last row, where a frame that was not written to its end shows.
 */
public final class RampSample {
    private static final int ROWS = 5;
    private static final int COLUMNS = 400;
    private static final int EDGE_ROWS = 2;

    /** The most reference pixels that are taken from either end of a row. */
    private static final int REFERENCES = 4;

    private final Ramp ramp;
    private final int first;
    private final int columns;

    /** By frame number, so the first element is unused; then by pixel. */
    private final float[][] values;

    /** Likewise, the reference pixels at the ends of each row. */
    private final float[][] references;

    private RampSample(Ramp ramp, int first, int columns, float[][] values, float[][] references) {
        this.ramp = ramp;
        this.first = first;
        this.columns = columns;
        this.values = values;
        this.references = references;
    }

    /** Reads the sample from a region, at the same places for every exposure. */
    public static RampSample of(Ramp ramp, Region region, Progress progress) {
        int columns = Math.min(COLUMNS, region.width());
        int even = Math.min(ROWS * COLUMNS / columns, region.height());
        int[] ys = IntStream.concat(
                        IntStream.range(0, even).map(r -> region.y() + (2 * r + 1) * region.height() / (2 * even)),
                        IntStream.of(region.y(), region.yEnd() - 1))
                .toArray();
        float[] row = new float[ramp.geometry().width()];
        Region active = ramp.geometry().active();
        int[] ends = IntStream.concat(
                        IntStream.range(0, Math.min(REFERENCES, active.x())),
                        IntStream.range(Math.max(active.xEnd(), row.length - REFERENCES), row.length))
                .toArray();
        float[][] values = new float[ramp.frames() + 1][ys.length * columns];
        float[][] references = new float[ramp.frames() + 1][ys.length * ends.length];
        for (int frame = 1; frame < values.length; frame++) {
            progress.checkCancelled();
            for (int r = 0; r < ys.length; r++) {
                Blocks.copy(ramp.rows(frame, ys[r], 1), row);
                for (int c = 0; c < columns; c++) {
                    values[frame][r * columns + c] = row[region.x() + (2 * c + 1) * region.width() / (2 * columns)];
                }
                for (int c = 0; c < ends.length; c++) {
                    references[frame][r * ends.length + c] = row[ends[c]];
                }
            }
        }
        return new RampSample(ramp, 1, columns, values, references);
    }

    /** The sample of {@code view}, whose frame k is frame {@code source(k)} of this exposure. Nothing is read. */
    public RampSample rearranged(Ramp view, IntUnaryOperator source) {
        float[][] newValues = new float[view.frames() + 1][];
        float[][] newReferences = new float[view.frames() + 1][];
        Arrays.setAll(newValues, frame -> values[frame == 0 ? 0 : source.applyAsInt(frame)]);
        Arrays.setAll(newReferences, frame -> references[frame == 0 ? 0 : source.applyAsInt(frame)]);
        return new RampSample(view, Math.min(first, view.frames() - 1), columns, newValues, newReferences);
    }

    /** The same sample, in which the frames before {@code frame} do not count. Two frames always do. */
    public RampSample from(int frame) {
        return new RampSample(ramp, Math.max(1, Math.min(frame, ramp.frames() - 1)), columns, values, references);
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

    /** The first frame that counts. Those before it come before the reset, or are spoilt. */
    public int first() {
        return first;
    }

    /** The number of evenly spread pixels. */
    public int pixels() {
        return values[0].length - EDGE_ROWS * columns;
    }

    int rows() {
        return values[0].length / columns;
    }

    int columns() {
        return columns;
    }

    /** A pixel's value as it is stored. */
    public double value(int pixel, int frame) {
        return values[frame][pixel];
    }

    /** The stored values of one row. */
    float[] row(int row, int frame) {
        return Arrays.copyOfRange(values[frame], row * columns, (row + 1) * columns);
    }

    /** The stored values of the reference pixels at the ends of that row; there may be none. */
    float[] referencesOf(int row, int frame) {
        int count = references[0].length / rows();
        return Arrays.copyOfRange(references[frame], row * count, (row + 1) * count);
    }

    public boolean hasReferences() {
        return references[0].length > 0;
    }

    /** 1 if the stored values rise with charge, and −1 if they fall. */
    public int sign() {
        return ramp.polarity() == Polarity.ASCENDING ? 1 : -1;
    }

    /** How far the reference pixels of a frame stand above those of a frame of {@code base}; 0 without any. */
    public double referencesAbove(int frame, RampSample base, int baseFrame) {
        double[] changes = new double[references[0].length];
        Arrays.setAll(changes, i -> (double) references[frame][i] - base.references[baseFrame][i]);
        double median = Spread.ofFinite(changes).median();
        return Double.isNaN(median) ? 0 : sign() * median;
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

    /** The share of the pixels that {@link #isRailed are railed} in a frame. */
    public double railed(int frame, Digitizer digitizer) {
        return (double) IntStream.range(0, pixels())
                        .filter(pixel -> isRailed(pixel, frame, digitizer))
                        .count()
                / pixels();
    }

    double lowest() {
        if (quantile(first, 0.01) == 0 && quantile(first, 0.99) == 0) {
            // That frame was subtracted from the ramp, so noise takes unlit pixels below zero.
            return Math.min(-0.01 * Math.abs(highest()), quantile(ramp.frames(), 0.01));
        }
        return Math.min(quantile(first, 0.01), quantile(ramp.frames(), 0.01));
    }

    double highest() {
        return Math.max(quantile(first, 0.99), quantile(ramp.frames(), 0.99));
    }

    /** Whether the values are whole numbers, as a converter gives them. */
    public boolean isInteger() {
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
