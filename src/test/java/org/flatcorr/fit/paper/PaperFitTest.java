package org.flatcorr.fit.paper;

import static org.flatcorr.fit.paper.NoiseFreeFit.FRAMES;
import static org.flatcorr.fit.paper.NoiseFreeFit.TIMES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.flatcorr.measure.paper.NoiseFreeTile;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.Frames;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Fed the noise-free statistics of its own model, each fit returns the detector. The first-order models are written out
 * here in the forward direction, from Hirata &amp; Choi 2020.
 */
class PaperFitTest {
    private static final double PRECISION = 1e-6;
    private static final double ALPHA_D = 0.0015;

    /** So few that a finite-sample bias, left in, would be a thousand times the precision. */
    private static final int FEW_PIXELS = 1024;

    /** Intervals of unequal length, so that mixing them up shows. */
    private static final Frames UNEQUAL = new Frames(2, 9, 12, 23);

    @ParameterizedTest
    @EnumSource(Mechanism.class)
    void theBasicFitInvertsEquations69And71(Mechanism mechanism) {
        Detector d = NoiseFreeFit.lopsided(mechanism, 0);
        NoiseFreeTile theory = firstOrder(d, interval -> basicCovariance(d, interval));
        assertReturns(d, NoiseFreeFit.of(theory, NoiseFreeFit.basic(UNEQUAL), NoiseFreeTile.ENDLESS));
    }

    @ParameterizedTest
    @EnumSource(Mechanism.class)
    void theAdvancedFitInvertsEquations80To82(Mechanism mechanism) {
        // Under "none" the kernel must be measured, and yet be kept out of the other statistics.
        Detector d = NoiseFreeFit.lopsided(mechanism == Mechanism.NONE ? Mechanism.BFE : mechanism, ALPHA_D);
        NoiseFreeTile theory = firstOrder(d, interval -> advancedCovariance(d, mechanism, interval));
        NoiseFreeFit fit = NoiseFreeFit.of(
                theory, NoiseFreeFit.advanced(UNEQUAL, Order.LEADING, mechanism), NoiseFreeTile.ENDLESS);
        assertReturns(d, fit);
        assertEquals(ALPHA_D / Detector.PERCENT, fit.value(Quantities.ALPHA_D), PRECISION);
    }

    @ParameterizedTest
    @EnumSource(Mechanism.class)
    void theAllOrderFitInvertsTheModelEvenInSmallTiles(Mechanism mechanism) {
        Detector d = NoiseFreeFit.lopsided(mechanism, ALPHA_D);
        NoiseFreeFit fit = NoiseFreeFit.of(
                NoiseFreeTile.of(d, TIMES), NoiseFreeFit.advanced(UNEQUAL, Order.ALL_ORDER, mechanism), FEW_PIXELS);
        assertReturns(d, fit);
        assertEquals(ALPHA_D / Detector.PERCENT, fit.value(Quantities.ALPHA_D), PRECISION);
    }

    @Test
    void theAllOrderFitFollowsACubicResponse() {
        Detector plain = NoiseFreeFit.lopsided(Mechanism.BFE, ALPHA_D);
        double cubic = 4e-12;
        Detector d = new Detector(
                plain.gain(),
                plain.chargePerFrame(),
                plain.ipc(),
                Kernel.ZERO,
                plain.bfe(),
                0,
                List.of(plain.beta(), cubic));
        PaperSettings settings = new PaperSettings(
                TIMES,
                1,
                FRAMES,
                NoiseFreeTile.ESTIMATORS,
                Optional.of(new PaperSettings.Advanced(Order.ALL_ORDER, Mechanism.BFE, 2, 5, 1, true)),
                Optional.of(new PaperSettings.Polynomial(3, new FrameRange(1, 25))));
        NoiseFreeFit fit = NoiseFreeFit.of(NoiseFreeTile.of(d, TIMES), settings, FEW_PIXELS);
        assertReturns(d, fit);
        assertEquals(1, fit.value(Quantities.nonLinearity(3)) / (-cubic * d.gain() * d.gain()), PRECISION);
    }

    /** This ties eqs. 80–82 to the moment equations. With eq. 82 as printed, the gain's bias would fall only tenfold. */
    @ParameterizedTest
    @EnumSource(Mechanism.class)
    void theAdvancedFitsBiasIsOfSecondOrder(Mechanism mechanism) {
        double fall = gainBias(mechanism, 0.1) / gainBias(mechanism, 0.01);
        assertTrue(fall > 90 && fall < 110, "the bias falls by " + fall);
    }

    /** The first-order fit's relative error in the gain, with the non-linear effects scaled by {@code strength}. */
    private static double gainBias(Mechanism mechanism, double strength) {
        Detector full = NoiseFreeFit.lopsided(mechanism, 0);
        Detector weak = new Detector(
                full.gain(),
                full.chargePerFrame(),
                Ipc.NONE,
                full.nlIpc().times(strength),
                full.bfe().times(strength),
                0,
                List.of(strength * full.beta()));
        PaperSettings settings = NoiseFreeFit.advanced(FRAMES, Order.LEADING, mechanism);
        return NoiseFreeFit.of(NoiseFreeTile.of(weak, TIMES), settings, NoiseFreeTile.ENDLESS)
                                .value(Quantities.GAIN)
                        / weak.gain()
                - 1;
    }

    /** The parameters to a part in 10⁶, and each value of the kernel, which is of order 1 ppm/e, to 10⁻⁶ ppm/e. */
    private static void assertReturns(Detector detector, NoiseFreeFit fit) {
        Map<Quantity, Double> truth = Quantities.of(detector);
        for (Quantity q : List.of(
                Quantities.GAIN,
                Quantities.CHARGE_PER_FRAME,
                Quantities.ALPHA,
                Quantities.ALPHA_H,
                Quantities.ALPHA_V,
                Quantities.BETA)) {
            assertEquals(1, fit.value(q) / truth.get(q), PRECISION, q.key());
        }
        for (Quantity q : Quantities.IPNL.all()) {
            assertEquals(truth.get(q), fit.value(q), PRECISION, q.key());
        }
    }

    /**
     * The mean ramp of eq. 68, its frac_dslope to first order as in eq. 69, and the non-overlapping correlation of eqs.
     * 71–72, with these equal-interval ones.
     */
    private static NoiseFreeTile firstOrder(Detector d, Function<FrameInterval, Kernel> equalInterval) {
        double perFrame = d.chargePerFrame() / d.gain();
        Kernel curvature = Kernel.cross(
                        2 * (1 - 8 * d.ipc().mean()),
                        4 * d.ipc().horizontal(),
                        4 * d.ipc().vertical())
                .times(-d.beta());
        return new NoiseFreeTile(
                NoiseFreeTile.of(d, TIMES).mean(),
                f -> -d.beta()
                        * d.chargePerFrame()
                        * (TIMES.time(f.c()) + TIMES.time(f.d()) - TIMES.time(f.a()) - TIMES.time(f.b())),
                equalInterval,
                f -> d.ipnl().flipped().plus(curvature).times(perFrame * perFrame * f.ab().length() * f.cd().length()));
    }

    /**
     * Eq. 69. It gives the variance only through the raw gain from a to b and a to d, so the variance up to b is taken as
     * zero, and that up to any other frame is what gives that gain.
     */
    private static Kernel basicCovariance(Detector d, FrameInterval interval) {
        double betaI = d.beta() * d.chargePerFrame();
        double ta = TIMES.time(interval.from());
        double tb = TIMES.time(UNEQUAL.b());
        double td = TIMES.time(interval.to());
        double h = d.ipc().horizontal();
        double v = d.ipc().vertical();
        double rawGain = d.gain()
                * (1 + betaI * (3 * tb + 3 * td - 4 * ta))
                / (Math.pow(1 - 2 * h - 2 * v, 2) + 2 * h * h + 2 * v * v);
        double signal = d.signal(d.meanCharge(td)) - d.signal(d.meanCharge(tb));
        double perAlpha =
                2 * d.chargePerFrame() * (td - ta) / (d.gain() * d.gain()) * (1 - 2 * h - 2 * v - 4 * betaI * td);
        return Kernel.cross(signal / rawGain, perAlpha * h, perAlpha * v);
    }

    /** The covariances of one interval, whose averages over the sliding intervals are eqs. 80–82. */
    private static Kernel advancedCovariance(Detector d, Mechanism mechanism, FrameInterval interval) {
        double charge = d.chargePerFrame() * interval.length();
        double endCharge = d.chargePerFrame() * TIMES.time(interval.to());
        double onNeighbour = -8 * d.beta() * (endCharge + 0.5);
        Kernel curvature = Kernel.cross(
                -4 * (1 - 8 * d.ipc().mean()) * d.beta() * endCharge,
                onNeighbour * d.ipc().horizontal(),
                onNeighbour * d.ipc().vertical());
        double onKernel =
                switch (mechanism) {
                    case NONE -> 0;
                    case BFE -> charge;
                    case NLIPC -> 2 * endCharge;
                };
        return d.ipc()
                .squared()
                .plus(curvature)
                .plus(d.ipnl().evenPart().times(onKernel))
                .times(charge / (d.gain() * d.gain()));
    }
}
