package org.flatcorr.fit.mechanism;

import static org.flatcorr.fit.paper.NoiseFreeFit.FRAMES;
import static org.flatcorr.fit.paper.NoiseFreeFit.TIMES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.flatcorr.fit.paper.NoiseFreeFit;
import org.flatcorr.measure.paper.NoiseFreeTile;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.Order;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.SlopeSeries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Methods 2a, 2b and 3 on the noise-free statistics of the all-order model. Slopes are in ppm/e, and of order 1. */
class SlopeFitTest {
    private static final double PRECISION = 1e-6;

    @ParameterizedTest
    @EnumSource(Mechanism.class)
    void eachSlopeIsThatOfTheTrueMechanism(Mechanism mechanism) {
        List<SlopeSeries> tests = run(NoiseFreeFit.lopsided(mechanism, 0.0015), Order.ALL_ORDER, mechanism, 1024);
        assertEquals(3, tests.size());
        for (SlopeSeries test : tests) {
            assertEquals(
                    test.predicted(mechanism).value(),
                    test.slope().value(),
                    PRECISION,
                    test.quantity().key());
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"BFE", "NLIPC"})
    void eachSlopeIsFarFromThatOfTheOtherMechanism(Mechanism mechanism) {
        Mechanism other = mechanism == Mechanism.BFE ? Mechanism.NLIPC : Mechanism.BFE;
        for (SlopeSeries test : run(NoiseFreeFit.lopsided(mechanism, 0.0015), Order.ALL_ORDER, mechanism, 1024)) {
            assertTrue(
                    Math.abs(test.predicted(other).value() - test.slope().value()) > 0.05,
                    test.quantity().key());
        }
    }

    /** Eqs. 84, 87 and 89 are the model's limit: with effects 100 times weaker, they miss by 100² times less. */
    @ParameterizedTest
    @EnumSource(Mechanism.class)
    void theFirstOrderSlopesAreTheLimitForWeakEffects(Mechanism mechanism) {
        double strength = 0.01;
        // At full strength they miss by up to 0.3. A wrong factor in them would miss by 0.1 times the strength.
        for (SlopeSeries test :
                run(weakened(mechanism, strength, strength), Order.LEADING, mechanism, NoiseFreeTile.ENDLESS)) {
            assertEquals(
                    test.predicted(mechanism).value(),
                    test.slope().value(),
                    strength * strength,
                    test.quantity().key());
        }
    }

    /**
     * The terms in α·β and α·k are lost when the IPC is weakened with the rest, so here it alone keeps a tenth of its
     * strength. They are 0.003 to 0.02 of the strength. What the formulas leave out, about 50α²·k, is 0.0003 of it.
     */
    @ParameterizedTest
    @EnumSource(Mechanism.class)
    void theFirstOrderSlopesHaveTheRightTermsInAlpha(Mechanism mechanism) {
        double strength = 1e-4;
        for (SlopeSeries test :
                run(weakened(mechanism, 0.1, strength), Order.LEADING, mechanism, NoiseFreeTile.ENDLESS)) {
            assertEquals(
                    test.predicted(mechanism).value(),
                    test.slope().value(),
                    1e-3 * strength,
                    test.quantity().key());
        }
    }

    @Test
    void theDerivedValuesAreTheDetectorsForWeakEffects() {
        double strength = 0.01;
        Detector d = weakened(Mechanism.BFE, strength, strength);
        NoiseFreeFit fit = NoiseFreeFit.of(
                NoiseFreeTile.of(d, TIMES),
                NoiseFreeFit.advanced(FRAMES, Order.LEADING, Mechanism.BFE),
                NoiseFreeTile.ENDLESS);
        double secondOrder = strength * strength;
        assertEquals(d.bfe().at(0, 0) / Detector.PPM, fit.value(Quantities.M2_A00), secondOrder);
        assertEquals(d.beta() / Detector.PPM, fit.value(Quantities.M2_BETA), secondOrder);
        assertEquals(0, fit.value(Quantities.M2_SUM_A), secondOrder);
        assertEquals(d.bfe().symmetryAverage(1, 0) / Detector.PPM, fit.value(Quantities.M3_IPNL), secondOrder);
    }

    private static List<SlopeSeries> run(Detector detector, Order order, Mechanism mechanism, int pixels) {
        return NoiseFreeFit.of(
                        NoiseFreeTile.of(detector, TIMES), NoiseFreeFit.advanced(FRAMES, order, mechanism), pixels)
                .tests()
                .outcome()
                .series();
    }

    private static Detector weakened(Mechanism mechanism, double ipcStrength, double strength) {
        Detector full = NoiseFreeFit.lopsided(mechanism, 0);
        return new Detector(
                full.gain(),
                full.chargePerFrame(),
                new Ipc(
                        ipcStrength * full.ipc().horizontal(),
                        ipcStrength * full.ipc().vertical(),
                        0),
                full.nlIpc().times(strength),
                full.bfe().times(strength),
                0,
                List.of(strength * full.beta()));
    }
}
