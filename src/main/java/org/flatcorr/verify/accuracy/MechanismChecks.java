package org.flatcorr.verify.accuracy;

import java.util.List;
import java.util.function.Function;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.Order;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/** Whether each mechanism follows its own line in the paper's Methods 2a, 2b and 3. */
final class MechanismChecks implements ValidationSection {
    /** Three slopes for each of two detectors. */
    private static final int COMPARISONS = 6;

    @Override
    public List<Run> runs() {
        return List.of(
                Run.advanced(Scenario.PAPER, Run.FEW, Run.STANDARD, Order.ALL_ORDER),
                Run.advanced(Scenario.NLIPC, Run.FEW, Run.STANDARD, Order.ALL_ORDER));
    }

    @Override
    public void print(Function<Run, Pooled> results, ValidationPage page) {
        page.table(
                "The paper's three tests",
                "Slopes in ppm/e from `--fit advanced --model all-order --tests`, beside those predicted under each"
                        + " hypothesis. Target: off the simulated mechanism's line by at most "
                        + ValidationPage.limitInWords(COMPARISONS) + ".",
                "Detector",
                "Flats",
                "Slope",
                "Measured",
                "`none`",
                "`bfe`",
                "`nlipc`",
                "Off its line by",
                "Target");
        for (Run run : runs()) {
            Pooled pooled = results.apply(run);
            for (Quantity slope : List.of(Quantities.SLOPE_2A, Quantities.SLOPE_2B, Quantities.SLOPE_3)) {
                Estimate measured = pooled.estimate(slope);
                Estimate line =
                        pooled.predicted(slope, run.scenario() == Scenario.NLIPC ? Mechanism.NLIPC : Mechanism.BFE);
                double pull = (measured.value() - line.value()) / Math.hypot(measured.error(), line.error());
                page.row(
                        run.scenario().title(),
                        run.flats(),
                        ValidationPage.key(slope),
                        measured,
                        pooled.predicted(slope, Mechanism.NONE),
                        pooled.predicted(slope, Mechanism.BFE),
                        pooled.predicted(slope, Mechanism.NLIPC),
                        ValidationPage.sigmas(pull),
                        page.target(Math.abs(pull) <= ValidationPage.limit(COMPARISONS)));
            }
        }
    }
}
