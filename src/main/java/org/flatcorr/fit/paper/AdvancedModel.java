package org.flatcorr.fit.paper;

import java.util.function.Function;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.flatcorr.fit.curve.RampCurve;
import org.flatcorr.fit.pooled.Parameter;
import org.flatcorr.fit.pooled.ParameterSet;
import org.flatcorr.fit.pooled.PooledFit;
import org.flatcorr.fit.pooled.StatisticsModel;
import org.flatcorr.measure.paper.Neighbours;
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
 * The statistics of the advanced characterization and of Method 1, as the {@link AllOrderModel} predicts them: ΔV̄
 * (Hirata &amp; Choi 2020, eq. 78), C̄_H, C̄_V and C̄_D (eq. 77), and the non-overlapping correlation at 25 lags (eq.
 * 58).
 *
 * <p>These 29 numbers give as many parameters: g, α_H, α_V, α_D and a 5×5 kernel, which the mechanism puts down to the
 * BFE or to NL-IPC. Σa is taken to be zero, as in the paper. The non-linearity comes from the measured mean ramp.
 */
final class AdvancedModel implements StatisticsModel {
    private static final ParameterSet PARAMETERS = new ParameterSet(List.of());

    /** The place of ΔV̄ in the vector that {@link #statistics} makes. */
    private static final int DELTA_V = 0;

    /** For a derivative, a coefficient of the mean ramp is changed so that the last frame moves by this fraction. */
    private static final double RELATIVE_NUDGE = 1e-6;

    private final PaperSettings settings;
    private final Mechanism mechanism;

    /** The sliding intervals of μ frames and of μ′ frames, each correlated with itself. */
    private final List<Frames> longer;

    private final List<Frames> shorter;

    AdvancedModel(PaperSettings settings, Mechanism mechanism) {
        this.settings = settings;
        this.mechanism = mechanism;
        PaperSettings.Advanced advanced = settings.advanced().orElseThrow();
        longer = equalIntervals(settings.slid(advanced.mu()));
        shorter = equalIntervals(settings.slid(advanced.muPrime()));
    }

    /**
     * A tile's statistics, without the biases that a finite number of pixels gives the paper's estimators.
     *
     * @param quantileBias see {@link org.flatcorr.stats.Gaussian#quantileVarianceBias}
     */
    PooledFit.Observation observation(PaperStatistics tile, RampCurve curve, double quantileBias) {
        SlidStatistics slid = SlidStatistics.of(tile, settings);
        double[] statistics = statistics(
                slid.deltaV() / (1 + quantileBias / tile.usable()),
                slid.neighbours(),
                tile.nonOverlapping(),
                curve.rate());
        return new PooledFit.Observation(statistics, new Conditions(curve.rate(), curve.shape()), tile.usable());
    }

    /** ΔV̄ over the signal per frame, in DN. It is about (μ − μ′)/g in every sound tile, however bright. */
    static double variancePerSignal(PooledFit.Observation observation) {
        return observation.statistics()[DELTA_V] * observation.conditions().rate();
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
        return RELATIVE_NUDGE / Math.pow(duration(), covariate + 1);
    }

    /** A perfect detector with the gain that gives the measured ΔV̄. */
    @Override
    public double[] start(double[] statistics, Conditions conditions) {
        double[] parameters = PARAMETERS.vector(Map.of(Parameter.INVERSE_GAIN, 1.0));
        return Vectors.scaled(parameters, statistics[DELTA_V] / predict(parameters, conditions)[DELTA_V]);
    }

    /** NL-IPC is the same at opposite lags, so under that mechanism the kernel's odd part stays with the BFE. */
    Detector detector(double[] parameters, double rate) {
        Kernel kernel = PARAMETERS.kernel(parameters);
        Kernel nlIpc = mechanism == Mechanism.NLIPC ? kernel.evenPart() : Kernel.ZERO;
        return PARAMETERS.detector(parameters, rate, nlIpc, kernel.plus(nlIpc.times(-1)), 0);
    }

    /** The detector that the equal-interval statistics are matched to: without its kernel, under {@code none}. */
    Detector assumed(double[] parameters, double rate) {
        return mechanism == Mechanism.NONE
                ? PARAMETERS.detector(parameters, rate, Kernel.ZERO, Kernel.ZERO, 0)
                : detector(parameters, rate);
    }

    @Override
    public double[] predict(double[] parameters, Conditions conditions) {
        RampCurve curve = new RampCurve(conditions.rate(), conditions.covariates());
        AllOrderModel full = curve.model(detector(parameters, curve.rate()), settings.sinceReset());
        AllOrderModel equal = mechanism == Mechanism.NONE
                ? curve.model(assumed(parameters, curve.rate()), settings.sinceReset())
                : full;
        SlidStatistics slid = slid(equal, longer, shorter);
        return statistics(
                slid.deltaV(),
                slid.neighbours(),
                full.sum(List.of(settings.frames()), Kernel.MEASURED_RADIUS),
                curve.rate());
    }

    /** What a solution predicts for any of the intervals of μ frames, without read noise. */
    Function<List<FrameInterval>, SlidStatistics> along(double[] parameters, RampCurve curve) {
        AllOrderModel model = curve.model(assumed(parameters, curve.rate()), settings.sinceReset());
        int muPrime = settings.advanced().orElseThrow().muPrime();
        return intervals -> slid(
                model,
                equalIntervals(intervals),
                equalIntervals(intervals.stream()
                        .map(one -> new FrameInterval(one.from(), one.from() + muPrime))
                        .toList()));
    }

    private static SlidStatistics slid(AllOrderModel model, List<Frames> longer, List<Frames> shorter) {
        Kernel mean = model.sum(longer, 1).times(1.0 / longer.size());
        return new SlidStatistics(
                mean.at(0, 0) - model.sum(shorter, 0).at(0, 0) / shorter.size(),
                new Neighbours(mean.at(1, 0), mean.at(0, 1), mean.mirrorAverage(1, 1), 0));
    }

    /** The solution is exact, so weights do not matter. Errors come from the tiles' scatter. */
    @Override
    public List<double[][]> covariance(double[] parameters, Conditions conditions) {
        return List.<double[][]>of(
                MatrixUtils.createRealIdentityMatrix(PARAMETERS.size()).getData());
    }

    /** The solver's vector: ΔV̄, the three C̄ and C_abcd, all divided by the square of the signal per frame. */
    private static double[] statistics(double deltaV, Neighbours c, Kernel cross, double rate) {
        double[] statistics = DoubleStream.concat(
                        DoubleStream.of(
                                deltaV,
                                c.horizontal() + c.meanLoss(),
                                c.vertical() + c.meanLoss(),
                                c.diagonal() + c.meanLoss()),
                        Lag.MEASURED.stream().mapToDouble(cross::at))
                .toArray();
        return Vectors.scaled(statistics, 1 / (rate * rate));
    }

    private static List<Frames> equalIntervals(List<FrameInterval> intervals) {
        return intervals.stream()
                .map(i -> new Frames(i.from(), i.to(), i.from(), i.to()))
                .toList();
    }
}
