package org.flatcorr.fit.diagnostics;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.ramp.RampDesign.Group;
import org.flatcorr.measure.ramp.RampDesign.GroupKind;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.Frames;
import org.flatcorr.result.section.diagnostics.ModelSeries;
import org.flatcorr.result.section.diagnostics.ModelSeries.ModelPoint;
import org.flatcorr.result.section.diagnostics.PlottedStatistic;
import org.flatcorr.stats.Vectors;

/**
 * The statistics of one comparison of the whole-ramp fit, averaged over the detector, beside the model's. Each plotted
 * point is a weighted sum of them, so its error follows from their covariance.
 *
 * @param measured in DN², in the order of the design
 * @param model likewise
 * @param covariance of the measured ones
 * @param light the flats' mean signal
 */
public record PooledComparison(
        RampDesign design, double[] measured, double[] model, double[][] covariance, MeanLight light) {
    /**
     * The signal of the flats, averaged over the detector as the statistics are.
     *
     * @param rate in DN per frame time at the reset
     * @param signals since the reset, in DN, for each of the design's frames
     * @param unevenness the mean square of the tiles' brightness over the square of its mean
     */
    public record MeanLight(double rate, double[] signals, double unevenness) {
        double between(int from, int to) {
            return signals[to - 1] - signals[from - 1];
        }
    }

    public List<ModelSeries> series() {
        List<ModelPoint> slopes = design.groups(GroupKind.NESTED).stream()
                .map(bin -> point(middle(bin), List.of(bin.offset()), 1 / rise(bin)))
                .toList();
        return List.of(
                series(PlottedStatistic.PHOTON_TRANSFER, photonTransfer(slopes)),
                series(PlottedStatistic.VARIANCE_PER_SIGNAL, slopes),
                series(PlottedStatistic.NEIGHBOURS_FAST, neighbours(1, slopes)),
                series(PlottedStatistic.NEIGHBOURS_SLOW, neighbours(2, slopes)),
                series(PlottedStatistic.NEIGHBOURS_DIAGONAL, neighbours(3, slopes)),
                series(PlottedStatistic.KERNEL_CENTRE, kernel(0)),
                series(PlottedStatistic.KERNEL_NEAREST, kernel(1)),
                series(PlottedStatistic.KERNEL_DIAGONAL, kernel(2)));
    }

    private ModelSeries series(PlottedStatistic statistic, List<ModelPoint> points) {
        return new ModelSeries(statistic, light.rate, points);
    }

    /** The running sum of the nested statistics, with the residuals of each bin by itself. */
    private List<ModelPoint> photonTransfer(List<ModelPoint> slopes) {
        List<ModelPoint> points = new ArrayList<>();
        List<Integer> soFar = new ArrayList<>();
        double signal = 0;
        for (Group bin : design.groups(GroupKind.NESTED)) {
            soFar.add(bin.offset());
            signal += rise(bin);
            ModelPoint sum = point(signal, soFar, 1);
            double residual = slopes.get(points.size()).residual();
            points.add(new ModelPoint(signal, sum.measured(), sum.error(), sum.model(), residual));
        }
        return points;
    }

    /** The own statistics at one of {@link RampDesign#STEP_LAGS}, over the shot variance that the model gives their steps. */
    private List<ModelPoint> neighbours(int lags, List<ModelPoint> slopes) {
        return design.groups(GroupKind.OWN).stream()
                .map(bin -> point(
                        middle(bin),
                        List.of(bin.offset() + bin.lags().indexOf(RampDesign.STEP_LAGS.get(lags))),
                        1 / (Detector.PERCENT * rise(bin) * modelAt(slopes, middle(bin)))))
                .toList();
    }

    /** The cross statistics, averaged over the lags of one squared length, over the product of their two signals. */
    private List<ModelPoint> kernel(int squaredLength) {
        List<ModelPoint> points = new ArrayList<>();
        for (Group block : design.groups(GroupKind.CROSS)) {
            List<Integer> ring = IntStream.range(0, block.lags().size())
                    .filter(k -> squared(block.lags().get(k).get(0)) == squaredLength)
                    .mapToObj(k -> block.offset() + k)
                    .toList();
            Frames frames = block.terms().get(0);
            double product =
                    light.unevenness * light.between(frames.a(), frames.b()) * light.between(frames.c(), frames.d());
            double time = (design.pattern().time(frames.c()) + design.pattern().time(frames.d())) / 2;
            points.add(point(time, ring, 1 / (Detector.PPM * product * ring.size())));
        }
        return points;
    }

    /** The sum of some statistics, times a factor. */
    private ModelPoint point(double x, List<Integer> statistics, double factor) {
        double[] weights = new double[measured.length];
        statistics.forEach(i -> weights[i] = factor);
        double variance = factor
                * statistics.stream()
                        .mapToDouble(i -> Vectors.dot(covariance[i], weights))
                        .sum();
        return ModelPoint.of(x, Vectors.dot(weights, measured), Math.sqrt(variance), Vectors.dot(weights, model));
    }

    /** The signal that a bin's steps gain. */
    private double rise(Group bin) {
        return light.between(first(bin), last(bin));
    }

    private double middle(Group bin) {
        return light.signals[first(bin) - 1] + rise(bin) / 2;
    }

    private static int first(Group bin) {
        return bin.terms().get(0).a();
    }

    private static int last(Group bin) {
        return bin.terms().get(bin.terms().size() - 1).b();
    }

    private static int squared(Lag lag) {
        return lag.dx() * lag.dx() + lag.dy() * lag.dy();
    }

    /** The model on the straight line through the two points around x, or the two nearest. */
    private static double modelAt(List<ModelPoint> points, double x) {
        if (points.size() == 1) {
            return points.get(0).model();
        }
        int above = 1;
        while (above < points.size() - 1 && points.get(above).x() < x) {
            above++;
        }
        ModelPoint from = points.get(above - 1);
        ModelPoint to = points.get(above);
        return from.model() + (to.model() - from.model()) * (x - from.x()) / (to.x() - from.x());
    }
}
