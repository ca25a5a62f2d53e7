package org.flatcorr.measure.bias;

import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.measure.mask.Rails;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/**
 * Periodic pickup, as it lies on one output channel.
 *
 * @param along its phase advance from pixel to pixel, in radians between 0 and π
 * @param across that from line to line; NaN if the phase wanders, so that the tone cannot be taken out
 * @param amplitude in counts
 */
record Tone(double along, double across, double amplitude) {
    /** A change from frame to frame beyond this many standard deviations is an event, and has no say. */
    private static final double CLIP_SIGMA = 4;

    private static final int SAMPLE = 127;

    /** The frequency that stands in for the tone's has this many periods more, or fewer, across the lines. */
    private static final int NEARBY = 4;

    /** A piece of a channel with fewer pixels would lose too much of its shot noise to the fit. */
    private static final int MIN_PIXELS = 2000;

    /** Whether a piece of a channel is large enough to fit a tone in. */
    static boolean fits(Tile area, Tile.ChannelRun run) {
        return run.length() > 1 && run.length() * area.layout().lines() >= MIN_PIXELS;
    }

    boolean isSteady() {
        return Double.isFinite(across);
    }

    /** Whether it is only an offset between odd and even columns. */
    boolean alternates() {
        return isLike(new Tone(Math.PI, 0, 0));
    }

    /** Whether the two cannot be told apart along a line of about a hundred pixels. */
    boolean isLike(Tone other) {
        return Math.abs(along - other.along) < 2 * Math.PI / 100;
    }

    /** In pixels along the line. */
    double period() {
        return 2 * Math.PI / along;
    }

    /**
     * Takes the tone out of each frame of a cube but the first, as far as it differs from the first's. Its amplitude and
     * phase are fitted in each frame and channel, to the change from the frame before, which has no fixed pattern.
     */
    void removeFrom(Tile area, Cube cube, int seed) {
        int[] frames = IntStream.rangeClosed(1, cube.frames()).filter(cube::has).toArray();
        for (Tile.ChannelRun run : area.runs()) {
            if (fits(area, run)) {
                Wave wave = new Wave(
                        area, run, this, new SplittableRandom(Objects.hash(seed, area.firstLine(), run.position())));
                for (int k = 1; k < frames.length; k++) {
                    wave.remove(cube.plane(frames[k]), cube.plane(frames[k - 1]));
                }
            }
        }
    }

    /**
     * The tone on one piece of a channel: a cosine or sine along the line, times a cosine or sine across the lines.
     * These four terms serve for either direction of reading.
     */
    private static final class Wave {
        private final int start;
        private final int stride;
        private final double amplitude;
        private final double[][] along;
        private final double[][] across;
        private final double[][] nearby;
        private final SplittableRandom dither;

        Wave(Tile area, Tile.ChannelRun run, Tone tone, SplittableRandom dither) {
            this.dither = dither;
            start = run.cell();
            amplitude = tone.amplitude;
            stride = area.layout().stride();
            along = basis(tone.along, run.length());
            across = basis(tone.across, area.layout().lines());
            double advance = Math.abs(Math.IEEEremainder(tone.across, 2 * Math.PI));
            double offset = NEARBY * 2 * Math.PI / area.layout().lines();
            nearby = basis(
                    advance + (advance < Math.PI / 2 ? offset : -offset),
                    area.layout().lines());
            // The mean of each line is signal, or belongs to the reference level.
            for (double[] term : along) {
                double mean = Arrays.stream(term).average().orElseThrow();
                Arrays.setAll(term, i -> term[i] - mean);
            }
            Stream.of(along, across).flatMap(Arrays::stream).forEach(Wave::normalize);
            for (double[] term : nearby) {
                Stream.of(across).forEach(own -> Vectors.addScaled(term, own, -Vectors.dot(own, term)));
                normalize(term);
            }
        }

        void remove(short[] plane, short[] before) {
            int length = along[0].length;
            int lines = across[0].length;
            int[] sample = IntStream.range(0, SAMPLE)
                    .map(k -> start + k * lines / SAMPLE * stride + k * 37 % (length - 1))
                    .toArray();
            Spread change = Spread.over(sample, i -> plane[i] - before[i]);
            // A halo widens that spread, but hardly the one between neighbours.
            double noise = Spread.over(sample, i -> plane[i] - before[i] - plane[i + 1] + before[i + 1])
                            .sigma()
                    / Math.sqrt(2);
            int centre = (int) change.median();
            int reach = (int) (CLIP_SIGMA * Math.min(change.sigma(), noise + 2 * amplitude)) + 2;
            double[][] byLine = new double[2][lines];
            for (int line = 0; line < lines; line++) {
                for (int i = 0, cell = start + line * stride; i < length; i++, cell++) {
                    int excess = plane[cell] - before[cell] - centre;
                    int clipped = Math.abs(excess) > reach ? 0 : excess;
                    byLine[0][line] += clipped * along[0][i];
                    byLine[1][line] += clipped * along[1][i];
                }
            }
            double[] cosines = excess(byLine[0]);
            double[] sines = excess(byLine[1]);
            for (int line = 0; line < lines; line++) {
                for (int i = 0, cell = start + line * stride; i < length; i++, cell++) {
                    // Plain rounding would leave harmonics of the tone. Rounding at random leaves white noise.
                    double tone = cosines[line] * along[0][i] + sines[line] * along[1][i];
                    plane[cell] = Rails.lowered(plane[cell], (int) Math.floor(tone + dither.nextDouble()));
                }
            }
        }

        /**
         * The fit alone would take the shot noise at the tone's frequency too, which raises the gain by 0.4%. So the
         * noise of a frequency nearby is left in its place.
         */
        private double[] excess(double[] byLine) {
            double[] fitted = new double[byLine.length];
            for (int k = 0; k < across.length; k++) {
                Vectors.addScaled(fitted, across[k], Vectors.dot(across[k], byLine) - Vectors.dot(nearby[k], byLine));
            }
            return fitted;
        }

        /** A cosine and a sine about the middle, where they are orthogonal. */
        private static double[][] basis(double advance, int length) {
            double[][] terms = new double[2][length];
            Arrays.setAll(terms[0], i -> Math.cos(advance * (i - (length - 1) / 2.0)));
            Arrays.setAll(terms[1], i -> Math.sin(advance * (i - (length - 1) / 2.0)));
            return terms;
        }

        private static void normalize(double[] term) {
            double norm = Math.sqrt(Vectors.dot(term, term));
            Arrays.setAll(term, i -> norm > 1e-6 ? term[i] / norm : 0);
        }
    }
}
