package org.flatcorr.fit.ramp;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.fit.curve.RampCurve;
import org.flatcorr.fit.pooled.Parameters;
import org.flatcorr.fit.pooled.StatisticsModel;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.model.theory.AllOrderModel;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Vectors;

/** The statistics of the whole-ramp fit in the all-order model. The last covariate is the darks' share of the level. */
final class RampModel implements StatisticsModel {
    /** The IPC that the fit starts from, and that shapes the statistics' covariance in space. */
    private static final Ipc TYPICAL = new Ipc(0.015, 0.015, 0);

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
    public double duration() {
        return design.pattern().time(design.pattern().frames());
    }

    @Override
    public double nudge(int covariate) {
        return covariate == order - 1 ? 1e-6 : 1e-6 / Math.pow(duration(), covariate + 1);
    }

    @Override
    public double[] start(double[] statistics, Conditions conditions) {
        double[] parameters = new double[Parameters.RAMP];
        parameters[Parameters.INVERSE_GAIN] = 1;
        parameters[Parameters.IPC] = TYPICAL.horizontal();
        parameters[Parameters.IPC + 1] = TYPICAL.vertical();
        double[] unit = predict(parameters, conditions);
        double measured = 0;
        double predicted = 0;
        for (RampDesign.Group group : design.groups(RampDesign.Kind.NESTED)) {
            measured += statistics[group.offset()];
            predicted += unit[group.offset()];
        }
        parameters = Vectors.scaled(parameters, measured / predicted);
        RampDesign.Group adjacent = design.groups(RampDesign.Kind.ADJACENT).get(0);
        parameters[Parameters.READ] = (statistics[adjacent.offset()] - unit[adjacent.offset()] * measured / predicted)
                * (conditions.level() * conditions.level() / readShare(design.pattern(), adjacent));
        return parameters;
    }

    @Override
    public Detector detector(double[] parameters, double level) {
        Kernel nlIpc = new Ipc(parameters[Parameters.NL_IPC], parameters[Parameters.NL_IPC + 1], 0).coupling();
        return Parameters.detector(
                parameters, level, nlIpc, Kernel.measured(parameters, Parameters.KERNEL), parameters[Parameters.SUM_A]);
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
            boolean cross = group.kind() == RampDesign.Kind.CROSS;
            Kernel sum = model.sum(group.terms(), cross ? Kernel.MEASURED_RADIUS : 1);
            double darkTime = cross || group.kind() == RampDesign.Kind.ADJACENT ? 0 : design.duration(group);
            for (int k = 0; k < group.lags().size(); k++) {
                List<Lag> lags = group.lags().get(k);
                double value = 0;
                for (Lag lag : lags) {
                    value += (sum.at(lag) - darkTime * darkShot.at(lag)) / lags.size();
                }
                if (!cross) {
                    Lag lag = lags.get(0);
                    value += readShares[g] * parameters[Parameters.READ + Math.abs(lag.dx()) + 2 * Math.abs(lag.dy())];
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
                Math.max(0, parameters[Parameters.READ]) / (level * level)));
        for (int i = 0; i < covariance.length; i++) {
            Vectors.addScaled(covariance[i], darkCovariance[i], 1 / Math.pow(level, 4));
        }
        return covariance;
    }

    private RampCurve curve(Conditions conditions) {
        return new RampCurve(conditions.level(), Arrays.copyOf(conditions.covariates(), order - 1));
    }
}
