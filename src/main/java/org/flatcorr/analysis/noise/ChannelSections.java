package org.flatcorr.analysis.noise;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.noise.CodeWidthFit;
import org.flatcorr.fit.noise.PinkModel;
import org.flatcorr.fit.noise.StripeFit;
import org.flatcorr.fit.noise.Variances;
import org.flatcorr.measure.noise.ChannelPowers;
import org.flatcorr.measure.noise.CodeCounts;
import org.flatcorr.measure.noise.NoisePass;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.NoiseQuantities;
import org.flatcorr.result.section.noise.ChannelNoise;
import org.flatcorr.result.section.noise.CodeWidths;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;
import org.flatcorr.stats.WeightedMean;

/** Adds what the channels show to a result: their 1/f noise and spectra, and their converters' code widths. */
final class ChannelSections {
    private ChannelSections() {}

    static Result withStripes(
            Result result, NoisePass pass, StripeFit fit, PinkModel model, PixelPlanes planes, NoiseUnits known) {
        List<Column> columns = Stream.of(
                        known.columns(NoiseQuantities.STRIPES, rms(fit.common(), model.stripesVariance())),
                        known.columns(NoiseQuantities.CHANNEL_STRIPES, rms(fit.separate(), model.stripesVariance())),
                        known.columns(NoiseQuantities.ALTERNATING_COLUMNS, rms(fit.columns(), model.columnsVariance())),
                        known.columns(NoiseQuantities.PEDESTAL, rms(fit.pedestal(), model.pedestalVariance())))
                .flatMap(List::stream)
                .toList();
        double pixelTime =
                known.frameTime().map(seconds -> seconds / model.frameTime()).orElse(1.0);
        double scale = known.perDn();
        Function<Function<ChannelPowers, double[]>, double[]> density = powers -> Vectors.scaled(
                fit.density(
                        powers, pass.moments().stepVariance(1, 0), pass.order().width()),
                scale * scale * pixelTime);
        List<ChannelNoise.ChannelRow> rows = IntStream.range(0, pass.order().channels())
                .mapToObj(channel -> new ChannelNoise.ChannelRow(
                        scale
                                * Math.sqrt(Math.max(
                                        0, planes.readVariances().get(channel).mean())),
                        scale * Math.sqrt(planes.cdsVariances().get(channel).mean()),
                        rms(fit.common(channel).withTotalError(), model.stripesVariance())
                                .times(scale),
                        rms(fit.separate(channel).withTotalError(), model.stripesVariance())
                                .times(scale),
                        rms(fit.columns(channel).withTotalError(), model.columnsVariance())
                                .times(scale),
                        density.apply(powers -> powers.totals()[channel])))
                .toList();
        return result.withColumns(columns)
                .with(new ChannelNoise(
                        known.unit(),
                        known.frameTime().isPresent() ? "Hz" : "cycle/pixel",
                        pass.spectra().orElseThrow().sameDirection(),
                        model.stripesVariance(),
                        Vectors.scaled(fit.frequencies(), 1 / pixelTime),
                        density.apply(ChannelPowers::common),
                        density.apply(ChannelPowers::separate),
                        rows));
    }

    private static Estimate rms(Estimate amplitude, double wholeVariance) {
        return Variances.root(amplitude.times(wholeVariance));
    }

    /** The result as it is, if the darks reach too few codes. */
    static Result withCodes(Result result, CodeCounts counts, Workers workers) {
        CodeWidthFit[] fits = new CodeWidthFit[counts.channels()];
        workers.forEach(
                fits.length,
                (channel, worker) ->
                        fits[channel] = CodeWidthFit.of(counts.counts(channel, 0), counts.counts(channel, 1)));
        Estimate variance = new WeightedMean(Arrays.stream(fits)
                        .mapToDouble(fit -> fit.codes().length)
                        .toArray())
                .propagated(channel -> fits[channel].variance());
        if (!Double.isFinite(variance.value())) {
            return result;
        }
        return result.withColumns(List.of(Column.withoutMap(NoiseQuantities.CODE_WIDTHS, percent(variance))))
                .with(new CodeWidths(Arrays.stream(fits)
                        .map(fit -> new CodeWidths.ChannelCodes(
                                percent(fit.variance()), fit.codes(), fit.widths(), fit.errors()))
                        .toList()));
    }

    private static Estimate percent(Estimate variance) {
        return Variances.root(variance).times(100);
    }
}
