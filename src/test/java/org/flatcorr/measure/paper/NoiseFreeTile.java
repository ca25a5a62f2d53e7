package org.flatcorr.measure.paper;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.theory.AllOrderModel;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Gaussian;

/**
 * What a theory expects of the paper's estimators, from which the statistics of a tile are made without any pixels.
 *
 * @param mean the mean signal of an interval, in DN
 * @param curvature frac_dslope (eq. 67) for the frames of Method 1
 * @param equalInterval the covariance of an interval with itself, in DN²
 * @param nonOverlapping C_abcd for the frames of Method 1, in DN²
 */
public record NoiseFreeTile(
        ToDoubleFunction<FrameInterval> mean,
        ToDoubleFunction<Frames> curvature,
        Function<FrameInterval, Kernel> equalInterval,
        Function<Frames, Kernel> nonOverlapping) {
    public static final PaperPlan.Estimators ESTIMATORS = new PaperPlan.Estimators(0.01, 0.75, true, false);

    /** Enough pixels for the biases of a finite sample to be lost in rounding. */
    public static final int ENDLESS = Integer.MAX_VALUE;

    /** The read noise of a difference image, in DN². No result may depend on it. */
    private static final double READ_VARIANCE = 30;

    /** The expectation of the all-order model. */
    public static NoiseFreeTile of(Detector detector, ReadPattern sinceReset) {
        AllOrderModel model = new AllOrderModel(detector, sinceReset, Kernel.MEASURED_RADIUS);
        ToDoubleFunction<FrameInterval> mean =
                interval -> detector.signal(detector.meanCharge(sinceReset.time(interval.to())))
                        - detector.signal(detector.meanCharge(sinceReset.time(interval.from())));
        ToDoubleFunction<FrameInterval> slope = interval -> mean.applyAsDouble(interval) / interval.length();
        return new NoiseFreeTile(
                mean,
                frames -> slope.applyAsDouble(frames.cd()) / slope.applyAsDouble(frames.ab()) - 1,
                i -> model.sum(List.of(new Frames(i.from(), i.to(), i.from(), i.to())), Kernel.MEASURED_RADIUS),
                frames -> model.sum(List.of(frames), Kernel.MEASURED_RADIUS));
    }

    /**
     * The statistics of a tile of this many pixels. They have no noise, but they do have the estimators' biases: quantile
     * variances are too high, and subtracting the mean lowers every covariance.
     */
    public PaperStatistics statistics(WantedIntervals wanted, Frames frames, int pixels) {
        PaperPlan plan = new PaperPlan(
                new FrameInterval(frames.a(), frames.d()),
                wanted.medians(),
                wanted.variances(),
                wanted.correlations(),
                Optional.of(frames),
                0,
                ESTIMATORS);
        double excess = 1 + Gaussian.quantileVarianceBias(ESTIMATORS.quantile()) / pixels;
        return new PaperStatistics(
                plan,
                pixels,
                new PaperStatistics.FirstMoments(
                        wanted.medians().stream().mapToDouble(mean).toArray(), curvature.applyAsDouble(frames)),
                new PaperStatistics.SecondMoments(
                        wanted.variances().stream()
                                .mapToDouble(
                                        i -> excess * (equalInterval.apply(i).at(0, 0) + READ_VARIANCE))
                                .toArray(),
                        wanted.correlations().stream()
                                .map(i -> neighbours(equalInterval.apply(i), pixels))
                                .toArray(Neighbours[]::new),
                        nonOverlapping.apply(frames),
                        0));
    }

    private static Neighbours neighbours(Kernel c, int pixels) {
        double loss = c.sum() / pixels;
        return new Neighbours(c.at(1, 0) - loss, c.at(0, 1) - loss, c.mirrorAverage(1, 1) - loss, loss);
    }
}
