package org.flatcorr.measure.mask;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Probe;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/**
 * Finds the pixels that are far noisier than their tile in one dark: telegraph pixels above all, and hot ones. In a flat
 * their noise hides in the shot noise, and would pass for it. A pixel is judged by the variance of its ramp about a
 * straight line.
 */
public final class NoisyPixelProbe implements Probe {
    /** The fewest frames from which a pixel's noise can be told. */
    public static final int MIN_FRAMES = 6;

    /** The cube root of a variance is nearly Gaussian (Wilson and Hilferty). It may be this many σ above the median. */
    private static final double SIGMAS = 5;

    /** A pixel with less than this variance, in counts², is never masked: there rounding is most of the noise. */
    private static final double QUIET = 1;

    private static final int SAMPLE = 255;

    /** Every difference of two counts, by its low bits. Looking it up takes a third of the time of converting it. */
    private static final float[] FLOATS = floats();

    private final Masking masking;
    private final FrameRange range;
    private final MaskRecord record;

    /** The frames' times about their mean, scaled so that their squares add up to 1. */
    private final float[] times;

    /** For the frames {@code range} of the pass's only dark. The pixels go to {@code record}. */
    public NoisyPixelProbe(ReadPattern pattern, FrameRange range, Masking masking, MaskRecord record) {
        this.masking = masking;
        this.range = range;
        this.record = record;
        double[] all = IntStream.of(range.frames()).mapToDouble(pattern::time).toArray();
        double mean = Arrays.stream(all).average().orElseThrow();
        Arrays.setAll(all, k -> all[k] - mean);
        times = new float[all.length];
        for (int k = 0; k < all.length; k++) {
            times[k] = (float) (all[k] / Math.sqrt(Vectors.dot(all, all)));
        }
    }

    @Override
    public int[] frames(Role role, int exposure) {
        return role == Role.DARK ? range.frames() : new int[0];
    }

    @Override
    public int planesPerTile() {
        return 0;
    }

    @Override
    public Gauge newGauge() {
        return new Gauge() {
            private Tile tile;

            @Override
            public void start(int index, Tile newTile) {
                tile = newTile;
            }

            @Override
            public void take(Role role, int exposure, Cube cube, int worker) {
                find(tile, cube);
            }

            @Override
            public void finish(int worker) {}
        };
    }

    private void find(Tile tile, Cube cube) {
        short[] mask = new short[tile.size()];
        tile.mask(masking.active(), masking.bad(), mask);
        int[] sample = tile.sample(mask, SAMPLE);
        if (sample.length < SAMPLE / 4) {
            return;
        }
        float[] variances = variances(tile.length(), cube, sample);
        Spread roots = Spread.over(sample, i -> Math.cbrt(variances[i]));
        double limit = Math.max(QUIET, Math.pow(roots.median() + SIGMAS * roots.sigma(), 3));
        for (int i = 0; i < variances.length; i++) {
            if (variances[i] > limit && mask[i] != 0) {
                record.noteNoisy(tile, i);
            }
        }
    }

    /** Each pixel's variance about its own line, once the tile's median is off each frame. */
    private float[] variances(int length, Cube cube, int[] sample) {
        short[] first = cube.plane(range.first());
        float[] changes = new float[length];
        float[] sums = new float[length];
        float[] slopes = new float[length];
        float[] squares = new float[length];
        for (int k = 1; k < times.length; k++) {
            short[] plane = cube.plane(range.first() + k);
            float common = (float) Spread.over(sample, i -> plane[i] - first[i]).median();
            subtract(plane, first, changes);
            add(changes, common, times[k], sums, slopes, squares);
        }
        for (int i = 0; i < length; i++) {
            squares[i] = (squares[i] - sums[i] * sums[i] / times.length - slopes[i] * slopes[i]) / (times.length - 2);
        }
        return squares;
    }

    private static void subtract(short[] plane, short[] first, float[] changes) {
        for (int i = 0; i < changes.length; i++) {
            changes[i] = FLOATS[(plane[i] - first[i]) & (FLOATS.length - 1)];
        }
    }

    private static float[] floats() {
        float[] floats = new float[1 << (Short.SIZE + 1)];
        for (int difference = -floats.length / 2; difference < floats.length / 2; difference++) {
            floats[difference & (floats.length - 1)] = difference;
        }
        return floats;
    }

    /** A loop of floats alone, which Java vectorizes. */
    private static void add(float[] changes, float common, float time, float[] sums, float[] slopes, float[] squares) {
        for (int i = 0; i < changes.length; i++) {
            float value = changes[i] - common;
            sums[i] += value;
            slopes[i] += value * time;
            squares[i] += value * value;
        }
    }
}
