package org.flatcorr.verify.accuracy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.Frames;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/** The results table of Hirata &amp; Choi 2020, redone, and their control run. */
final class PaperTable implements ValidationSection {
    /** One row, with the paper's values and statistical errors for 3 and for 10 flats. */
    private record PaperRow(Quantity quantity, Frames frames, Estimate few, Estimate many) {}

    /** What first-order Method 1 returns on the paper's detector, when the data follow the all-order model. */
    private record Expected(Frames frames, double centre, double neighbour) {}

    private static final Quantity CENTRE = Quantities.IPNL.at(0, 0);
    private static final Quantity NEIGHBOUR = Quantities.IPNL.average(1, 0);
    private static final Quantity DIAGONAL = Quantities.IPNL.average(1, 1);

    private static final List<PaperRow> ROWS = List.of(
            row(Quantities.CHARGE_PER_FRAME, Run.STANDARD, 1460.7, 1461.5, 0.6, 0.3),
            row(Quantities.GAIN, Run.STANDARD, 2.0606, 2.0620, 0.0008, 0.0004),
            row(Quantities.ALPHA, Run.STANDARD, 1.6764, 1.6793, 0.0055, 0.0025),
            row(Quantities.ALPHA_H, Run.STANDARD, 1.6809, 1.6806, 0.0039, 0.0018),
            row(Quantities.ALPHA_V, Run.STANDARD, 1.6720, 1.6779, 0.0038, 0.0018),
            row(Quantities.ALPHA_D, Run.STANDARD, -0.0002, -0.0021, 0.0027, 0.0012),
            row(Quantities.BETA, Run.STANDARD, 0.5835, 0.5782, 0.0003, 0.0001),
            row(Quantities.BETA, Run.SHORT, 0.5862, 0.5794, 0.0006, 0.0003),
            row(Quantities.BETA, Run.LONG, 0.5806, 0.5801, 0.0002, 0.0001),
            row(CENTRE, Run.STANDARD, -1.0373, -1.0192, 0.0145, 0.0064),
            row(NEIGHBOUR, Run.STANDARD, 0.1838, 0.1980, 0.0073, 0.0033),
            row(DIAGONAL, Run.STANDARD, 0.0362, 0.0428, 0.0072, 0.0032),
            row(Quantities.IPNL.average(2, 0), Run.STANDARD, 0.0155, 0.0133, 0.0074, 0.0032),
            row(Quantities.IPNL.average(2, 1), Run.STANDARD, 0.0049, 0.0010, 0.0052, 0.0023),
            row(Quantities.IPNL.average(2, 2), Run.STANDARD, 0.0271, 0.0179, 0.0075, 0.0033),
            row(CENTRE, Run.SHORT, -1.0400, -1.0293, 0.0288, 0.0130),
            row(NEIGHBOUR, Run.SHORT, 0.2381, 0.2195, 0.0152, 0.0066),
            row(DIAGONAL, Run.SHORT, 0.0479, 0.0392, 0.0151, 0.0066),
            row(CENTRE, Run.LONG, -0.9156, -0.9214, 0.0068, 0.0031),
            row(NEIGHBOUR, Run.LONG, 0.1850, 0.1818, 0.0034, 0.0015),
            row(DIAGONAL, Run.LONG, 0.0422, 0.0450, 0.0035, 0.0016),
            row(Quantities.M2_A00, Run.STANDARD, -1.3120, -1.3513, 0.0383, 0.0144),
            row(Quantities.M2_BETA, Run.STANDARD, 0.5613, 0.5677, 0.0218, 0.0079),
            row(Quantities.M2_SUM_A, Run.STANDARD, -0.0445, -0.0211, 0.0436, 0.0158),
            row(Quantities.M3_IPNL, Run.STANDARD, 0.1816, 0.1855, 0.0072, 0.0032));

    private static final PaperRow CONTROL = row(CENTRE, Run.STANDARD, Double.NaN, -1.3225, Double.NaN, 0.0077);

    private static final List<Expected> EXPECTED = List.of(
            new Expected(Run.STANDARD, -1.021, 0.180),
            new Expected(Run.SHORT, -1.072, 0.189),
            new Expected(Run.LONG, -0.922, 0.163));

    private static PaperRow row(
            Quantity quantity, Frames frames, double few, double many, double fewError, double manyError) {
        return new PaperRow(quantity, frames, new Estimate(few, fewError), new Estimate(many, manyError));
    }

    private static Run paper(int flats, Frames frames, Order order) {
        return Run.advanced(Scenario.PAPER, flats, frames, order);
    }

    private static Run control() {
        return Run.advanced(Scenario.CONTROL, Run.MANY, Run.STANDARD, Order.LEADING);
    }

    @Override
    public List<Run> runs() {
        List<Run> runs = new ArrayList<>(List.of(control(), Run.ramp(Scenario.PAPER, Run.MANY)));
        for (Frames frames : Run.PAPER_FRAMES) {
            runs.add(paper(Run.FEW, frames, Order.LEADING));
            runs.add(paper(Run.MANY, frames, Order.LEADING));
            runs.add(paper(Run.MANY, frames, Order.ALL_ORDER));
        }
        return runs;
    }

    @Override
    public void print(Function<Run, Pooled> results, ValidationPage page) {
        printLeading(results, page);
        printExpected(results, page);
        printExact(results, page);
    }

    private static void printLeading(Function<Run, Pooled> results, ValidationPage page) {
        page.table(
                "The paper's table, at leading order",
                "`--fit advanced --model leading --tests` on the paper's detector with HxRG noise. \"Apart\" is ours less"
                        + " the paper's in their joint error. The last row is the paper's control run,"
                        + " with the BFE but no IPC and no non-linearity.",
                "Quantity",
                "Frames",
                "Truth",
                "Paper, 3 flats",
                "Ours, 3 flats",
                "Apart",
                "Paper, 10 flats",
                "Ours, 10 flats",
                "Apart");
        for (PaperRow row : ROWS) {
            Estimate few =
                    results.apply(paper(Run.FEW, row.frames, Order.LEADING)).estimate(row.quantity);
            Estimate many =
                    results.apply(paper(Run.MANY, row.frames, Order.LEADING)).estimate(row.quantity);
            page.row(
                    ValidationPage.key(row.quantity),
                    row.frames,
                    ValidationPage.truth(truth(row.quantity)),
                    asPrinted(row.few),
                    few,
                    apart(few, row.few),
                    asPrinted(row.many),
                    many,
                    apart(many, row.many));
        }
        Estimate ours = results.apply(control()).estimate(CENTRE);
        page.row(
                ValidationPage.key(CENTRE) + ", control",
                CONTROL.frames,
                ValidationPage.truth(Scenario.CONTROL.truth(CENTRE)),
                "",
                "",
                "",
                asPrinted(CONTROL.many),
                ours,
                apart(ours, CONTROL.many));
    }

    private static void printExpected(Function<Run, Pooled> results, ValidationPage page) {
        page.table(
                "The bias of first-order Method 1",
                "\"Expected\" is what the first-order formulas return when they are fed the all-order model's statistics."
                        + " Target: ours, with 10 flats, is off by at most "
                        + ValidationPage.limitInWords(2 * EXPECTED.size()) + ".",
                "Quantity",
                "Frames",
                "Expected",
                "Ours",
                "Off by",
                "Target");
        for (Expected expected : EXPECTED) {
            Pooled pooled = results.apply(paper(Run.MANY, expected.frames, Order.LEADING));
            for (Quantity quantity : List.of(CENTRE, NEIGHBOUR)) {
                double value = quantity.equals(CENTRE) ? expected.centre : expected.neighbour;
                double pull = pooled.estimate(quantity).pull(value);
                page.row(
                        ValidationPage.key(quantity),
                        expected.frames,
                        Text.format("%.3f", value),
                        pooled.estimate(quantity),
                        ValidationPage.sigmas(pull),
                        page.target(Math.abs(pull) <= ValidationPage.limit(2 * EXPECTED.size())));
            }
        }
    }

    private static void printExact(Function<Run, Pooled> results, ValidationPage page) {
        page.table(
                "The paper's table, to all orders",
                "The same 10 flats through `--fit advanced --model all-order --tests`, and through `--fit ramp`, which uses all frames."
                        + " Each value is followed by its distance from the truth.",
                "Quantity",
                "Frames",
                "Truth",
                "All-order",
                "Off by",
                "Whole ramp",
                "Off by");
        Pooled ramp = results.apply(Run.ramp(Scenario.PAPER, Run.MANY));
        for (PaperRow row : ROWS) {
            Estimate exact =
                    results.apply(paper(Run.MANY, row.frames, Order.ALL_ORDER)).estimate(row.quantity);
            boolean shown = row.frames.equals(Run.STANDARD) && ramp.has(row.quantity);
            double truth = truth(row.quantity);
            page.row(
                    ValidationPage.key(row.quantity),
                    row.frames,
                    ValidationPage.truth(truth),
                    exact,
                    ValidationPage.sigmas(exact.pull(truth)),
                    shown ? ramp.estimate(row.quantity) : "",
                    shown ? ValidationPage.sigmas(ramp.pull(row.quantity)) : "");
        }
    }

    /** The derived quantities of Methods 2 and 3 have the paper's first-order definitions, with α′ = Σa = 0. */
    private static double truth(Quantity quantity) {
        Detector detector = Scenario.PAPER.detector();
        double centre = detector.bfe().at(0, 0)
                + 8 * detector.ipc().mean() * detector.bfe().symmetryAverage(1, 0);
        Map<Quantity, Double> all = new HashMap<>(Quantities.of(detector));
        all.put(Quantities.M2_A00, centre / Detector.PPM);
        all.put(Quantities.M2_BETA, all.get(Quantities.BETA));
        all.put(Quantities.M2_SUM_A, 0.0);
        all.put(Quantities.M3_IPNL, all.get(NEIGHBOUR));
        return all.get(quantity);
    }

    private static String asPrinted(Estimate paper) {
        return Text.format(paper.error() > 0.1 ? "%.1f ± %.1f" : "%.4f ± %.4f", paper.value(), paper.error());
    }

    private static String apart(Estimate ours, Estimate paper) {
        return ValidationPage.sigmas((ours.value() - paper.value()) / Math.hypot(ours.error(), paper.error()));
    }
}
