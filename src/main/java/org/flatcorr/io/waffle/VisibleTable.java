package org.flatcorr.io.waffle;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Lag;
import org.flatcorr.model.theory.PairKernel;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.DiffusionQuantities;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.diffusion.PairFit;
import org.flatcorr.result.store.TableWriter;

/**
 * solid-waffle's {@code _visinfo.txt}: 56 columns for each super-pixel, x changing fastest, with no header. See
 * docs/solid-waffle.md.
 */
final class VisibleTable {
    private VisibleTable() {}

    /** Writes the result of the visible flats, with the kernel of {@code ofKernel}, which is on the same grid. */
    static void write(Result visible, Result ofKernel, Path file) throws IOException {
        double[] separations = visible.section(PairFit.KIND).orElseThrow().separations();
        List<IntToDoubleFunction> columns = new ArrayList<>();
        Quantities.IPNL.values().forEach(quantity -> columns.add(map(ofKernel, quantity, Detector.PPM)));
        IntToDoubleFunction omega = map(visible, DiffusionQuantities.QUANTUM_YIELD, Detector.PERCENT);
        for (Lag lag : Lag.MEASURED) {
            int measured = PairKernel.placeOf(lag);
            double chance = separations[Lag.MEASURED.indexOf(lag)];
            // The outer 16 lags are not measured. They follow the detector's ellipse, and are zero without one.
            columns.add(
                    measured >= 0
                            ? map(visible, DiffusionQuantities.PAIRS.get(measured), Detector.PERCENT)
                            : i -> Double.isNaN(chance)
                                    ? 0
                                    : chance * omega.applyAsDouble(i) / (1 + omega.applyAsDouble(i)));
        }
        columns.add(omega);
        Stream.of(DiffusionQuantities.XX, DiffusionQuantities.XY, DiffusionQuantities.YY, Quantities.CHARGE_PER_FRAME)
                .forEach(quantity -> columns.add(map(visible, quantity, 1)));
        // solid-waffle counts its iterations here. A super-pixel of ours takes one step from the detector's solution.
        columns.add(i -> 1);
        try (TableWriter out = new TableWriter(file)) {
            for (int i = 0; i < visible.grid().count(); i++) {
                boolean good = visible.superPixels().get(i).isGood()
                        && ofKernel.superPixels().get(i).isGood();
                for (int c = 0; c < columns.size(); c++) {
                    out.scientific(good ? columns.get(c).applyAsDouble(i) : 0).put(c + 1 < columns.size() ? ' ' : '\n');
                }
            }
        }
    }

    private static IntToDoubleFunction map(Result result, Quantity quantity, double unit) {
        double[] values = result.column(quantity).values();
        return i -> unit * values[i];
    }
}
