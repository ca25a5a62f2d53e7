package org.flatcorr.fit.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flatcorr.measure.noise.ChannelPowers;
import org.flatcorr.measure.noise.Periodogram;
import org.flatcorr.measure.noise.StepSpectra;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Spread;

/**
 * The 1/f noise in the {@link StepSpectra}, as amplitudes of {@link PinkModel} in DN².
 *
 * <p>Alternating columns come first, from the alternation alone. Half of their power looks like a channel's own stripes,
 * and is taken from those. The common stripes come from the cross spectra between channels, and the pedestal from what the
 * frames' means move by beyond the stripes. A single channel's stripes all count as common.
 */
public final class StripeFit {
    private static final int WITHIN = 0;
    private static final int ACROSS = 1;

    /** Alternating columns have their peak above this frequency, in cycles per pixel. */
    private static final double HIGHEST = 0.4;

    /** Above this many cycles per line, the segments' means alias too much to be shown as a spectrum. */
    private static final double UNALIASED = 0.3;

    private static final Estimate UNKNOWN = new Estimate(Double.NaN, Double.NaN);

    private final StepSpectra spectra;
    private final PinkModel model;
    private final int channels;
    private final List<ChannelPowers> series;

    /** What an amplitude of 1 gives, by series and bin. */
    private final double[][] stripes;

    private final double[][] columns;

    private final Estimate alternation;
    private final PowerFit separate;
    private final PowerFit common;

    /** The variance of one mode's power in a bin, given the model's. */
    @FunctionalInterface
    private interface ModeVariance {
        double of(int series, int bin, double power);
    }

    public StripeFit(StepSpectra spectra, PinkModel model) {
        this.spectra = spectra;
        this.model = model;
        series = List.of(spectra.within(), spectra.levels());
        channels = spectra.levels().totals().length;
        Periodogram within = spectra.within().periodogram();
        Periodogram across = spectra.levels().periodogram();
        stripes = new double[][] {model.within(within, false), model.across(across, false)};
        columns = new double[][] {model.within(within, true), model.across(across, true)};
        alternation = fitColumns(spectra.alternations().total(), channels);
        separate = fitSeparate(ChannelPowers::separate, alternation, (kind, bin, own) -> own * own / others());
        common = channels == 1
                ? separate
                : fit(ChannelPowers::common, 0, (kind, bin, shared) -> {
                    double own = separatePower(kind, bin) / channels;
                    return Math.pow(Math.max(0, shared) + own, 2) + own * own / others();
                });
    }

    private double others() {
        return Math.max(1, channels - 1);
    }

    private Estimate fitColumns(double[] powers, int averaged) {
        Periodogram periodogram = spectra.alternations().periodogram();
        List<PowerFit.PowerBin> bins = IntStream.range(1, periodogram.bins())
                .mapToObj(bin -> new PowerFit.PowerBin(
                        0,
                        powers[bin],
                        columns[ACROSS][bin],
                        cosine(periodogram, bin),
                        power -> power * power / (averaged * modes(ACROSS, bin))))
                .toList();
        return periodogram.showsShape() ? PowerFit.of(bins).amplitude() : UNKNOWN;
    }

    private PowerFit fitSeparate(Function<ChannelPowers, double[]> powers, Estimate ofColumns, ModeVariance variance) {
        PowerFit fit = fit(powers, known(ofColumns.value()), variance);
        Estimate amplitude = fit.amplitude();
        return new PowerFit(
                new Estimate(
                        amplitude.value(),
                        Math.hypot(amplitude.error(), known(ofColumns.error()) / 2),
                        Math.hypot(amplitude.systematic(), known(ofColumns.systematic()) / 2)),
                fit.whites());
    }

    private PowerFit fit(Function<ChannelPowers, double[]> powers, double ofColumns, ModeVariance variance) {
        List<PowerFit.PowerBin> bins = new ArrayList<>();
        for (int kind : new int[] {WITHIN, ACROSS}) {
            Periodogram periodogram = series.get(kind).periodogram();
            double[] measured = powers.apply(series.get(kind));
            IntStream.range(1, periodogram.bins())
                    .filter(bin -> kind == ACROSS ? periodogram.showsShape() : periodogram.frequency(bin) < HIGHEST)
                    .forEach(bin -> {
                        double taken = ofColumns * columns[kind][bin];
                        bins.add(new PowerFit.PowerBin(
                                kind,
                                measured[bin] - taken,
                                stripes[kind][bin],
                                cosine(periodogram, bin),
                                power -> variance.of(kind, bin, power + taken) / modes(kind, bin)));
                    });
        }
        return PowerFit.of(bins);
    }

    private static double cosine(Periodogram periodogram, int bin) {
        return Math.cos(2 * Math.PI * periodogram.frequency(bin));
    }

    private static double known(double value) {
        return Double.isNaN(value) ? 0 : value;
    }

    private double modes(int kind, int bin) {
        return series.get(kind).trials() * series.get(kind).periodogram().modes(bin);
    }

    private double separatePower(int kind, int bin) {
        return Math.max(0, separate.power(kind, stripes[kind][bin]) + known(alternation.value()) * columns[kind][bin]);
    }

    private double commonPower(int kind, int bin) {
        return channels == 1 ? 0 : Math.max(0, common.power(kind, stripes[kind][bin]));
    }

    /** The stripes that all channels share. */
    public Estimate common() {
        return common.amplitude();
    }

    /** Each channel's own stripes, as a mean over the channels. NaN for a single channel. */
    public Estimate separate() {
        return channels == 1 ? UNKNOWN : separate.amplitude();
    }

    /** The alternating columns, likewise. NaN for an array of too few lines. */
    public Estimate columns() {
        return alternation;
    }

    /** The stripes that one channel shares with the mean of the others. */
    public Estimate common(int channel) {
        return channels == 1
                ? common()
                : fit(powers -> powers.commons()[channel], 0, (kind, bin, power) -> {
                            double shared = Math.max(0, power);
                            double own = separatePower(kind, bin);
                            return ((shared + own) * (shared + own / others()) + shared * shared) / 2;
                        })
                        .amplitude();
    }

    /** One channel's own stripes. */
    public Estimate separate(int channel) {
        return channels == 1
                ? UNKNOWN
                : fitSeparate(
                                powers -> powers.separate(channel),
                                columns(channel),
                                (kind, bin, own) ->
                                        ((commonPower(kind, bin) + Math.abs(own)) * Math.abs(own) * channels / others()
                                                        + own * own)
                                                / 2)
                        .amplitude();
    }

    /** One channel's alternating columns. */
    public Estimate columns(int channel) {
        return fitColumns(spectra.alternations().totals()[channel], 1);
    }

    /** The drift of the whole array from read to read. */
    public Estimate pedestal() {
        ChannelPowers levels = spectra.levels();
        double total = levels.total()[0];
        double shared = channels == 1 ? total : levels.common()[0];
        double own = (total - shared) / channels;
        // With too few lines to show the white level, it is that within the segment.
        double white = levels.periodogram().showsShape()
                ? common.power(ACROSS, 0)
                : common.power(WITHIN, 0) / spectra.within().periodogram().length();
        double rest = common().value() * stripes[ACROSS][0]
                + (channels == 1 ? white + known(alternation.value()) * columns[ACROSS][0] : 0);
        double variance = (Math.pow(Math.max(shared, rest) + own, 2) + own * own / others()) / modes(ACROSS, 0);
        return new Estimate(
                        shared - rest,
                        Math.hypot(Math.sqrt(variance), common().error() * stripes[ACROSS][0]),
                        common().systematic() * stripes[ACROSS][0])
                .times(1 / (levels.periodogram().length() * model.pedestalStep()));
    }

    /** The variance of a step that is not white and is left in a pixel when its segment's level is taken out. */
    public Estimate withinSegments() {
        ChannelPowers within = spectra.within();
        Periodogram periodogram = within.periodogram();
        double[] ones = new double[periodogram.bins()];
        Arrays.fill(ones, 1);
        double share = periodogram.variance(ones);
        // The separate noise follows the model, since the sampled lines' white level is not quite that of all pixels.
        double pink = periodogram.variance(stripes[WITHIN]) / share;
        double ofColumns = periodogram.variance(columns[WITHIN]) / share;
        double value = periodogram.variance(within.common()) / share
                + separate.amplitude().value() * pink
                + known(alternation.value()) * ofColumns;
        double variance = 0;
        for (int bin = 1; channels > 1 && bin < ones.length; bin++) {
            double power = commonPower(WITHIN, bin) + separatePower(WITHIN, bin) / others();
            variance += Math.pow(2 * periodogram.modes(bin) * power / periodogram.length(), 2) / modes(WITHIN, bin);
        }
        return new Estimate(
                value,
                Math.sqrt(variance
                        + Math.pow(separate.amplitude().total() * pink, 2)
                        + Math.pow(known(alternation.total()) * (ofColumns - pink / 2), 2)));
    }

    /** What each place in a segment has beyond {@link #withinSegments}, which is a mean over the inner ones. */
    public double[] byPlace() {
        double[] variances = model.aboutMean();
        Periodogram inner = spectra.within().periodogram();
        double measured = inner.variance(stripes[WITHIN]) / (1 - 1.0 / inner.length());
        double amplitude = common().value() + known(separate().value());
        return Arrays.stream(variances)
                .map(variance -> amplitude * (variance / (1 - 1.0 / variances.length) - measured))
                .toArray();
    }

    /** The variance of the step of one channel's segment levels. */
    public double levelVariance(int channel) {
        Periodogram periodogram = spectra.levels().periodogram();
        double[] powers = spectra.levels().totals()[channel];
        return periodogram.variance(powers) + powers[0] / periodogram.length();
    }

    /** The variance of the step of a channel's mean. */
    public double frameVariance() {
        return spectra.levels().total()[0] / spectra.levels().periodogram().length();
    }

    /** The error of the mean of {@link #levelVariance} over the channels. */
    public double levelVarianceError() {
        Periodogram periodogram = spectra.levels().periodogram();
        double[] shared = spectra.levels().common();
        double[] own = spectra.levels().separate();
        double variance = 0;
        for (int bin = 0; bin < own.length; bin++) {
            double squared = Math.pow(shared[bin] + own[bin] / channels, 2)
                    + own[bin] * own[bin] * (channels - 1) / ((double) channels * channels);
            variance += Math.pow(2 * periodogram.modes(bin) / periodogram.length(), 2) * squared / modes(ACROSS, bin);
        }
        return Math.sqrt(variance);
    }

    private IntStream unaliased() {
        Periodogram across = spectra.levels().periodogram();
        return IntStream.range(1, across.bins()).filter(bin -> across.frequency(bin) < UNALIASED);
    }

    /** The frequencies of {@link #density}, in cycles per pixel time. */
    public double[] frequencies() {
        Periodogram across = spectra.levels().periodogram();
        Periodogram within = spectra.within().periodogram();
        return DoubleStream.concat(
                        unaliased().mapToDouble(bin -> across.frequency(bin) / model.lineTime()),
                        IntStream.range(1, within.bins()).mapToDouble(within::frequency))
                .toArray();
    }

    /**
     * A one-sided spectral density of single reads, in DN² per cycle per pixel time. White noise gives twice its variance.
     *
     * @param powers picks the spectrum from either series
     * @param stepVariance that of a step, for reads of unit white variance
     */
    public double[] density(Function<ChannelPowers, double[]> powers, double stepVariance, int width) {
        double[] across = powers.apply(spectra.levels());
        double[] within = powers.apply(spectra.within());
        // The pauses raise the white level of the segments' means, and not the slow noise.
        double[] high = Arrays.copyOfRange(within, within.length / 2, within.length);
        double raised = Spread.of(high).median() * ((double) model.lineTime() / width - 1);
        return DoubleStream.concat(
                        unaliased().mapToDouble(bin -> across[bin] * model.lineTime() - raised),
                        Arrays.stream(within).skip(1))
                .map(power -> 2 * power / stepVariance)
                .toArray();
    }
}
