package org.flatcorr.fit.mechanism;

import java.util.List;
import java.util.function.Function;
import org.flatcorr.fit.curve.MeanSignal;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.AllOrderModel;
import org.flatcorr.model.time.Frames;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/**
 * One of the three tests of Hirata &amp; Choi 2020, section 5.5: what it plots against what, and the slope to expect.
 */
enum SlopeMethod {
    /** Method 2a (eq. 83): the raw gain as the longer interval grows. Its slope is C₁. */
    DURATION(Quantities.SLOPE_2A, "I (t_ab + t_ad)", "ln raw gain"),
    /** Method 2b (eq. 86): the raw gain as both intervals move up the ramp. Its slope is C₁′. */
    START(Quantities.SLOPE_2B, "I t_a", "ln raw gain"),
    /** Method 3 (eq. 88): the nearest neighbours' correlation as the interval grows. Its slope is C₁″. */
    NEIGHBOUR(Quantities.SLOPE_3, "I t_ad", "g^2 C(<1,0>) / (I t_ad)");

    @SuppressWarnings("ImmutableEnumChecker") // A record of strings.
    final Quantity quantity;

    final String xLabel;
    final String yLabel;

    SlopeMethod(Quantity quantity, String xLabel, String yLabel) {
        this.quantity = quantity;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
    }

    List<SlopeSettings.Triplet> points(SlopeSettings settings) {
        return switch (this) {
            case DURATION -> settings.method2a();
            case START -> settings.method2b();
            case NEIGHBOUR -> settings.method3();
        };
    }

    /** The points' abscissae, in frame times. Times the charge per frame, they are those of the plot. */
    double[] times(SlopeSettings settings) {
        return points(settings).stream().mapToDouble(t -> time(t, settings)).toArray();
    }

    private double time(SlopeSettings.Triplet t, SlopeSettings settings) {
        return switch (this) {
            case DURATION -> t.b() + t.d() - 2 * t.a();
            case START -> settings.time(t.a());
            case NEIGHBOUR -> t.d() - t.a();
        };
    }

    /** A point's ordinate in the all-order model; {@code scale} is the g²/I that the measured points use. */
    double expected(
            SlopeSettings.Triplet t, MeanSignal curve, AllOrderModel model, SlopeSettings settings, double scale) {
        Kernel whole = model.sum(List.of(new Frames(t.a(), t.d(), t.a(), t.d())), 1);
        if (this == NEIGHBOUR) {
            return scale * whole.symmetryAverage(1, 0) / (t.d() - t.a());
        }
        double part =
                model.sum(List.of(new Frames(t.a(), t.b(), t.a(), t.b())), 0).at(0, 0);
        double signal = curve.signal(settings.time(t.d())) - curve.signal(settings.time(t.b()));
        return Math.log(signal / (whole.at(0, 0) - part));
    }

    /**
     * The slope to first order, in ppm/e, from the results of a fit. With k its kernel [K²a′ + KK′], eqs. 84, 87 and 89
     * are
     *
     * <pre>
     *        none       BFE                       NL-IPC
     * C₁     3β_r       3β_r − (1 + 8α)·k(0,0)    3β_r − 2(1 + 8α)·k(0,0)
     * C₁′    2β_r       2β_r                      2β_r − 2(1 + 8α)·k(0,0)
     * C₁″    −8α·β_r    −8α·β_r + k&lt;1,0&gt;          −8α·β_r + 2k&lt;1,0&gt;
     * </pre>
     *
     * <p>The left side of eq. 87 is misprinted, as eq. 62 is: it is 2β + 8(1 + 3α)α′. The three cases above are right.
     */
    Estimate firstOrder(Mechanism mechanism, Function<Quantity, Estimate> results) {
        double alpha = results.apply(Quantities.ALPHA).value() * Detector.PERCENT;
        Estimate beta = results.apply(Quantities.BETA);
        Estimate kernel = results.apply(this == NEIGHBOUR ? Quantities.IPNL.average(1, 0) : Quantities.IPNL.at(0, 0));
        double ofBeta =
                switch (this) {
                    case DURATION -> 3;
                    case START -> 2;
                    case NEIGHBOUR -> -8 * alpha;
                };
        double multiple =
                switch (mechanism) {
                    case NONE -> 0;
                    case BFE -> this == START ? 0 : 1;
                    case NLIPC -> 2;
                };
        double ofKernel = this == NEIGHBOUR ? multiple : -multiple * (1 + 8 * alpha);
        return new Estimate(
                ofBeta * beta.value() + ofKernel * kernel.value(),
                Math.hypot(ofBeta * beta.error(), ofKernel * kernel.error()));
    }
}
