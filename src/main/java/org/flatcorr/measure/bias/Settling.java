package org.flatcorr.measure.bias;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.base.Text;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Vectors;

/**
 * How the light-sensitive pixels settle after a reset, as the darks show it: what their mean ramp has besides a straight
 * line. It is a sum of decaying exponentials, whose time constants are the detector's and whose sizes are each tile's.
 */
public final class Settling {
    /** The fewest frames from which it can be told. */
    public static final int MIN_FRAMES = 6;

    public static final Settling NONE = new Settling(List.of(), new double[0][], 0, Persistence.RULED_OUT);

    private static final Settling PERSISTENT = new Settling(List.of(), new double[0][], 0, Persistence.FOUND);

    /** A term counts from this many standard deviations. */
    private static final double SIGMAS = 5;

    private static final int MOST_TERMS = 3;

    /** The time constants tried, each this factor above the last. */
    private static final double LADDER = 1.05;

    /** Darks whose settling scatters by this share of it, far beyond their noise, show something that the flats need not have. */
    private static final double UNLIKE = 0.3;

    /** We warn if over this share of it comes after the end of the darks. */
    private static final double UNSEEN = 0.05;

    /**
     * One exponential.
     *
     * @param shape over the darks' frames: less its fit by a line and the earlier terms, and of unit length
     */
    private record Decay(double time, double[] shape) {}

    private final List<Decay> terms;

    /** By tile and then by term: the size at the time {@link #start}, in DN. */
    private final double[][] sizes;

    private final double start;
    private final Persistence persistence;

    private Settling(List<Decay> terms, double[][] sizes, double start, Persistence persistence) {
        this.terms = terms;
        this.sizes = sizes;
        this.start = start;
        this.persistence = persistence;
    }

    /**
     * What the darks show beyond their noise.
     *
     * @param times of their frames
     */
    public static Settling of(List<DarkSteps> measured, ReadPattern times) {
        List<float[][]> darks = measured.stream().map(DarkSteps::means).toList();
        double[] t = IntStream.rangeClosed(1, times.frames())
                .mapToDouble(f -> times.duration(1, f))
                .toArray();
        List<double[]> byDark = darks.stream()
                .map(dark -> meanRamp(Arrays.stream(dark), t.length))
                .toList();
        if (!byDark.stream().allMatch(Vectors::allFinite)) {
            return NONE;
        }
        List<double[]> basis = new ArrayList<>();
        basis.add(unit(curve(t, time -> 1), basis));
        basis.add(unit(t, basis));
        double[] mean = new double[t.length];
        byDark.forEach(ramp -> Vectors.addScaled(mean, ramp, 1.0 / byDark.size()));
        List<Decay> terms = new ArrayList<>();
        while (terms.size() < MOST_TERMS && basis.size() + 2 < t.length) {
            Decay best = DoubleStream.iterate(t[1] / 3, tau -> tau <= t[t.length - 1], tau -> tau * LADDER)
                    .filter(tau -> terms.stream().allMatch(term -> Math.max(tau / term.time, term.time / tau) > 1.5))
                    .mapToObj(tau -> new Decay(tau, unit(curve(t, time -> Math.exp(-time / tau)), basis)))
                    .max(Comparator.comparingDouble(term -> Math.abs(Vectors.dot(term.shape, mean))))
                    .orElseThrow();
            basis.add(best.shape);
            double size = Math.abs(Vectors.dot(best.shape, mean));
            double[] rest = without(mean, basis);
            double white = Math.sqrt(Vectors.dot(rest, rest) / (t.length - basis.size()));
            double betweenDarks = scatter(byDark, best.shape);
            if (terms.isEmpty() && betweenDarks > UNLIKE * size && betweenDarks > 4 * SIGMAS * white) {
                return PERSISTENT;
            }
            if (!(size > SIGMAS * Math.max(white, betweenDarks / Math.sqrt(byDark.size())))) {
                break;
            }
            terms.add(best);
        }
        if (terms.isEmpty()) {
            return NONE;
        }
        Persistence persistence = Persistence.in(measured, times);
        return persistence == Persistence.FOUND
                ? PERSISTENT
                : new Settling(terms, sizes(darks, terms, t, mean), times.time(1), persistence);
    }

    /** What is doubtful about it, for darks that were measured until one time and flats until another. */
    public Optional<String> warning(double darksEnd, double flatsEnd) {
        double all = meanRise(start, flatsEnd);
        if (persistence == Persistence.FOUND) {
            return Optional.of(
                    "The darks' mean ramps bend from persistence: they have its shot noise, or differ from each"
                            + " other. So no settling after the reset was taken out of the flats, and any that they have stays in"
                            + " beta. Take the darks before the flats.");
        }
        if (persistence == Persistence.POSSIBLE) {
            return Optional.of(Text.format(
                    "The darks rise by %.1f DN after the reset, which was taken out of the flats as settling. If it is"
                            + " persistence in the darks alone, beta comes out too low. Take the darks before the flats.",
                    all));
        }
        return Math.abs(meanRise(darksEnd, flatsEnd)) > UNSEEN * Math.abs(all) && flatsEnd > darksEnd
                ? Optional.of(
                        "The darks end before the pixels have settled after the reset, so the rest was extrapolated, and"
                                + " beta may be off by more than its error. Take darks as long as the flats.")
                : Optional.empty();
    }

    /** Whether there is nothing to take out. */
    public boolean isNothing() {
        return terms.isEmpty();
    }

    /** How much a tile's pixels rise between two times of the darks' clock, in DN. */
    public double rise(int tile, double from, double to) {
        double rise = 0;
        for (int k = 0; k < terms.size(); k++) {
            double tau = terms.get(k).time;
            rise += sizes[tile][k] * (Math.exp((start - to) / tau) - Math.exp((start - from) / tau));
        }
        return rise;
    }

    /** The mean of {@link #rise} over the tiles. */
    public double meanRise(double from, double to) {
        return IntStream.range(0, sizes.length)
                .mapToDouble(tile -> rise(tile, from, to))
                .average()
                .orElse(0);
    }

    /** A tile without values of its own takes the detector's. */
    private static double[][] sizes(List<float[][]> darks, List<Decay> terms, double[] t, double[] detector) {
        double[][] overlap = terms.stream()
                .map(row -> terms.stream()
                        .mapToDouble(term -> Vectors.dot(row.shape, curve(t, time -> Math.exp(-time / term.time))))
                        .toArray())
                .toArray(double[][]::new);
        return IntStream.range(0, darks.get(0).length)
                .mapToObj(tile -> {
                    double[] own = meanRamp(darks.stream().map(dark -> dark[tile]), t.length);
                    double[] sizes = new double[terms.size()];
                    // Each shape is orthogonal to the exponentials before it, so the last size is found first.
                    for (int k = sizes.length - 1; k >= 0; k--) {
                        double seen = Vectors.dot(terms.get(k).shape, Vectors.allFinite(own) ? own : detector);
                        sizes[k] = (seen - Vectors.dot(overlap[k], sizes)) / overlap[k][k];
                    }
                    return sizes;
                })
                .toArray(double[][]::new);
    }

    /** The ramp of the mean of the defined steps. */
    private static double[] meanRamp(Stream<float[]> steps, int frames) {
        List<float[]> all = steps.toList();
        double[] ramp = new double[frames];
        for (int j = 1; j < frames; j++) {
            int step = j - 1;
            ramp[j] = ramp[step]
                    + all.stream()
                            .mapToDouble(one -> one[step])
                            .filter(Double::isFinite)
                            .average()
                            .orElse(Double.NaN);
        }
        return ramp;
    }

    /** The standard deviation between the darks of a shape's size; 0 for one dark. */
    private static double scatter(List<double[]> darks, double[] shape) {
        return Math.sqrt(StatUtils.variance(
                darks.stream().mapToDouble(ramp -> Vectors.dot(shape, ramp)).toArray()));
    }

    private static double[] curve(double[] times, DoubleUnaryOperator of) {
        return Arrays.stream(times).map(of).toArray();
    }

    private static double[] without(double[] values, List<double[]> basis) {
        double[] rest = values.clone();
        basis.forEach(term -> Vectors.addScaled(rest, term, -Vectors.dot(term, rest)));
        return rest;
    }

    private static double[] unit(double[] values, List<double[]> basis) {
        double[] rest = without(values, basis);
        return Vectors.scaled(rest, 1 / Math.sqrt(Vectors.dot(rest, rest)));
    }
}
