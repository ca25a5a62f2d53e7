package org.flatcorr.fit.ramp;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flatcorr.fit.curve.RampCurve;
import org.flatcorr.fit.pooled.Parameter;
import org.flatcorr.fit.pooled.ParameterSet;
import org.flatcorr.fit.pooled.StatisticsModel;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.model.theory.AllOrderModel;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.result.Quantities;
import org.flatcorr.stats.Vectors;

/** The statistics of the whole-ramp fit in the all-order model. The last covariate is the darks' share of the level. */
final class RampModel implements StatisticsModel {
    /** The IPC that the fit starts from, and that shapes the statistics' covariance in space. */
    private static final Ipc TYPICAL = new Ipc(0.015, 0.015, 0);

    /** α′ along and across the fast axis (Hirata &amp; Choi 2020, eq. 11), and Σa (eq. 4). */
    static final Parameter NLIPC_H = Parameter.of(Quantities.NLIPC_H, Parameter.Scaling.PER_ELECTRON);

    static final Parameter NLIPC_V = Parameter.of(Quantities.NLIPC_V, Parameter.Scaling.PER_ELECTRON);
    static final Parameter SUM_A = Parameter.of(Quantities.SUM_A, Parameter.Scaling.PER_ELECTRON);

    /** The covariance of one read's noise, at each of {@link RampDesign#STEP_LAGS}. The first is its variance. */
    static final List<Parameter> READ_NOISE = Stream.of(
                    "read_variance", "read_covariance_h", "read_covariance_v", "read_covariance_d")
            .map(name -> Parameter.nuisance(name, Parameter.Scaling.VARIANCE))
            .toList();

    static final Parameter READ_VARIANCE = READ_NOISE.get(0);

    static final ParameterSet PARAMETERS =
            new ParameterSet(Stream.concat(Stream.of(NLIPC_H, NLIPC_V, SUM_A), READ_NOISE.stream())
                    .toList());

    private final RampDesign design;
    private final int order;
    private final DesignCovariance noise;
    private final double[][] darkCovariance;
    private final double[] readShares;

    /**
     * A model for ramps fitted to this {@code order}.
     *
     * @param darkCovariance what subtracting the darks adds to the covariance of one sample, in DN⁴
     */
    RampModel(RampDesign design, int order, double[] pairs, double[][] darkCovariance) {
        this.design = design;
        this.order = order;
        this.darkCovariance = darkCovariance;
        noise = new DesignCovariance(design, pairs, TYPICAL);
        readShares = design.groups().stream()
                .mapToDouble(group -> readShare(design.pattern(), group))
                .toArray();
    }

    /** How many times the noise covariance of a single read enters a group's statistics. */
    static double readShare(ReadPattern pattern, RampDesign.Group group) {
        double share = 0;
        for (Frames f : group.terms()) {
            share += ((f.a() == f.c() ? 1.0 : 0) - (f.a() == f.d() ? 1 : 0)) / pattern.readCount(f.a());
            share += ((f.b() == f.d() ? 1.0 : 0) - (f.b() == f.c() ? 1 : 0)) / pattern.readCount(f.b());
        }
        return share;
    }

    @Override
    public ParameterSet parameters() {
        return PARAMETERS;
    }

    @Override
    public double duration() {
        return design.pattern().time(design.pattern().frames());
    }

    @Override
    public double nudge(int covariate) {
        return covariate == order - 1 ? 1e-6 : 1e-6 / Math.pow(duration(), covariate + 1);
    }

    @Override
    public double[] start(double[] statistics, Conditions conditions) {
        double[] parameters = PARAMETERS.vector(Map.of(
                Parameter.INVERSE_GAIN,
                1.0,
                Parameter.ALPHA_H,
                TYPICAL.horizontal(),
                Parameter.ALPHA_V,
                TYPICAL.vertical()));
        double[] unit = predict(parameters, conditions);
        double measured = 0;
        double predicted = 0;
        for (RampDesign.Group group : design.groups(RampDesign.GroupKind.NESTED)) {
            measured += statistics[group.offset()];
            predicted += unit[group.offset()];
        }
        parameters = Vectors.scaled(parameters, measured / predicted);
        RampDesign.Group adjacent = design.groups(RampDesign.GroupKind.ADJACENT).get(0);
        parameters[PARAMETERS.indexOf(READ_VARIANCE)] =
                (statistics[adjacent.offset()] - unit[adjacent.offset()] * measured / predicted)
                        * (conditions.level() * conditions.level() / readShare(design.pattern(), adjacent));
        return parameters;
    }

    @Override
    public Detector detector(double[] parameters, double level) {
        Kernel nlIpc = new Ipc(PARAMETERS.get(parameters, NLIPC_H), PARAMETERS.get(parameters, NLIPC_V), 0).coupling();
        return PARAMETERS.detector(
                parameters, level, nlIpc, PARAMETERS.kernel(parameters), PARAMETERS.get(parameters, SUM_A));
    }

    @Override
    public double[] predict(double[] parameters, Conditions conditions) {
        double level = conditions.level();
        Detector detector = detector(parameters, level);
        AllOrderModel model = curve(conditions).model(detector, design.pattern());
        Kernel darkShot = detector.ipc().squared().times(conditions.covariates()[order - 1] * level / detector.gain());
        double[] statistics = new double[design.size()];
        for (int g = 0; g < readShares.length; g++) {
            RampDesign.Group group = design.groups().get(g);
            boolean cross = group.kind() == RampDesign.GroupKind.CROSS;
            Kernel sum = model.sum(group.terms(), cross ? Kernel.MEASURED_RADIUS : 1);
            double darkTime = cross || group.kind() == RampDesign.GroupKind.ADJACENT ? 0 : design.duration(group);
            for (int k = 0; k < group.lags().size(); k++) {
                List<Lag> lags = group.lags().get(k);
                double value = 0;
                for (Lag lag : lags) {
                    value += (sum.at(lag) - darkTime * darkShot.at(lag)) / lags.size();
                }
                if (!cross) {
                    value += readShares[g]
                            * PARAMETERS.get(parameters, READ_NOISE.get(RampDesign.STEP_LAGS.indexOf(lags)));
                }
                statistics[group.offset() + k] = value / (level * level);
            }
        }
        return statistics;
    }

    @Override
    public double[][] covariance(double[] parameters, Conditions conditions) {
        double level = conditions.level();
        Detector detector = detector(parameters, level);
        RampCurve curve = curve(conditions);
        double current = detector.chargePerFrame();
        double pull = Math.max(-1, Math.min(0.3, detector.areaKernel().at(0, 0) * current * duration())) / duration();
        double drift = (detector.nlIpc().at(0, 0) - detector.sumA() / 2) * current;
        double[][] covariance = noise.of(DesignCovariance.frames(
                design.pattern(),
                detector.ipc().squared().at(0, 0) / current,
                pull,
                time -> curve.slope(time) / level * Math.exp(drift * time),
                Math.max(0, PARAMETERS.get(parameters, READ_VARIANCE)) / (level * level)));
        for (int i = 0; i < covariance.length; i++) {
            Vectors.addScaled(covariance[i], darkCovariance[i], 1 / Math.pow(level, 4));
        }
        return covariance;
    }

    private RampCurve curve(Conditions conditions) {
        return new RampCurve(conditions.level(), Arrays.copyOf(conditions.covariates(), order - 1));
    }
}
