package org.flatcorr.fit.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.flatcorr.fit.curve.RampCurve;
import org.flatcorr.fit.curve.TileCurves;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.model.Detector;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.result.section.diagnostics.ModelSeries;
import org.flatcorr.result.section.diagnostics.ModelSeries.ModelPoint;
import org.flatcorr.result.section.diagnostics.PlottedStatistic;
import org.flatcorr.stats.Estimate;

/**
 * What the paper's fits can be tested on: the steps of the mean ramp, and how the statistics of the advanced
 * characterization change as their intervals slide along it. Errors come from the scatter between the tiles.
 */
record PaperDiagnostics(List<PaperStatistics> tiles, PaperSettings settings, TileSelection selection) {
    /** The sliding intervals are averaged in at most this many bins. */
    private static final int BINS = 8;

    /** The steps over a range of frames, beside the curves that were fitted to them. */
    ModelSeries response(TileCurves curves, FrameRange range) {
        RampCurve pooled = curves.pooled();
        List<ModelPoint> points = new ArrayList<>();
        for (int frame : Arrays.copyOf(range.frames(), range.count() - 1)) {
            double unit =
                    Detector.PERCENT * pooled.rate() * settings.sinceReset().duration(frame, frame + 1);
            Estimate residual = selection.estimate(
                    tile -> tiles.get(tile).median(frame, frame + 1) - rise(curves.of(tile), frame, frame + 1));
            double fitted = rise(pooled, frame, frame + 1);
            points.add(ModelPoint.of(
                    signal(pooled, frame) + fitted / 2,
                    (fitted + residual.value()) / unit,
                    residual.error() / unit,
                    fitted / unit));
        }
        return new ModelSeries(PlottedStatistic.RESPONSE, pooled.rate(), points);
    }

    /**
     * ΔV (Hirata &amp; Choi 2020, eq. 78) and the neighbour covariances (eq. 77) along the ramp. The fit matches their
     * means exactly, tile by tile, so the model gives only the trends and is drawn through the mean of the points.
     *
     * @param model the statistics that the detector-wide solution gives for some of the intervals
     */
    List<ModelSeries> slid(RampCurve ramp, Function<List<FrameInterval>, SlidStatistics> model) {
        PaperSettings.Advanced advanced = settings.advanced().orElseThrow();
        List<FrameInterval> all = settings.slid(advanced.mu());
        int count = Math.min(BINS, all.size());
        if (count < 2) {
            return List.of();
        }
        List<SlidBin> bins = new ArrayList<>();
        for (int bin = 0; bin < count; bin++) {
            List<FrameInterval> intervals = all.subList(bin * all.size() / count, (bin + 1) * all.size() / count);
            SlidStatistics[] measured = new SlidStatistics[tiles.size()];
            for (int tile : selection.good()) {
                measured[tile] = SlidStatistics.of(tiles.get(tile), intervals, advanced.muPrime());
            }
            bins.add(new SlidBin(
                    mean(intervals, one -> (signal(ramp, one.from()) + signal(ramp, one.to())) / 2),
                    mean(intervals, one -> rise(ramp, one.from() + advanced.muPrime(), one.to())),
                    measured,
                    model.apply(intervals)));
        }
        // The shot variance of μ frames, since ΔV is that of μ − μ′.
        double toVariance = Detector.PERCENT * advanced.mu() / (advanced.mu() - advanced.muPrime());
        ToDoubleFunction<SlidBin> variance = bin -> toVariance * bin.model.deltaV();
        return List.of(
                new ModelSeries(
                        PlottedStatistic.VARIANCE_PER_SIGNAL,
                        ramp.rate(),
                        trend(bins, SlidStatistics::deltaV, SlidBin::rise)),
                new ModelSeries(
                        PlottedStatistic.NEIGHBOURS_FAST,
                        ramp.rate(),
                        trend(bins, one -> one.neighbours().horizontal(), variance)),
                new ModelSeries(
                        PlottedStatistic.NEIGHBOURS_SLOW,
                        ramp.rate(),
                        trend(bins, one -> one.neighbours().vertical(), variance)),
                new ModelSeries(
                        PlottedStatistic.NEIGHBOURS_DIAGONAL,
                        ramp.rate(),
                        trend(bins, one -> one.neighbours().diagonal(), variance)));
    }

    /** One bin: its signal since the reset, the signal whose variance ΔV is, and its statistics by tile and in the model. */
    private record SlidBin(double signal, double rise, SlidStatistics[] measured, SlidStatistics model) {}

    /** One statistic over each bin's {@code unit}. A tile's own mean is taken out, so that its gain adds no scatter. */
    private List<ModelPoint> trend(
            List<SlidBin> bins, ToDoubleFunction<SlidStatistics> statistic, ToDoubleFunction<SlidBin> unit) {
        double[] levels = new double[tiles.size()];
        for (int tile : selection.good()) {
            levels[tile] = mean(bins, bin -> statistic.applyAsDouble(bin.measured[tile]) / unit.applyAsDouble(bin));
        }
        double level = selection.mean(selection.good(), tile -> levels[tile]);
        double[] model = bins.stream()
                .mapToDouble(bin -> statistic.applyAsDouble(bin.model) / unit.applyAsDouble(bin))
                .toArray();
        double shift = level - Arrays.stream(model).average().orElseThrow();
        // Taking out the mean of n bins took 1/n of the variance with it.
        double restored = Math.sqrt(bins.size() / (bins.size() - 1.0));
        return IntStream.range(0, bins.size())
                .mapToObj(b -> {
                    SlidBin bin = bins.get(b);
                    Estimate apart = selection.estimate(tile ->
                            statistic.applyAsDouble(bin.measured[tile]) / unit.applyAsDouble(bin) - levels[tile]);
                    return ModelPoint.of(bin.signal, level + apart.value(), restored * apart.error(), model[b] + shift);
                })
                .toList();
    }

    private double signal(RampCurve curve, int frame) {
        return curve.signal(settings.sinceReset(), frame - 1);
    }

    private double rise(RampCurve curve, int from, int to) {
        return signal(curve, to) - signal(curve, from);
    }

    private static <T> double mean(List<T> items, ToDoubleFunction<T> value) {
        double sum = 0;
        for (T item : items) {
            sum += value.applyAsDouble(item);
        }
        return sum / items.size();
    }
}
