package org.flatcorr.fit.ramp;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.flatcorr.fit.curve.MeanSignal;
import org.flatcorr.measure.ramp.Comparison;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.ramp.RampStatistics;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.model.theory.AllOrderModel;
import org.flatcorr.model.theory.PairKernel;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Vectors;

/**
 * The statistics of one comparison of flats in the all-order model, and their covariance, in DN² and DN⁴. Each
 * statistic is a sum of C_abcd (Hirata &amp; Choi 2020, eq. 12), plus its share of the read noise. See "Statistics" and
 * "Covariance" in docs/ramp-fit.md.
 */
final class ComparisonModel {
    /** The IPC that shapes the statistics' covariance in space, and that the fit starts from. */
    static final Ipc TYPICAL = new Ipc(0.015, 0.015, 0);

    /**
     * The weights need the BFE only roughly. Over a whole ramp, the excess of a pixel's charge is kept from shrinking
     * by more than exp(−1), or growing by more than exp(0.3), so that a wild trial solution cannot upset them.
     */
    private static final double STRONGEST_PULL = -1;

    private static final double STRONGEST_PUSH = 0.3;

    /**
     * The detector under this comparison's light.
     *
     * @param times those of the frames, on the clock of the lamp
     * @param ramp the flats' mean signal, in DN
     * @param readNoise the covariance of one read's noise at each of {@link RampDesign#STEP_LAGS}, in DN²
     * @param darkRate the darks' signal, in DN per frame time
     * @param tilt the {@link PairKernel#tilt} that visible light gives the shot noise; else 0
     */
    record State(
            Detector detector, ReadPattern times, MeanSignal ramp, double[] readNoise, double darkRate, double tilt) {
        /** R(0), the variance of one read. */
        double readVariance() {
            return readNoise[0];
        }
    }

    private final RampDesign design;
    private final double slowness;
    private final DesignCovariance noise;
    private final double[][] darkCovariance;
    private final double[] readShares;

    /**
     * Sets the model up.
     *
     * @param pairs as in {@link RampStatistics#pairs}
     * @param darkCovariance what subtracting the darks adds to the covariance of one sample
     */
    ComparisonModel(Comparison comparison, double[] pairs, double[][] darkCovariance) {
        design = comparison.design();
        slowness = comparison.meanSlowness();
        this.darkCovariance = darkCovariance;
        noise = new DesignCovariance(design, pairs, TYPICAL);
        readShares = design.groups().stream().mapToDouble(design::readShare).toArray();
    }

    RampDesign design() {
        return design;
    }

    /** The time from the reset to the last frame. */
    double duration() {
        return design.pattern().time(design.pattern().frames());
    }

    /** The expected statistics, less the darks', in the design's order. */
    double[] predict(State state) {
        Detector detector = state.detector;
        AllOrderModel model = state.ramp.model(detector, state.times);
        // Subtracting the darks' statistics took their shot noise too, so it is missing from what is measured.
        Kernel darkShot = detector.ipc().squared().times(slowness * state.darkRate / detector.gain());
        double[] statistics = new double[design.size()];
        for (int g = 0; g < readShares.length; g++) {
            RampDesign.Group group = design.groups().get(g);
            boolean cross = group.kind() == RampDesign.GroupKind.CROSS;
            Kernel sum = model.sum(group.terms(), cross ? Kernel.MEASURED_RADIUS : 1);
            if (state.tilt != 0) {
                sum = sum.convolve(PairKernel.shotNoise(PairKernel.tilt(state.tilt)));
            }
            boolean ownReadNoise = !cross && group.kind() != RampDesign.GroupKind.TILT;
            double darkTime = cross || group.kind() == RampDesign.GroupKind.ADJACENT ? 0 : design.duration(group);
            for (int k = 0; k < group.lags().size(); k++) {
                List<Lag> lags = group.lags().get(k);
                double read = ownReadNoise ? readShares[g] * state.readNoise[RampDesign.STEP_LAGS.indexOf(lags)] : 0;
                statistics[group.offset() + k] = read + group.of(k, sum) - darkTime * group.of(k, darkShot);
            }
        }
        return statistics;
    }

    /**
     * What the statistics gain if each pixel's charges at two times t₁ ≤ t₂ have an extra covariance, of {@code extra}
     * times the charge per frame. It is to first order, so only IPC spreads it.
     */
    double[] fromCovariance(State state, DoubleBinaryOperator extra) {
        ReadPattern times = state.times;
        double[][] frames = new double[times.frames() + 1][times.frames() + 1];
        for (int a = 1; a <= times.frames(); a++) {
            for (int b = 1; b <= times.frames(); b++) {
                double first = Math.max(0, times.time(Math.min(a, b)));
                double second = Math.max(0, times.time(Math.max(a, b)));
                frames[a][b] = state.ramp.slope(first)
                        * state.ramp.slope(second)
                        * extra.applyAsDouble(first, second)
                        / state.detector.chargePerFrame();
            }
        }
        Kernel spread = state.detector.ipc().squared();
        return design.groups().stream()
                .flatMapToDouble(group -> {
                    double sum = group.terms().stream()
                            .mapToDouble(f -> frames[f.a()][f.c()]
                                    - frames[f.a()][f.d()]
                                    - frames[f.b()][f.c()]
                                    + frames[f.b()][f.d()])
                            .sum();
                    return IntStream.range(0, group.lags().size()).mapToDouble(k -> sum * group.of(k, spread));
                })
                .toArray();
    }

    /** V, the covariance of the statistics of one sample, the darks' included. */
    double[][] covariance(State state) {
        Detector detector = state.detector;
        double charge = detector.chargePerFrame();
        double overRamp = detector.areaKernel().at(0, 0) * charge * duration();
        // NL-IPC lowers a pixel's own share as it fills. Σa enters the mean slope in full, but the rms noise by half.
        double drift = (detector.nlIpc().at(0, 0) - detector.sumA() / 2) * charge;
        double[][] covariance = noise.of(DesignCovariance.frames(
                design.pattern(),
                detector.ipc().squared().at(0, 0) * charge,
                Math.max(STRONGEST_PULL, Math.min(STRONGEST_PUSH, overRamp)) / duration(),
                time -> state.ramp.slope(time) / charge * Math.exp(drift * time),
                Math.max(0, state.readVariance())));
        for (int i = 0; i < covariance.length; i++) {
            Vectors.addScaled(covariance[i], darkCovariance[i], 1);
        }
        return covariance;
    }
}
