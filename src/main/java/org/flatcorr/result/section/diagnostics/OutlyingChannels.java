package org.flatcorr.result.section.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * Looks for output channels that stand out in a {@link StripProfile}. See "Output channels" in docs/report.md.
 *
 * <p>A channel that is off adds to each strip in proportion to its share of that strip, whatever the grid. The profile
 * is fitted by a polynomial with and without that pattern, each time of the degree that suits best, and the fall of χ² is
 * the evidence. If the other channels scatter beyond their noise, it is judged against that scatter instead. Channels are
 * taken out one by one, so that two cannot hide each other, as in Rosner's generalized ESD test.
 */
final class OutlyingChannels {
    /**
     * A channel that stands out.
     *
     * @param channels it, and any that the grid cannot tell from it, as places in the list of patterns
     * @param offset from the smooth trend, in the map's unit
     */
    record OddChannel(List<Integer> channels, Estimate offset) {}

    /**
     * What was found.
     *
     * @param scatter the rms by which the other channels differ beyond noise and trend; 0 if that is not significant
     */
    record ChannelFindings(List<OddChannel> outliers, double scatter) {}

    /** A polynomial gains a degree where that lowers χ² by this much: (3σ)². */
    private static final double PER_DEGREE = 9;

    private static final int HIGHEST_DEGREE = 8;

    /** Of more channels than this share, none stands out. */
    private static final double MOST = 0.2;

    /** Channels that explain the profile within this χ² of each other cannot be told apart. */
    private static final double AS_GOOD = 9;

    /** Below this chance, the scatter of the other channels counts as more than noise. */
    private static final double SCATTERS = 0.01;

    /** A pattern of which the rest of a fit leaves less than this share of its square cannot be measured. */
    private static final double LEAST_LEFT = 0.02;

    /** One channel's offset in one fit, and that fit's χ² with the cost of its degree. */
    private record ChannelFit(int channel, int degree, Estimate offset, double score) {}

    /** The profile, the polynomials and the channels' patterns, over the usable strips and in units of their errors. */
    private final double[] profile;

    private final List<double[]> polynomials;
    private final List<double[]> patterns;
    private final double freedom;

    /** The number of channels that the strips can tell apart. */
    private final int distinct;

    /** {@code shares} has, for each channel, the fraction of each strip that lies in it. */
    OutlyingChannels(StripProfile strips, List<double[]> shares) {
        double[] errors = strips.errors();
        int[] used = IntStream.range(0, errors.length)
                .filter(s -> errors[s] > 0 && Double.isFinite(errors[s] + strips.means()[s]))
                .toArray();
        profile = Arrays.stream(used)
                .mapToDouble(s -> (strips.means()[s] - strips.means()[used[0]]) / errors[s])
                .toArray();
        polynomials = IntStream.rangeClosed(0, Math.min(HIGHEST_DEGREE, used.length / 2))
                .mapToObj(degree -> Arrays.stream(used)
                        .mapToDouble(s -> Math.cos(degree * Math.acos((2 * s + 1.0) / errors.length - 1)) / errors[s])
                        .toArray())
                .toList();
        patterns = shares.stream()
                .map(share -> Arrays.stream(used)
                        .mapToDouble(s -> share[s] / errors[s])
                        .toArray())
                .toList();
        freedom = strips.freedom();
        distinct = (int) Math.min(
                used.length,
                patterns.stream().filter(one -> Vectors.dot(one, one) > 0).count());
    }

    /** Searches so that noise alone gives an outlier with the chance {@code falseAlarm} at most, and a scatter too. */
    ChannelFindings run(double falseAlarm) {
        List<Integer> taken = new ArrayList<>();
        List<List<Integer>> rivals = new ArrayList<>();
        int count = 0;
        int degree = bestDegree(List.of());
        while (distinct > 1 && taken.size() < Math.max(1, MOST * distinct)) {
            List<ChannelFit> all = IntStream.range(0, polynomials.size())
                    .filter(d -> d + taken.size() + 2 < profile.length)
                    .mapToObj(d -> candidates(taken, d))
                    .flatMap(List::stream)
                    .toList();
            Optional<ChannelFit> found = all.stream().min(Comparator.comparingDouble(ChannelFit::score));
            if (found.isEmpty()) {
                break;
            }
            ChannelFit best = found.get();
            double evidence = score(taken, bestDegree(taken)) - best.score;
            taken.add(best.channel);
            rivals.add(rivals(best, all));
            if (chance(evidence, taken, best.degree) * distinct < falseAlarm) {
                count = taken.size();
                degree = best.degree;
            }
        }
        List<Integer> named = taken.subList(0, count);
        List<OddChannel> outliers = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            outliers.add(new OddChannel(rivals.get(k), offset(named, k, degree)));
        }
        return new ChannelFindings(outliers, scatter(named, degree, falseAlarm));
    }

    /** The chance of so much evidence, from noise or from the scatter of the channels that are not taken. */
    private double chance(double evidence, List<Integer> taken, int degree) {
        double ofNoise = exceeds(Math.max(0, evidence), 1, freedom);
        int others = distinct - taken.size() - degree - 1;
        double ratio = meanSquare(candidates(taken, degree));
        return others > 0 && exceeds(ratio, others, freedom) < SCATTERS
                ? Math.max(ofNoise, exceeds(Math.max(0, evidence) / ratio, 1, others))
                : ofNoise;
    }

    private double scatter(List<Integer> named, int degree, double falseAlarm) {
        int others = distinct - named.size() - degree - 1;
        if (others < 1) {
            return 0;
        }
        List<ChannelFit> rest = candidates(named, degree);
        double ratio = meanSquare(rest);
        double precision = rest.stream()
                .mapToDouble(one -> Math.pow(one.offset.error(), -2))
                .sum();
        return exceeds(ratio, others, freedom) < falseAlarm ? Math.sqrt((ratio - 1) * others / precision) : 0;
    }

    /** The offset of one of the named channels, with the others fitted beside it. */
    private Estimate offset(List<Integer> named, int which, int degree) {
        List<Integer> others = new ArrayList<>(named);
        int channel = others.remove(which);
        List<double[]> basis = basis(others, degree);
        return amplitude(without(patterns.get(channel), basis), without(profile, basis));
    }

    /** The channels that share a strip with the best one, and would do as well as it. */
    private List<Integer> rivals(ChannelFit best, List<ChannelFit> all) {
        double[] pattern = patterns.get(best.channel);
        return all.stream()
                .filter(one -> one.score < best.score + AS_GOOD)
                .map(ChannelFit::channel)
                .filter(channel -> cosine(patterns.get(channel), pattern) > 0.5)
                .distinct()
                .sorted()
                .toList();
    }

    /** The fit of each further channel, beside those that are taken and a polynomial. */
    private List<ChannelFit> candidates(List<Integer> taken, int degree) {
        List<double[]> basis = basis(taken, degree);
        double[] residual = without(profile, basis);
        double score = Vectors.dot(residual, residual) + PER_DEGREE * degree;
        List<ChannelFit> candidates = new ArrayList<>();
        for (int channel = 0; channel < patterns.size(); channel++) {
            double[] pattern = patterns.get(channel);
            double[] left = without(pattern, basis);
            if (Vectors.dot(left, left) > LEAST_LEFT * Vectors.dot(pattern, pattern)) {
                Estimate offset = amplitude(left, residual);
                candidates.add(new ChannelFit(channel, degree, offset, score - Math.pow(offset.pull(0), 2)));
            }
        }
        return candidates;
    }

    private int bestDegree(List<Integer> taken) {
        return IntStream.range(0, polynomials.size())
                .boxed()
                .min(Comparator.comparingDouble(degree -> score(taken, degree)))
                .orElseThrow();
    }

    private double score(List<Integer> taken, int degree) {
        double[] residual = without(profile, basis(taken, degree));
        return Vectors.dot(residual, residual) + PER_DEGREE * degree;
    }

    /** Orthonormal vectors that span the polynomials and the taken patterns, by Gram and Schmidt. */
    private List<double[]> basis(List<Integer> taken, int degree) {
        List<double[]> vectors = new ArrayList<>(polynomials.subList(0, degree + 1));
        taken.forEach(channel -> vectors.add(patterns.get(channel)));
        List<double[]> basis = new ArrayList<>();
        for (double[] vector : vectors) {
            double[] left = without(vector, basis);
            double square = Vectors.dot(left, left);
            if (square > 1e-12 * Vectors.dot(vector, vector)) {
                basis.add(Vectors.scaled(left, 1 / Math.sqrt(square)));
            }
        }
        return basis;
    }

    private static double[] without(double[] vector, List<double[]> basis) {
        double[] left = vector.clone();
        for (double[] unit : basis) {
            Vectors.addScaled(left, unit, -Vectors.dot(unit, left));
        }
        return left;
    }

    private static Estimate amplitude(double[] pattern, double[] residual) {
        double square = Vectors.dot(pattern, pattern);
        return new Estimate(Vectors.dot(pattern, residual) / square, 1 / Math.sqrt(square));
    }

    private static double cosine(double[] one, double[] other) {
        return Vectors.dot(one, other) / Math.sqrt(Vectors.dot(one, one) * Vectors.dot(other, other));
    }

    private static double meanSquare(List<ChannelFit> candidates) {
        return candidates.stream()
                .mapToDouble(one -> Math.pow(one.offset.pull(0), 2))
                .average()
                .orElse(0);
    }

    /** The chance that a ratio of two variances is as high, by Fisher's F. The lower one's freedom may be infinite. */
    private static double exceeds(double ratio, double upper, double lower) {
        if (Double.isInfinite(lower)) {
            return upper == 1 ? Erf.erfc(Math.sqrt(ratio / 2)) : StripProfile.chance(ratio, upper);
        }
        return Beta.regularizedBeta(lower / (lower + upper * ratio), lower / 2, upper / 2);
    }
}
