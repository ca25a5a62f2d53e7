package org.flatcorr.verify.accuracy;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;

/** Whether the ramp fit's detector-wide values depend on the size of the super-pixels. */
final class GridIndependence implements ValidationSection {
    private static final Run STANDARD = Run.ramp(Scenario.PAPER, Run.FEW);
    private static final List<Integer> CELLS = List.of(32, 64);

    /** The grids count the same pairs, and differ only in their masks and reference levels. */
    private static final double MOST = 0.5;

    @Override
    public List<Run> runs() {
        return Stream.concat(Stream.of(STANDARD), CELLS.stream().map(STANDARD::withCell))
                .toList();
    }

    @Override
    public void print(Function<Run, Pooled> results, ValidationPage page) {
        page.table(
                "Independence of the grid",
                "The change of the ramp fit's detector-wide values from those with super-pixels of 128×128, in units of"
                        + " their errors, for 3 flats. Target: under " + Text.number(MOST) + "σ for all "
                        + Fitted.ALL.size()
                        + " fitted values.",
                "Super-pixel",
                "`gain`",
                "`alpha`",
                "`bfe_0_0`",
                "Largest change",
                "Target");
        Pooled standard = results.apply(STANDARD);
        for (int cell : CELLS) {
            Pooled other = results.apply(STANDARD.withCell(cell));
            ToDoubleFunction<Quantity> change = quantity ->
                    -standard.estimate(quantity).pull(other.estimate(quantity).value());
            Function<Quantity, String> shown = quantity -> Text.format("%+.2fσ", change.applyAsDouble(quantity));
            Quantity worst = Fitted.worst(Fitted.ALL, change);
            page.row(
                    cell + "×" + cell,
                    shown.apply(Quantities.GAIN),
                    shown.apply(Quantities.ALPHA),
                    shown.apply(Quantities.BFE.at(0, 0)),
                    ValidationPage.key(worst) + " " + shown.apply(worst),
                    page.target(Math.abs(change.applyAsDouble(worst)) < MOST));
        }
    }
}
