package org.flatcorr.fit.ramp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.ramp.RampStatistics;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;

/**
 * The covariance of a {@link RampDesign}'s statistics, for Gaussian pixels. By Wick's theorem it is a sum of products
 * of two pixel covariances. Those are taken as a factor in time times a factor in space, which is good to a few per
 * cent; the fit's χ² then sets the overall scale. See "Covariance" in docs/ramp-fit.md.
 */
final class DesignCovariance {
    /** The weight that a statistic gives to the mean product at one lag, and the pairs per sample behind that mean. */
    private record Tap(int dx, int dy, double weight, double pairs) {}

    private final RampDesign design;

    /** The distinct sets of weighted lags that statistics sum over. Then, for each statistic, the index of its own. */
    private final List<Map<Lag, Double>> filters = new ArrayList<>();

    private final int[] filterOf;

    /**
     * For two such sets, [ρ∗ρ](Δ − Δ′)/n and [ρ∗ρ](Δ + Δ′)/n, summed over their lags and baselines with their weights.
     */
    private final double[][] direct;

    private final double[][] mirrored;

    /**
     * Works out the factors in space.
     *
     * @param pairs as in {@link RampStatistics#pairs}
     * @param ipc sets how far neighbouring pixels are correlated
     */
    DesignCovariance(RampDesign design, double[] pairs, Ipc ipc) {
        this.design = design;
        filterOf = new int[design.size()];
        for (RampDesign.Group group : design.groups()) {
            for (int k = 0; k < group.lags().size(); k++) {
                Map<Lag, Double> weights = group.weights(k);
                if (!filters.contains(weights)) {
                    filters.add(weights);
                }
                filterOf[group.offset() + k] = filters.indexOf(weights);
            }
        }
        Kernel correlation = ipc.squared().times(1 / ipc.squared().at(0, 0));
        Kernel overlap = correlation.convolve(correlation);
        List<List<Tap>> taps = filters.stream().map(lags -> taps(lags, pairs)).toList();
        direct = new double[taps.size()][taps.size()];
        mirrored = new double[taps.size()][taps.size()];
        for (int f = 0; f < taps.size(); f++) {
            for (int g = 0; g < taps.size(); g++) {
                for (Tap s : taps.get(f)) {
                    for (Tap t : taps.get(g)) {
                        double weight = s.weight() * t.weight() / Math.sqrt(s.pairs() * t.pairs());
                        direct[f][g] += weight * overlap.at(s.dx() - t.dx(), s.dy() - t.dy());
                        mirrored[f][g] += weight * overlap.at(s.dx() + t.dx(), s.dy() + t.dy());
                    }
                }
            }
        }
    }

    /** The covariance for one sample, given that of one pixel's frames, indexed from 0. */
    double[][] of(double[][] frames) {
        double[][] covariance = new double[design.size()][design.size()];
        for (RampDesign.Group g : design.groups()) {
            for (RampDesign.Group h : design.groups()) {
                double straight = 0;
                double crossed = 0;
                for (Frames s : g.terms()) {
                    for (Frames t : h.terms()) {
                        straight += between(frames, s.a(), s.b(), t.a(), t.b())
                                * between(frames, s.c(), s.d(), t.c(), t.d());
                        crossed += between(frames, s.a(), s.b(), t.c(), t.d())
                                * between(frames, s.c(), s.d(), t.a(), t.b());
                    }
                }
                for (int i = g.offset(); i < g.offset() + g.lags().size(); i++) {
                    for (int j = h.offset(); j < h.offset() + h.lags().size(); j++) {
                        covariance[i][j] = straight * direct[filterOf[i]][filterOf[j]]
                                + crossed * mirrored[filterOf[i]][filterOf[j]];
                    }
                }
            }
        }
        return covariance;
    }

    /** The covariance of the differences a to b and c to d, with frames numbered from 1. */
    static double between(double[][] frames, int a, int b, int c, int d) {
        return frames[b - 1][d - 1] - frames[b - 1][c - 1] - frames[a - 1][d - 1] + frames[a - 1][c - 1];
    }

    /**
     * Cov[S(t₁), S(t₂)] for one pixel's frames: a random walk that is pulled back to its mean, plus read noise.
     *
     * @param diffusion the variance gained per frame time
     * @param pull p, the relative change of an excess per frame time: negative for the BFE
     * @param response s(t), the factor from charge to signal at each time
     */
    static double[][] frames(
            ReadPattern sinceReset, double diffusion, double pull, DoubleUnaryOperator response, double readVariance) {
        int n = sinceReset.frames();
        double[] factor = new double[n];
        double[] time = new double[n];
        Arrays.setAll(time, i -> sinceReset.time(i + 1));
        Arrays.setAll(factor, i -> response.applyAsDouble(time[i]));
        double[][] covariance = new double[n][n];
        for (int i = 0; i < n; i++) {
            double variance = diffusion * (pull == 0 ? time[i] : Math.expm1(2 * pull * time[i]) / (2 * pull));
            for (int j = i; j < n; j++) {
                covariance[i][j] = factor[i] * factor[j] * variance * Math.exp(pull * (time[j] - time[i]));
                covariance[j][i] = covariance[i][j];
            }
            double[] reads = sinceReset.reads(i + 1);
            for (int k = 0; k < reads.length; k++) {
                // Averaging reads lowers a frame's own variance by half their mean distance in time.
                double distances = reads[k] * (2 * k + 1 - reads.length) / ((double) reads.length * reads.length);
                covariance[i][i] -= factor[i] * factor[i] * diffusion * distances;
            }
            covariance[i][i] += readVariance / reads.length;
        }
        return covariance;
    }

    /** A weighted sum over some lags, less the baseline of each one's line (Hirata &amp; Choi 2020, eqs. 74–75). */
    private static List<Tap> taps(Map<Lag, Double> lags, double[] pairs) {
        List<Tap> taps = new ArrayList<>();
        for (Map.Entry<Lag, Double> weighted : lags.entrySet()) {
            Lag lag = weighted.getKey();
            double share = weighted.getValue();
            double baselineShare = -share / (2 * RampDesign.BASELINE.size());
            taps.add(new Tap(lag.dx(), lag.dy(), share, RampStatistics.pairsAt(pairs, lag)));
            for (int distance : RampDesign.BASELINE) {
                double baselinePairs = RampStatistics.pairsAt(pairs, new Lag(distance, lag.dy()));
                taps.add(new Tap(distance, lag.dy(), baselineShare, baselinePairs));
                taps.add(new Tap(-distance, lag.dy(), baselineShare, baselinePairs));
            }
        }
        return taps;
    }
}
