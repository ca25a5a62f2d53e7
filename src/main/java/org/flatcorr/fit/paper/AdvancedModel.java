package org.flatcorr.fit.paper;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.flatcorr.fit.curve.RampCurve;
import org.flatcorr.fit.pooled.Parameter;
import org.flatcorr.fit.pooled.ParameterSet;
import org.flatcorr.fit.pooled.PooledFit;
import org.flatcorr.fit.pooled.StatisticsModel;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.AllOrderModel;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.Frames;
import org.flatcorr.stats.Vectors;

/**
 * The advanced characterization's statistics in the all-order model: ΔV̄, C̄_H, C̄_V, C̄_D and the 25 values of the
 * non-overlapping correlation. There are as many as there are parameters.
 */
final class AdvancedModel implements StatisticsModel {
    static final ParameterSet PARAMETERS = new ParameterSet(List.of());

    private final PaperSettings settings;
    private final Mechanism mechanism;
    private final List<FrameInterval> intervals;
    private final List<Frames> longer;
    private final List<Frames> shorter;

    AdvancedModel(PaperSettings settings, Mechanism mechanism) {
        this.settings = settings;
        this.mechanism = mechanism;
        PaperSettings.Advanced advanced = settings.advanced().orElseThrow();
        intervals = settings.slid(advanced.mu());
        longer = equalIntervals(intervals);
        shorter = equalIntervals(settings.slid(advanced.muPrime()));
    }

    /** A tile's statistics, without the biases that a finite number of pixels gives the paper's estimators. */
    PooledFit.Sample sample(PaperStatistics tile, RampCurve curve, double quantileBias) {
        SlidStatistics slid = SlidStatistics.of(
                tile, intervals, settings.advanced().orElseThrow().muPrime());
        PaperStatistics.Neighbours n = slid.neighbours();
        double[] statistics = statistics(
                slid.varianceGain() / (1 + quantileBias / tile.usable()),
                n.horizontal() + n.meanLoss(),
                n.vertical() + n.meanLoss(),
                n.diagonal() + n.meanLoss(),
                tile.nonOverlapping(),
                curve.level());
        return new PooledFit.Sample(statistics, new Conditions(curve.level(), curve.shape()), tile.usable());
    }

    @Override
    public ParameterSet parameters() {
        return PARAMETERS;
    }

    @Override
    public double duration() {
        return settings.time(settings.frames().d());
    }

    @Override
    public double nudge(int covariate) {
        return 1e-6 / Math.pow(duration(), covariate + 1);
    }

    @Override
    public double[] start(double[] statistics, Conditions conditions) {
        double[] parameters = PARAMETERS.vector(Map.of(Parameter.INVERSE_GAIN, 1.0));
        return Vectors.scaled(parameters, statistics[0] / predict(parameters, conditions)[0]);
    }

    /** NL-IPC is the same at opposite lags, so under that mechanism the kernel's odd part stays with the BFE. */
    @Override
    public Detector detector(double[] parameters, double level) {
        Kernel kernel = PARAMETERS.kernel(parameters);
        Kernel nlIpc = mechanism == Mechanism.NLIPC ? kernel.evenPart() : Kernel.ZERO;
        return PARAMETERS.detector(parameters, level, nlIpc, kernel.plus(nlIpc.times(-1)), 0);
    }

    /** The detector that the equal-interval statistics are matched to: without its kernel, under {@code none}. */
    Detector assumed(double[] parameters, double level) {
        return mechanism == Mechanism.NONE
                ? PARAMETERS.detector(parameters, level, Kernel.ZERO, Kernel.ZERO, 0)
                : detector(parameters, level);
    }

    @Override
    public double[] predict(double[] parameters, Conditions conditions) {
        RampCurve curve = new RampCurve(conditions.level(), conditions.covariates());
        AllOrderModel full = curve.model(detector(parameters, curve.level()), settings.sinceReset());
        AllOrderModel equal = mechanism == Mechanism.NONE
                ? curve.model(assumed(parameters, curve.level()), settings.sinceReset())
                : full;
        Kernel mean = equal.sum(longer, 1).times(1.0 / longer.size());
        return statistics(
                mean.at(0, 0) - equal.sum(shorter, 0).at(0, 0) / shorter.size(),
                mean.at(1, 0),
                mean.at(0, 1),
                mean.mirrorAverage(1, 1),
                full.sum(List.of(settings.frames()), Kernel.MEASURED_RADIUS),
                curve.level());
    }

    /** The solution is exact, so weights do not matter. Errors come from the tiles' scatter. */
    @Override
    public double[][] covariance(double[] parameters, Conditions conditions) {
        return MatrixUtils.createRealIdentityMatrix(PARAMETERS.size()).getData();
    }

    private static double[] statistics(double variance, double h, double v, double d, Kernel cross, double level) {
        double[] statistics = DoubleStream.concat(
                        DoubleStream.of(variance, h, v, d),
                        Lag.MEASURED.stream().mapToDouble(cross::at))
                .toArray();
        return Vectors.scaled(statistics, 1 / (level * level));
    }

    private static List<Frames> equalIntervals(List<FrameInterval> intervals) {
        return intervals.stream()
                .map(i -> new Frames(i.from(), i.to(), i.from(), i.to()))
                .toList();
    }
}
