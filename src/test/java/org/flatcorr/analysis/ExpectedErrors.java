package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.ToDoubleFunction;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Lag;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;

/**
 * The errors that the paper's methods should reach with frames 3, 11, 13 and 21. A pull is small when its error is too
 * large, so a recovery test needs these bounds too.
 *
 * <p>The figures are the statistical errors in the table of Hirata &amp; Choi 2020, for 3 flats of 4088² pixels. They
 * scale as 1/√((N − 1)·n) for N flats of n pixels, and those of the kernel and the slopes also as one over the light.
 */
final class ExpectedErrors {
    /**
     * How much larger an error may be. It comes from the scatter of 16 to 100 tiles, and so is itself uncertain by 18 to
     * 7%. In bright flats, undoing the first-order bias also raises the kernel's by about a fifth.
     */
    private static final double MARGIN = 1.5;

    private static final double PAPER_SAMPLES = 2.0 * 4088 * 4088;
    private static final double PAPER_KERNEL_ERROR = 0.0145;

    private final Trial trial;

    /** (N − 1)·n. */
    private final double samples;

    /** The factor on the paper's errors for the smaller amount of data. */
    private final double fewer;

    /** That factor for the values in ppm/e, which gain from more light. */
    private final double fewerAndBrighter;

    ExpectedErrors(Trial trial) {
        this.trial = trial;
        samples = (trial.result().provenance().flats().size() - 1.0)
                * trial.result().grid().region().area();
        fewer = Math.sqrt(PAPER_SAMPLES / samples);
        fewerAndBrighter =
                fewer * Detector.PAPER.chargePerFrame() / trial.detector().chargePerFrame();
    }

    /**
     * The basic fit has no row in the table. A correlation coefficient, which is 2α, is good to 1/√samples. The gain has
     * the error of V_ad − V_ab, times 1.64 for the quartiles (section 5.3), and that of the 8α in [K²](0,0).
     */
    void assertBasic() {
        double alpha = 0.5 / Math.sqrt(samples);
        double variance = 1.64 * Math.sqrt(2 / samples) * Math.sqrt(18 * 18 - 8 * 8) / (18 - 8);
        assertGainAndIpc(Math.hypot(variance, 8 * alpha / Math.sqrt(2)), alpha / Detector.PERCENT);
        assertKernel();
    }

    void assertAdvanced() {
        assertGainAndIpc(fewer * 0.0008 / 2.06, fewer * 0.0039);
        assertAtMost(Quantities.ALPHA_D, fewer * 0.0027);
        assertKernel();
    }

    /**
     * Under NL-IPC, eq. 82 carries the noise σ of the kernel into the rest, and that outweighs their own. Each α gets
     * I·t̄ times the error of its two or four lags' mean. The gain gets I·E·σ, and 8 times the errors of α and α_D.
     */
    void assertAdvancedUnderNlIpc() {
        double meanEnd = 12.5;
        double lengthTimesEnd = 27;
        double perFrame = fewer * PAPER_KERNEL_ERROR * Detector.PPM * Detector.PAPER.chargePerFrame();
        double ofTwoLags = perFrame * meanEnd / Math.sqrt(2);
        assertGainAndIpc(Math.hypot(perFrame * lengthTimesEnd, 8 * ofTwoLags), ofTwoLags / Detector.PERCENT);
        assertAtMost(Quantities.ALPHA_D, ofTwoLags / Math.sqrt(2) / Detector.PERCENT);
        assertKernel();
    }

    /** The table has the errors of what follows from each slope: â(0,0), Σa and the nearest neighbours' kernel. */
    void assertSlopes() {
        assertAtMost(Quantities.SLOPE_2A, fewerAndBrighter * 0.0383);
        assertAtMost(Quantities.SLOPE_2B, fewerAndBrighter * 0.0436);
        assertAtMost(Quantities.SLOPE_3, fewerAndBrighter * 0.0072);
    }

    /** I and β are measured in DN, and take their error from the gain. */
    private void assertGainAndIpc(double relativeGainError, double alphaError) {
        assertAtMost(Quantities.GAIN, relativeGainError * trial.truth(Quantities.GAIN));
        assertAtMost(Quantities.CHARGE_PER_FRAME, relativeGainError * trial.truth(Quantities.CHARGE_PER_FRAME));
        assertAtMost(Quantities.BETA, relativeGainError * trial.truth(Quantities.BETA));
        assertAtMost(Quantities.ALPHA_H, alphaError);
        assertAtMost(Quantities.ALPHA_V, alphaError);
    }

    /** The centre, and the root mean square over the 25 lags: the largest of 25 noisy errors would say less. */
    private void assertKernel() {
        ToDoubleFunction<Lag> variance = lag -> Math.pow(error(Quantities.IPNL.at(lag.dx(), lag.dy())), 2);
        double expected = fewerAndBrighter * PAPER_KERNEL_ERROR;
        assertAtMost(Quantities.IPNL.at(0, 0), expected);
        assertAtMost(
                "the kernel",
                Math.sqrt(Lag.MEASURED.stream().mapToDouble(variance).average().orElseThrow()),
                expected);
    }

    private double error(Quantity quantity) {
        return trial.result().estimate(quantity).error();
    }

    private void assertAtMost(Quantity quantity, double expected) {
        assertAtMost(quantity.key(), error(quantity), expected);
    }

    private static void assertAtMost(String name, double error, double expected) {
        assertTrue(error < MARGIN * expected, "the error of " + name + " is " + error + ", not about " + expected);
    }
}
