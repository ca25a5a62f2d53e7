package org.flatcorr.measure.bias;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/**
 * Looks for periodic pickup in the power spectrum of a patch of one channel. A steady tone is a peak in two dimensions.
 * One whose phase wanders from line to line is a peak only along the line.
 */
final class ToneSearch {
    private static final int SIDE = 128;
    private static final int MIN_SIDE = 32;
    private static final int IMAGES = 6;
    private static final int MOST_TONES = 4;

    /** Slower waves than this many periods in {@link #SIDE} pixels are like stripes, which the baseline takes out. */
    private static final int LEAST_PERIODS = 3;

    /** A peak of this many times the median power counts. Even a single spectrum has one by chance under once in 1000. */
    private static final double PEAK = 25;

    /** It must also have this many times the power beside it. */
    private static final double NARROW = 8;

    /** The same for a peak along the line, over the power beside it. */
    private static final double RIDGE = 3;

    /** A weaker tone, in counts, has under twice the variance of the rounding, and is left. */
    private static final double LEAST_AMPLITUDE = 0.5;

    private static final double CLIP_SIGMA = 5;
    private static final int BLOCK = 8;
    private static final double EVENT_SIGMA = 5;

    /** By image, by line, and then along it. Each line has a mean of zero. */
    private final List<double[][]> images;

    /** The variance that a tone of unit amplitude gives an image, if its phase in each frame is random. */
    private final double gain;

    private ToneSearch(List<double[][]> images, double gain) {
        this.images = images;
        this.gain = gain;
    }

    /**
     * The tones in some frames of an exposure, strongest first. Frames are combined so that the fixed pattern cancels:
     * first differences in a dark, and second differences in a flat.
     *
     * @param turn picks the channel, counted from the middle one
     */
    static List<Tone> in(BiasRemoval.Used exposure, int turn, ReferencePixels references, Digitizer digitizer) {
        Ramp ramp = exposure.ramp();
        FrameRange frames = exposure.frames();
        boolean lit = exposure.role() == Role.FLAT;
        Region patch = patch(references, turn);
        int terms = lit ? 3 : 2;
        if (Math.min(patch.width(), patch.height()) < MIN_SIDE || frames.count() < IMAGES / 2 + terms) {
            return List.of();
        }
        Map<Integer, double[][]> read = new HashMap<>();
        IntFunction<double[][]> frame = number ->
                read.computeIfAbsent(number, key -> lines(ramp, number, patch, references.linesAreRows(), digitizer));
        List<double[][]> images = new ArrayList<>();
        // Frames at several distances are used, since a tone's phase may come round in any one of them.
        // In a flat they are short, for the shot noise grows with them.
        for (int k = 0; k < IMAGES; k++) {
            int gap = Math.min(lit ? 1 + k % 2 : 1 + k * k / 2, (frames.count() - 1) / (terms - 1));
            int first = frames.first() + k * (frames.count() - 1 - gap * (terms - 1)) / (IMAGES - 1);
            double[] weights = lit ? secondDifference(ramp.pattern(), first, gap) : new double[] {-1, 1};
            images.add(image(
                    IntStream.range(0, terms)
                            .mapToObj(i -> frame.apply(first + i * gap))
                            .toList(),
                    weights));
        }
        images.removeIf(ToneSearch::hasEvent);
        return images.size() < IMAGES / 2 ? List.of() : new ToneSearch(images, lit ? 3 : 1).tones();
    }

    /** Whether some block of pixels stands out, as in a snowball. A tone is the same everywhere. */
    private static boolean hasEvent(double[][] image) {
        int columns = image[0].length / BLOCK;
        double[] sums = new double[image.length / BLOCK * columns];
        for (int line = 0; line < image.length / BLOCK * BLOCK; line++) {
            for (int i = 0; i < columns * BLOCK; i++) {
                sums[line / BLOCK * columns + i / BLOCK] += image[line][i];
            }
        }
        double limit = EVENT_SIGMA * Spread.ofFinite(sums).sigma();
        return Arrays.stream(sums).anyMatch(sum -> Math.abs(sum) > limit);
    }

    private List<Tone> tones() {
        List<Tone> tones = new ArrayList<>();
        double[][] power = power();
        double[] floor = Arrays.stream(power)
                .mapToDouble(row -> Spread.ofFinite(row).median())
                .toArray();
        // The neighbourhood of a tone that was found holds its side lobes.
        boolean[] taken = new boolean[power.length];
        while (tones.size() < MOST_TONES) {
            Optional<int[]> peak = IntStream.range(LEAST_PERIODS, power.length)
                    .filter(k -> !taken[k])
                    .mapToObj(k -> new int[] {k, highest(power[k])})
                    .filter(at -> isPeak(power, at[0], at[1], floor[at[0]]) || isRidge(floor, at[0]))
                    .max(Comparator.comparingDouble(
                            at -> Arrays.stream(power[at[0]]).sum()));
            if (peak.isEmpty()) {
                break;
            }
            int k = peak.get()[0];
            tones.add(describe(power, k, peak.get()[1], Spread.ofFinite(floor).median()));
            Arrays.fill(taken, Math.max(0, k - lobes()), Math.min(taken.length, k + lobes() + 1), true);
        }
        return tones.stream()
                .filter(tone -> tone.amplitude() >= LEAST_AMPLITUDE)
                .toList();
    }

    private Tone describe(double[][] power, int k, int across, double floor) {
        double[] inRidge = new double[SIDE];
        for (int i = Math.max(1, k - 2); i <= Math.min(k + 2, power.length - 1); i++) {
            for (int j = 0; j < SIDE; j++) {
                inRidge[j] += power[i][j] - floor;
            }
        }
        double all = Arrays.stream(inRidge).sum();
        int lobes = 3 * SIDE / images.get(0).length;
        double near = IntStream.rangeClosed(-lobes, lobes)
                .mapToDouble(j -> inRidge[Math.floorMod(across + j, SIDE)])
                .sum();
        double bin = 2 * Math.PI / SIDE;
        double amplitude = Math.sqrt(Math.max(0, 2 * all / gain));
        if (near < all / 2) {
            return new Tone(k * bin, Double.NaN, amplitude);
        }
        double[] best = {k * bin, across * bin};
        for (double step = bin / 2; step > bin / 200; step /= 2) {
            for (int axis = 0; axis < 2; axis++) {
                double[] up = best.clone();
                double[] down = best.clone();
                up[axis] += step;
                down[axis] -= step;
                best = Stream.of(best, up, down)
                        .max(Comparator.comparingDouble(this::powerAt))
                        .orElseThrow();
            }
        }
        return new Tone(best[0], best[1], amplitude);
    }

    /** Whether a bin stands out across the lines, and along them too. The spectrum of a snowball is broad. */
    private boolean isPeak(double[][] power, int k, int across, double floor) {
        return power[k][across] > PEAK * floor && power[k][across] > NARROW * beside(k, i -> power[i][across]);
    }

    private boolean isRidge(double[] floor, int k) {
        return floor[k] > RIDGE * beside(k, i -> floor[i]);
    }

    /** The higher power just outside the width of a tone at this frequency along the line. */
    private double beside(int k, IntToDoubleFunction power) {
        double below = power.applyAsDouble(Math.max(1, k - lobes()));
        return k + lobes() > SIDE / 2 ? below : Math.max(below, power.applyAsDouble(k + lobes()));
    }

    /** The bins along the line within which a tone's power falls away. */
    private int lobes() {
        return 3 * SIDE / images.get(0)[0].length;
    }

    private static int highest(double[] values) {
        return IntStream.range(0, values.length)
                .reduce((a, b) -> values[b] > values[a] ? b : a)
                .orElseThrow();
    }

    /**
     * The mean power by frequency along the line, from 0 to the highest, and then across. It adds up to half the
     * variance. A Hann window keeps a strong tone from spreading.
     */
    private double[][] power() {
        double[][] power = new double[SIDE / 2 + 1][SIDE];
        for (double[][] image : images) {
            double[] alongWindow = window(image[0].length);
            double[] acrossWindow = window(image.length);
            double[][][] byFrequency = new double[power.length][2][SIDE];
            for (int line = 0; line < image.length; line++) {
                double[][] parts = new double[2][SIDE];
                for (int i = 0; i < image[line].length; i++) {
                    parts[0][i] = image[line][i] * alongWindow[i] * acrossWindow[line];
                }
                transform(parts);
                for (int k = 0; k < power.length; k++) {
                    byFrequency[k][0][line] = parts[0][k];
                    byFrequency[k][1][line] = parts[1][k];
                }
            }
            for (int k = 0; k < power.length; k++) {
                double[][] parts = byFrequency[k];
                transform(parts);
                for (int j = 0; j < SIDE; j++) {
                    power[k][j] += (parts[0][j] * parts[0][j] + parts[1][j] * parts[1][j]) / images.size();
                }
            }
        }
        return power;
    }

    private static void transform(double[][] realAndImaginary) {
        FastFourierTransformer.transformInPlace(realAndImaginary, DftNormalization.UNITARY, TransformType.FORWARD);
    }

    /** Its squares add up to 1. */
    private static double[] window(int length) {
        double[] window = new double[length];
        Arrays.setAll(window, i -> Math.pow(Math.sin(Math.PI * (i + 0.5) / length), 2) * Math.sqrt(8.0 / 3 / length));
        return window;
    }

    /** The power at any phase advances along the line and across it, on a scale of its own. */
    private double powerAt(double[] advances) {
        double[] cosine = new double[images.get(0)[0].length];
        double[] sine = new double[cosine.length];
        Arrays.setAll(cosine, i -> Math.cos(advances[0] * i));
        Arrays.setAll(sine, i -> Math.sin(advances[0] * i));
        double power = 0;
        for (double[][] image : images) {
            double real = 0;
            double imaginary = 0;
            for (int line = 0; line < image.length; line++) {
                double c = Vectors.dot(image[line], cosine);
                double s = Vectors.dot(image[line], sine);
                real += c * Math.cos(advances[1] * line) - s * Math.sin(advances[1] * line);
                imaginary += s * Math.cos(advances[1] * line) + c * Math.sin(advances[1] * line);
            }
            power += real * real + imaginary * imaginary;
        }
        return power;
    }

    /** The light-sensitive pixels in the middle of one channel. */
    private static Region patch(ReferencePixels references, int turn) {
        int[] edges = references.channelEdges();
        int channel = ((edges.length - 1) / 2 + turn) % (edges.length - 1);
        Geometry geometry = references.geometry();
        int length = edges[channel + 1] - edges[channel];
        Region all = geometry.active()
                .intersect(
                        references.linesAreRows()
                                ? new Region(edges[channel], 0, length, geometry.height())
                                : new Region(0, edges[channel], geometry.width(), length));
        int width = Math.min(SIDE, all.width());
        int height = Math.min(SIDE, all.height());
        return new Region(all.x() + (all.width() - width) / 2, all.y() + (all.height() - height) / 2, width, height);
    }

    private static double[][] lines(Ramp ramp, int frame, Region patch, boolean areRows, Digitizer digitizer) {
        short[] rows = digitizer.rows(ramp, frame, patch.y(), patch.height());
        double[][] lines =
                areRows ? new double[patch.height()][patch.width()] : new double[patch.width()][patch.height()];
        for (int y = 0; y < patch.height(); y++) {
            for (int x = 0; x < patch.width(); x++) {
                lines[areRows ? y : x][areRows ? x : y] =
                        rows[y * ramp.geometry().width() + patch.x() + x];
            }
        }
        return lines;
    }

    /** The weights of three frames in which a straight ramp cancels. */
    private static double[] secondDifference(ReadPattern pattern, int first, int gap) {
        double late = 2 * pattern.duration(first, first + gap) / pattern.duration(first, first + 2 * gap);
        return new double[] {2 - late, -2, late};
    }

    /** A weighted sum of frames, without each line's median, and with outliers set to zero. */
    private static double[][] image(List<double[][]> frames, double[] weights) {
        double[][] image = new double[frames.get(0).length][frames.get(0)[0].length];
        for (int line = 0; line < image.length; line++) {
            double[] values = image[line];
            for (int k = 0; k < weights.length; k++) {
                Vectors.addScaled(values, frames.get(k)[line], weights[k]);
            }
            Spread spread = Spread.ofFinite(values);
            double reach = CLIP_SIGMA * spread.sigma() + 1;
            Arrays.setAll(values, i -> Math.abs(values[i] - spread.median()) > reach ? spread.median() : values[i]);
            double mean = Arrays.stream(values).average().orElseThrow();
            Arrays.setAll(values, i -> values[i] - mean);
        }
        return image;
    }
}
