package org.flatcorr.verify.accuracy;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.theory.Order;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.simulate.settings.SimulationOptions;

/** How near the exact fits come to the truth on the paper's detector, and how small their errors are. */
final class Accuracy implements ValidationSection {
    /** Within {@code percent} of the truth, or if {@code orByChance} within the table's limit where that is wider. */
    private record AccuracyGoal(Quantity quantity, double percent, boolean orByChance) {}

    private static final List<AccuracyGoal> TARGETS = List.of(
            new AccuracyGoal(Quantities.BFE.at(0, 0), 0.5, true),
            new AccuracyGoal(Quantities.BFE.average(1, 0), 0.5, true),
            new AccuracyGoal(Quantities.GAIN, 0.05, false),
            new AccuracyGoal(Quantities.ALPHA, 0.3, false),
            new AccuracyGoal(Quantities.BETA, 0.3, false));

    private static final double PAPER_ERROR = 0.0145;
    private static final double MAX_ERROR = 0.0045;
    private static final double MAX_RATIO = 1.6;

    private static List<Run> advanced() {
        return Run.PAPER_FRAMES.stream()
                .flatMap(frames ->
                        Stream.of(Run.FEW, Run.MANY).map(n -> Run.advanced(Scenario.PAPER, n, frames, Order.ALL_ORDER)))
                .toList();
    }

    @Override
    public List<Run> runs() {
        return Stream.concat(advanced().stream(), Stream.of(Run.FEW, Run.MANY).map(n -> Run.ramp(Scenario.PAPER, n)))
                .toList();
    }

    @Override
    public void print(Function<Run, Pooled> results, ValidationPage page) {
        page.table(
                "Accuracy",
                "The paper's detector with HxRG noise.",
                "Fit",
                "Flats",
                "Quantity",
                "Truth",
                "Measured",
                "Off by",
                "Allowed",
                "Target");
        for (AccuracyGoal target : TARGETS) {
            row(page, "ramp", results.apply(Run.ramp(Scenario.PAPER, Run.MANY)), target);
        }
        for (Run run : advanced()) {
            row(
                    page,
                    "all-order, " + run.frames().orElseThrow(),
                    results.apply(run),
                    new AccuracyGoal(Quantities.IPNL.at(0, 0), 0, true));
        }
        printPrecision(results.apply(Run.ramp(Scenario.PAPER, Run.FEW)), page);
    }

    private static void row(ValidationPage page, String fit, Pooled pooled, AccuracyGoal target) {
        Quantity quantity = target.quantity;
        double percent = 100 * (pooled.estimate(quantity).value() / pooled.truth(quantity) - 1);
        double pull = pooled.pull(quantity);
        double maxPercent = target.percent * pooled.slack();
        StringJoiner allowed = new StringJoiner(" or ");
        if (maxPercent > 0) {
            allowed.add(Text.format("%.2f%%", maxPercent));
        }
        double sigmas = target.orByChance
                ? ValidationPage.limit(TARGETS.size() + advanced().size())
                : 0;
        if (sigmas > 0) {
            allowed.add(Text.format("%.1fσ", sigmas));
        }
        page.row(
                fit,
                pooled.run().flats(),
                ValidationPage.key(quantity),
                ValidationPage.truth(pooled.truth(quantity)),
                pooled.estimate(quantity),
                ValidationPage.distance(pooled.estimate(quantity), pooled.truth(quantity)),
                allowed,
                page.target(Math.abs(percent) <= maxPercent || Math.abs(pull) <= sigmas));
    }

    private static void printPrecision(Pooled pooled, ValidationPage page) {
        Scenario scenario = pooled.run().scenario();
        double charge =
                scenario.detector().chargePerFrame() * (scenario.settings().get(SimulationOptions.FRAMES) - 1);
        double limit =
                Math.sqrt(2 / ((pooled.run().flats() - 1) * pooled.scale().pixels(scenario))) / charge / Detector.PPM;
        double fewerPixels = pooled.slack();
        double ipnl = pooled.estimate(Quantities.IPNL.at(0, 0)).error();
        double bfe = pooled.estimate(Quantities.BFE.at(0, 0)).error();
        page.table(
                "Precision",
                "The ramp fit's errors with 3 flats of 66 frames, in ppm/e. The limit is √2/(I·T·√((N−1)·n)) for N flats of"
                        + " n pixels that collect I·T electrons.",
                "Quantity",
                "Error",
                "Compared with",
                "Ratio",
                "Allowed",
                "Target");
        page.row(
                "`ipnl_0_0`",
                Text.format("%.4f", ipnl),
                Text.format("the paper's %.4f", PAPER_ERROR * fewerPixels),
                Text.format("%.2f", ipnl / PAPER_ERROR / fewerPixels),
                Text.format("error %.4f", MAX_ERROR * fewerPixels),
                page.target(ipnl <= MAX_ERROR * fewerPixels));
        page.row(
                "`bfe_0_0`",
                Text.format("%.4f", bfe),
                Text.format("the limit %.4f", limit),
                Text.format("%.2f", bfe / limit),
                "ratio " + MAX_RATIO,
                page.target(bfe <= MAX_RATIO * limit));
    }
}
