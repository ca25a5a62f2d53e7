package org.flatcorr.measure.reset;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/**
 * The change of a rectangle of pixels from one frame to a later one, in DN. It lies in a rim of NaN, so that a pixel's
 * surroundings can be read with no test of the edges. An instance is for one thread, and is filled again and again.
 */
final class StepImage {
    /** The width of the rim. */
    static final int RIM = 6;

    private static final int TOP = 65535;
    private static final int SAMPLE = 2048;

    /** The two steps of Roberts' sequence, which scatters points evenly and falls in with no grid. */
    private static final double SCATTER_X = 0.7548776662;

    private static final double SCATTER_Y = 0.5698402910;

    /** The pixels within two of a peak. */
    private static final int[] AROUND_X =
            Lag.within(2).stream().mapToInt(Lag::dx).toArray();

    private static final int[] AROUND_Y =
            Lag.within(2).stream().mapToInt(Lag::dy).toArray();

    private final RobustNoise noise = new RobustNoise();

    /** The whole rows of the two frames as stored: 16-bit ones as they are, which is faster, and any others as floats. */
    private final short[][] words = new short[2][0];

    private final float[][] reals = new float[2][0];
    private boolean unsigned;
    private int fileWidth;
    private float polarity;

    private float[] values = new float[0];
    private Region area = new Region(0, 0, 0, 0);
    private int stride;

    /** Reads {@code sign} × (last frame − first frame), rising with charge. */
    void read(Ramp ramp, FrameRange frames, Region rectangle, float sign) {
        area = rectangle;
        stride = area.width() + 2 * RIM;
        unsigned = ramp.isUnsigned16();
        fileWidth = ramp.geometry().width();
        polarity = ramp.polarity() == Polarity.ASCENDING ? 1 : -1;
        values = values.length < size() ? new float[size()] : values;
        load(0, ramp.rows(frames.first(), area.y(), area.height()));
        load(1, ramp.rows(frames.last(), area.y(), area.height()));
        int filled = 0;
        for (int y = area.y(); y < area.yEnd(); y++) {
            int start = index(area.x(), y);
            Arrays.fill(values, filled, start, Float.NaN);
            if (unsigned) {
                subtract(words[1], words[0], stored(area.x(), y), start, sign * polarity);
            } else {
                subtract(reals[1], reals[0], stored(area.x(), y), start, sign * polarity);
            }
            filled = start + area.width();
        }
        Arrays.fill(values, filled, size(), Float.NaN);
    }

    private void load(int slot, RandomAccessibleInterval<? extends RealType<?>> rows) {
        int size = fileWidth * area.height();
        if (unsigned) {
            words[slot] = words[slot].length < size ? new short[size] : words[slot];
            Blocks.copyUnsigned16(rows, words[slot]);
        } else {
            reals[slot] = reals[slot].length < size ? new float[size] : reals[slot];
            Blocks.copy(rows, reals[slot]);
        }
    }

    private void subtract(short[] last, short[] first, int from, int to, float sign) {
        float[] out = values;
        for (int i = 0, width = area.width(); i < width; i++) {
            out[to + i] = sign * ((last[from + i] & TOP) - (first[from + i] & TOP));
        }
    }

    private void subtract(float[] last, float[] first, int from, int to, float sign) {
        float[] out = values;
        for (int i = 0, width = area.width(); i < width; i++) {
            out[to + i] = sign * (last[from + i] - first[from + i]);
        }
    }

    private int stored(int x, int y) {
        return (y - area.y()) * fileWidth + x;
    }

    Region area() {
        return area;
    }

    /** The number of places, with the rim. */
    int size() {
        return stride * (area.height() + 2 * RIM);
    }

    /** The distance in places from one row to the next. */
    int stride() {
        return stride;
    }

    /** The place of a pixel, given in the file's coordinates. */
    int index(int x, int y) {
        return (y - area.y() + RIM) * stride + x - area.x() + RIM;
    }

    float at(int index) {
        return values[index];
    }

    /** Makes a pixel and its eight neighbours NaN. */
    void blankAround(int x, int y) {
        for (int row = y - 1; row <= y + 1; row++) {
            Arrays.fill(values, index(x - 1, row), index(x + 2, row), Float.NaN);
        }
    }

    /** A pixel's value in the last frame, rising with charge. */
    float end(int x, int y) {
        return polarity * (unsigned ? words[1][stored(x, y)] & TOP : reals[1][stored(x, y)]);
    }

    /** Whether a pixel is at a limit of a 16-bit converter in either frame. Floats may be 0 because a bias was subtracted. */
    boolean isAtRail(int x, int y) {
        int at = stored(x, y);
        return unsigned
                ? words[0][at] == 0 || words[0][at] == (short) TOP || words[1][at] == 0 || words[1][at] == (short) TOP
                : reals[0][at] == TOP || reals[1][at] == TOP;
    }

    /** How far a pixel stands above the mean of its four diagonal neighbours, to which it couples least. */
    float contrast(int index) {
        int up = index - stride;
        int down = index + stride;
        return values[index] - 0.25f * ((values[up - 1] + values[up + 1]) + (values[down - 1] + values[down + 1]));
    }

    /**
     * Lists the columns of a row at which the {@link #contrast} is above a threshold, and returns their number. Most
     * pixels are ruled out sooner, by not standing even half as high above one of the four.
     */
    int above(int y, float threshold, int[] columns) {
        float[] pixels = values;
        int start = index(area.x(), y);
        int diagonal = start - stride - 1;
        float half = threshold / 2;
        int count = 0;
        for (int i = 0, width = area.width(); i < width; i++) {
            if (pixels[start + i] - pixels[diagonal + i] > half && contrast(start + i) > threshold) {
                columns[count++] = area.x() + i;
            }
        }
        return count;
    }

    /** The same for peaks of either sign, each the largest contrast within two pixels. That leaves out its neighbours. */
    int extremes(int y, float threshold, int[] columns) {
        int start = index(area.x(), y);
        int count = 0;
        for (int i = 0, width = area.width(); i < width; i++) {
            float size = Math.abs(contrast(start + i));
            if (size > threshold && isLargest(start + i, size)) {
                columns[count++] = area.x() + i;
            }
        }
        return count;
    }

    private boolean isLargest(int index, float size) {
        for (int k = 0; k < AROUND_X.length; k++) {
            if (Math.abs(contrast(index + AROUND_Y[k] * stride + AROUND_X[k])) > size) {
                return false;
            }
        }
        return true;
    }

    /** The noise of the {@link #contrast}. It comes from the lower quartile, since a dense grid moves most pixels. */
    double contrastNoise() {
        float[] sample = new float[SAMPLE];
        for (int i = 0; i < SAMPLE; i++) {
            sample[i] = contrast(scattered(i));
        }
        return noise.sigma(sample, SAMPLE, 0.25);
    }

    /** The typical change of a pixel. */
    double median() {
        return Spread.ofFinite(IntStream.range(0, SAMPLE)
                        .mapToDouble(i -> at(scattered(i)))
                        .toArray())
                .median();
    }

    private int scattered(int sample) {
        return index(
                area.x() + (int) (sample * SCATTER_X * area.width()) % area.width(),
                area.y() + (int) (sample * SCATTER_Y * area.height()) % area.height());
    }
}
