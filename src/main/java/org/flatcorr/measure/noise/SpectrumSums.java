package org.flatcorr.measure.noise;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Stream;
import org.flatcorr.base.Workers;
import org.flatcorr.stats.Vectors;

/**
 * Sums {@link StepSpectra} over darks. Each dark is taken less the mean of those before it and scaled to its own variance
 * (Helmert contrasts). That removes all that repeats, such as the pattern of dark current and the settling, and leaves
 * independent series.
 */
final class SpectrumSums {
    /** The channels alternate in direction, as HxRG's do by default, unless the opposite wins by this many σ. */
    private static final double DIRECTION_SIGMAS = 4;

    private static final int ALTERNATE = 0;
    private static final int SAME = 1;
    private static final int LEVELS = 2;
    private static final int ALTERNATIONS = 3;

    private final ReadOrder order;
    private final RampMoments moments;
    private final int sampledLines;
    private final Periodogram alongLine;
    private final Periodogram acrossLines;
    private final LineLevels means;
    private final List<ChannelPowers> sums;
    private int darks;

    SpectrumSums(DarkSet set, ReadOrder order, RampMoments moments) {
        this.order = order;
        this.moments = moments;
        sampledLines = LineLevels.sampledLines(set, order);
        alongLine = new Periodogram(order.innerWidth());
        acrossLines = new Periodogram(order.activeLines());
        means = LineLevels.empty(set, order);
        sums = zeros();
    }

    private List<ChannelPowers> zeros() {
        return Stream.of(alongLine, alongLine, acrossLines, acrossLines)
                .map(periodogram -> ChannelPowers.zero(periodogram, order.channels()))
                .toList();
    }

    void add(LineLevels dark, Workers workers) {
        AtomicReferenceArray<List<ChannelPowers>> parts = new AtomicReferenceArray<>(moments.steps());
        workers.forEach(moments.steps(), (step, worker) -> parts.set(step, powers(dark, step)));
        for (int step = 0; step < moments.steps(); step++) {
            for (int kind = 0; kind < sums.size(); kind++) {
                sums.get(kind).add(parts.get(step).get(kind));
            }
        }
        darks++;
    }

    private List<ChannelPowers> powers(LineLevels dark, int step) {
        float[][] samples = contrast(dark.samples()[step], means.samples()[step]);
        float[][] levels = contrast(dark.steps()[step], means.steps()[step]);
        float[][] alternations = contrast(dark.alternations()[step], means.alternations()[step]);
        List<ChannelPowers> powers = zeros();
        if (darks == 0) {
            return powers;
        }
        double[][][] transforms = new double[order.channels()][][];
        for (int line = 0; line < sampledLines; line++) {
            int from = line * alongLine.length();
            Arrays.setAll(transforms, c -> alongLine.transform(samples[c], from, false));
            powers.get(SAME).add(transforms);
            Arrays.setAll(transforms, c -> c % 2 == 0 ? transforms[c] : alongLine.transform(samples[c], from, true));
            powers.get(ALTERNATE).add(transforms);
        }
        Arrays.setAll(transforms, c -> acrossLines.transform(levels[c], order.firstLine(), false));
        powers.get(LEVELS).add(transforms);
        Arrays.setAll(transforms, c -> acrossLines.transform(alternations[c], order.firstLine(), false));
        powers.get(ALTERNATIONS).add(transforms);
        return powers;
    }

    /** Gives the contrast, and brings the running mean up to date. */
    private float[][] contrast(float[][] values, float[][] mean) {
        float scale = (float) Math.sqrt(darks / (darks + 1.0));
        float[][] contrast = new float[values.length][values[0].length];
        for (int channel = 0; channel < values.length; channel++) {
            for (int i = 0; i < values[channel].length; i++) {
                float gap = values[channel][i] - mean[channel][i];
                contrast[channel][i] = scale * gap;
                mean[channel][i] += gap / (darks + 1);
            }
        }
        return contrast;
    }

    StepSpectra spectra() {
        ChannelPowers alternate = mean(ALTERNATE, sampledLines);
        ChannelPowers same = mean(SAME, sampledLines);
        boolean isSame = order.channels() > 1 && lead(same, alternate) > DIRECTION_SIGMAS;
        return new StepSpectra(isSame ? same : alternate, mean(LEVELS, 1), mean(ALTERNATIONS, 1), isSame);
    }

    private ChannelPowers mean(int kind, int perStep) {
        double series = (darks - 1.0) * perStep;
        return sums.get(kind).averaged(series * moments.steps(), series * moments.independentSteps());
    }

    /** By how many σ one order shows more common noise of a 1/f shape than the other. */
    private double lead(ChannelPowers one, ChannelPowers other) {
        double[] total = one.total();
        double[] gap = one.common();
        Vectors.addScaled(gap, other.common(), -1);
        double pairs = order.channels() * (order.channels() - 1.0);
        double sum = 0;
        double variance = 0;
        for (int bin = 1; bin < alongLine.bins(); bin++) {
            double weight = alongLine.modes(bin) / alongLine.frequency(bin);
            sum += weight * gap[bin];
            variance += Math.pow(weight * total[bin], 2) * 2 / (pairs * alongLine.modes(bin) * one.trials());
        }
        return sum / Math.sqrt(variance);
    }
}
