package org.flatcorr.verify.accuracy;

import java.util.List;
import java.util.function.Function;
import org.flatcorr.option.Syntax;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.Verdicts;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;

/** Whether the ramp fit tells the BFE, NL-IPC and a changing efficiency apart. */
final class Mechanisms implements ValidationSection {
    private record Case(Scenario scenario, Verdict.Kind verdict) {}

    private static final List<Case> CASES = List.of(
            new Case(Scenario.PAPER, Verdict.Kind.BFE),
            new Case(Scenario.NLIPC, Verdict.Kind.NLIPC),
            new Case(Scenario.MIXED, Verdict.Kind.MIXED),
            new Case(Scenario.NEITHER, Verdict.Kind.NONE),
            new Case(Scenario.EFFICIENCY, Verdict.Kind.BFE));

    private static final int COMPARISONS = CASES.size() * Fitted.ALL.size();

    @Override
    public List<Run> runs() {
        return CASES.stream().map(c -> Run.ramp(c.scenario, Run.FEW)).toList();
    }

    @Override
    public void print(Function<Run, Pooled> results, ValidationPage page) {
        page.table(
                "Telling the mechanisms apart",
                "The ramp fit of 3 flats, in ppm/e, with the truth in brackets. The verdict is that of the combined values;"
                        + " each array also has its own. Target: all " + Fitted.ALL.size()
                        + " fitted values within " + ValidationPage.limitInWords(COMPARISONS)
                        + ", and the right verdict.",
                "Detector",
                "`bfe_0_0`",
                "`nlipc_h`",
                "`nlipc_v`",
                "`sum_a`",
                "Furthest off",
                "Verdict",
                "Right arrays",
                "Target");
        for (Case c : CASES) {
            Pooled pooled = results.apply(Run.ramp(c.scenario, Run.FEW));
            Function<Quantity, String> shown =
                    q -> pooled.estimate(q) + " (" + ValidationPage.truth(pooled.truth(q)) + ")";
            Quantity worst = Fitted.worst(Fitted.ALL, pooled::pull);
            Verdict.Kind verdict = Verdicts.ofRampFit(pooled::estimate, pooled.correlations(), false)
                    .kind();
            page.row(
                    c.scenario.title(),
                    shown.apply(Quantities.BFE.at(0, 0)),
                    shown.apply(Quantities.NLIPC_H),
                    shown.apply(Quantities.NLIPC_V),
                    shown.apply(Quantities.SUM_A),
                    ValidationPage.key(worst) + " " + ValidationPage.sigmas(pooled.pull(worst)),
                    "`" + Syntax.word(verdict) + "`",
                    pooled.verdicts(c.verdict) + " of " + pooled.results().size(),
                    page.target(
                            Math.abs(pooled.pull(worst)) <= ValidationPage.limit(COMPARISONS) && verdict == c.verdict));
        }
    }
}
