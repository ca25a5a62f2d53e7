package org.flatcorr.measure.mask;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flatcorr.measure.simd.Widening;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/** Finds the variance of each pixel's ramp about its own straight line. An instance is for one thread. */
final class LineScatter {
    /** The frames' times about their mean, scaled so that their squares add up to 1. */
    private final float[] times;

    private final FrameRange range;
    private final Widening widening;

    /** These are all in the order of {@link Widening#toFloats}. */
    private final float[] first;

    private final float[] values;
    private final float[] sums;
    private final float[] slopes;
    private final float[] squares;

    /** For a range of frames, in planes of up to this size. */
    LineScatter(ReadPattern pattern, FrameRange range, int largestSize) {
        this.range = range;
        double[] all = IntStream.of(range.frames()).mapToDouble(pattern::time).toArray();
        double mean = Arrays.stream(all).average().orElseThrow();
        Arrays.setAll(all, k -> all[k] - mean);
        times = new float[all.length];
        for (int k = 0; k < all.length; k++) {
            times[k] = (float) (all[k] / Math.sqrt(Vectors.dot(all, all)));
        }
        widening = new Widening(largestSize);
        first = new float[largestSize];
        values = new float[largestSize];
        sums = new float[largestSize];
        slopes = new float[largestSize];
        squares = new float[largestSize];
    }

    /** The variances of a cube's first cells, once the median of a sample is off each frame. They are valid until the next. */
    float[] variances(Cube cube, int length, int[] sample) {
        int half = (length + 1) / 2;
        short[] origin = cube.plane(range.first());
        widening.toFloats(origin, half, first);
        Arrays.fill(sums, 0);
        Arrays.fill(slopes, 0);
        Arrays.fill(squares, 0);
        for (int k = 1; k < times.length; k++) {
            short[] plane = cube.plane(range.first() + k);
            widening.toFloats(plane, half, values);
            add((float) Spread.over(sample, i -> plane[i] - origin[i]).median(), times[k], 2 * half);
        }
        finish(2 * half);
        for (int i = 0; i < half; i++) {
            values[2 * i] = squares[i];
            values[2 * i + 1] = squares[half + i];
        }
        return values;
    }

    private void add(float common, float time, int n) {
        for (int i = 0; i < n; i++) {
            float value = values[i] - first[i] - common;
            sums[i] += value;
            slopes[i] += value * time;
            squares[i] += value * value;
        }
    }

    private void finish(int n) {
        for (int i = 0; i < n; i++) {
            squares[i] = (squares[i] - sums[i] * sums[i] / times.length - slopes[i] * slopes[i]) / (times.length - 2);
        }
    }
}
