package org.flatcorr.fit.paper;

import static org.flatcorr.fit.paper.NoiseFreeFit.FRAMES;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.flatcorr.measure.paper.NoiseFreeTile;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.Frames;
import org.flatcorr.result.quantity.Quantities;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The first-order analysis of what the all-order model expects of the paper's detector, against the figures that Hirata
 * &amp; Choi 2020 publish for ten simulated flats (section 5.4 and its table). The tolerances are three of the paper's
 * errors, statistical and systematic together. No pixels are simulated.
 */
class PublishedFiguresTest {
    private static final double SIGMAS = 3;

    private static NoiseFreeFit analyse(Detector detector, Frames frames) {
        return NoiseFreeFit.of(
                NoiseFreeTile.of(detector, NoiseFreeFit.TIMES),
                NoiseFreeFit.advanced(frames, Order.LEADING, Mechanism.BFE),
                128 * 128);
    }

    /** The table's figures have four decimals, and come from a kernel that is printed with three. */
    @Test
    void theTrueKernelIsThePapers() {
        Kernel ipnl = Detector.PAPER.ipnl().times(1 / Detector.PPM);
        assertEquals(-1.1590, ipnl.at(0, 0), 5e-4);
        assertEquals(0.2034, ipnl.symmetryAverage(1, 0), 5e-4);
        assertEquals(0.0505, ipnl.symmetryAverage(1, 1), 5e-4);
    }

    /** The truth is −1.159: the paper finds a bias of 11 to 20%, which grows with the signal. */
    @ParameterizedTest
    @CsvSource({
        "'3,11,13,21', -1.0192, 0.0064, 0.0103",
        "'3,7,9,13', -1.0293, 0.0130, 0.0216",
        "'3,19,21,37', -0.9214, 0.0031, 0.0059"
    })
    void methodOneHasThePapersBias(String frames, double published, double statistical, double systematic) {
        NoiseFreeFit fit = analyse(Detector.PAPER, Frames.SYNTAX.parser().apply(frames));
        assertEquals(published, fit.value(Quantities.IPNL.at(0, 0)), SIGMAS * Math.hypot(statistical, systematic));
    }

    /**
     * Eqs. 71–72 with the true g, I, α and β, against the model's own values to three decimals. They hold the code far more
     * tightly than the paper's errors do. The paper's nearest neighbours stand 0.02 to 0.03 above these, for a reason
     * that is not known.
     */
    @ParameterizedTest
    @CsvSource({"'3,11,13,21', -1.021, 0.180", "'3,7,9,13', -1.072, 0.189", "'3,19,21,37', -0.922, 0.163"})
    void methodOneGivesTheModelsValues(String frames, double centre, double nearest) {
        Detector d = Detector.PAPER;
        PaperSettings settings = NoiseFreeFit.basic(Frames.SYNTAX.parser().apply(frames));
        PaperStatistics tile = NoiseFreeTile.of(d, NoiseFreeFit.TIMES)
                .statistics(settings.needs(), settings.frames(), NoiseFreeTile.ENDLESS);
        Kernel kernel = new LeadingOrder(tile, settings)
                .kernel(new LeadingSolution(d.gain(), d.chargePerFrame(), d.ipc(), d.beta()))
                .times(1 / Detector.PPM);
        assertEquals(centre, kernel.at(0, 0), 5e-4);
        assertEquals(nearest, kernel.symmetryAverage(1, 0), 5e-4);
    }

    @Test
    void theBfeAloneLeavesThePapersSmallerBias() {
        Detector paper = Detector.PAPER;
        Detector bfeAlone =
                new Detector(paper.gain(), paper.chargePerFrame(), Ipc.NONE, Kernel.ZERO, paper.bfe(), 0, List.of());
        assertEquals(-1.3225, analyse(bfeAlone, FRAMES).value(Quantities.IPNL.at(0, 0)), SIGMAS * 0.0077);
    }

    @Test
    void methodsTwoAndThreeGiveThePapersValues() {
        NoiseFreeFit fit = analyse(Detector.PAPER, FRAMES);
        assertEquals(-1.3513, fit.value(Quantities.M2_A00), SIGMAS * Math.hypot(0.0144, 0.0273));
        assertEquals(0.5677, fit.value(Quantities.M2_BETA), SIGMAS * 0.0079);
        assertEquals(-0.0211, fit.value(Quantities.M2_SUM_A), SIGMAS * Math.hypot(0.0158, 0.0182));
        assertEquals(0.1855, fit.value(Quantities.M3_IPNL), SIGMAS * 0.0032);
    }
}
