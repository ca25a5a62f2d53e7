package org.flatcorr.measure.correlate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/**
 * Pickup: a tone in the readout, which prints a wave on every frame. Its phase differs between exposures, so the darks
 * do not cancel it, and it is alike in all bands, so their scatter does not show it. It adds about its own variance to
 * C_abcd at every lag.
 *
 * @param period that of the strongest wave, in pixels along {@code axis}
 * @param variance what all waves add to the variance of an interval's signal, in DN²
 */
public record PeriodicNoise(Geometry.Axis axis, double period, double variance) {
    /** The pixels of one series along x: no more than an output channel has. */
    private static final int SEGMENT = 128;

    /** A shorter series has too few frequencies to tell a line from its surroundings. */
    private static final int SHORTEST = 32;

    /** The sample has at most these columns, rows and pairs of exposures, which bounds the time. */
    private static final int MOST_COLUMNS = 512;

    private static final int MOST_ROWS = 1024;
    private static final int MOST_PAIRS = 4;

    /** A wave that is slow along x is sought along y, in the means of this many columns. */
    private static final int STRIP = 32;

    /** Values beyond this many standard deviations are events or defects, and count as 0. */
    private static final double CLIP_SIGMAS = 5;

    /**
     * The pickup in the plan's two intervals, if differences of the flats or of the darks show any. A wave that is the
     * same in every exposure cancels, and does no harm. The shot noise hides a weak one in the flats, and its phases may
     * nearly cancel it between few darks, so a dark by itself gives its size too.
     */
    static Optional<PeriodicNoise> find(List<Ramp> flats, List<Ramp> darks, CorrelationPlan plan, Progress progress) {
        Optional<PeriodicNoise> betweenDarks = in(darks, Role.DARK, plan, progress);
        return Stream.of(
                        in(flats, Role.FLAT, plan, progress),
                        betweenDarks,
                        betweenDarks.flatMap(any -> in(darks.subList(0, 1), Role.DARK, plan, progress)))
                .flatMap(Optional::stream)
                .max(Comparator.comparingDouble(PeriodicNoise::variance));
    }

    private static Optional<PeriodicNoise> in(List<Ramp> ramps, Role role, CorrelationPlan plan, Progress progress) {
        Region all = plan.region();
        int width = Math.min(MOST_COLUMNS, all.width());
        int height = Integer.highestOneBit(Math.min(MOST_ROWS, all.height()));
        if (ramps.isEmpty() || Math.min(width, height) < SHORTEST) {
            return Optional.empty();
        }
        Region sample = new Region(all.x(), all.y() + (all.height() - height) / 2, width, height);
        int segment = Math.min(SEGMENT, Integer.highestOneBit(width));
        LinePeriodogram alongX = new LinePeriodogram(segment);
        LinePeriodogram alongY = new LinePeriodogram(height);
        int pairs = Math.max(1, Math.min(MOST_PAIRS, ramps.size() - 1));
        for (int k = 0; k < pairs; k++) {
            for (FrameInterval interval :
                    List.of(plan.frames().ab(), plan.frames().cd())) {
                progress.checkCancelled();
                double[] image = noise(ramps.subList(k, Math.min(ramps.size(), k + 2)), role, interval, sample);
                for (int x = 0; x + segment <= width; x += segment) {
                    for (int y = 0; y < height; y++) {
                        alongX.add(image, y * width + x);
                    }
                }
                for (int x = 0; x + STRIP <= width; x += STRIP) {
                    alongY.add(stripMeans(image, width, x), 0);
                }
            }
        }
        // The channels share their stripes, and the intervals may be the same, so only rows and pairs count.
        return Stream.of(of(Geometry.Axis.X, alongX.lines(pairs * height)), of(Geometry.Axis.Y, alongY.lines(pairs)))
                .flatMap(Optional::stream)
                .max(Comparator.comparingDouble(PeriodicNoise::variance));
    }

    private static Optional<PeriodicNoise> of(Geometry.Axis axis, List<LinePeriodogram.SpectralLine> lines) {
        double variance = lines.stream()
                .mapToDouble(LinePeriodogram.SpectralLine::variance)
                .sum();
        return lines.stream()
                .max(Comparator.comparingDouble(LinePeriodogram.SpectralLine::variance))
                .map(strongest -> new PeriodicNoise(axis, strongest.period(), variance));
    }

    /** One exposure's noise in an interval, about 0: from the difference of two (eq. 13), or from a lone one. */
    private static double[] noise(List<Ramp> pair, Role role, FrameInterval interval, Region sample) {
        double[] image = signal(pair.get(0), interval, sample);
        if (pair.size() > 1) {
            double[] other = signal(pair.get(1), interval, sample);
            double ratio =
                    role == Role.FLAT ? spread(image).median() / spread(other).median() : 1;
            Arrays.setAll(image, i -> (image[i] - ratio * other[i]) / Math.hypot(1, ratio));
        }
        Spread usual = spread(image);
        Arrays.setAll(
                image,
                i -> Math.abs(image[i] - usual.median()) <= CLIP_SIGMAS * usual.sigma()
                        ? image[i] - usual.median()
                        : 0);
        return image;
    }

    /** From every 31st pixel, a prime number, so that they do not line up in columns. */
    private static Spread spread(double[] image) {
        return Spread.ofFinite(IntStream.iterate(0, i -> i < image.length, i -> i + 31)
                .mapToDouble(i -> image[i])
                .toArray());
    }

    private static double[] signal(Ramp ramp, FrameInterval interval, Region sample) {
        StripReader reader = StripReader.maskingLimits();
        float[] early = new float[(int) sample.area()];
        float[] late = new float[early.length];
        reader.read(ramp, interval.from(), sample, early);
        reader.read(ramp, interval.to(), sample, late);
        return IntStream.range(0, early.length)
                .mapToDouble(i -> (double) late[i] - early[i])
                .toArray();
    }

    private static double[] stripMeans(double[] image, int width, int x) {
        return IntStream.range(0, image.length / width)
                .mapToDouble(y -> Arrays.stream(image, y * width + x, y * width + x + STRIP)
                                .sum()
                        / STRIP)
                .toArray();
    }
}
