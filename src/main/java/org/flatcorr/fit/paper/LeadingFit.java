package org.flatcorr.fit.paper;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.FrameInterval;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.FittedState;
import org.flatcorr.fit.curve.TileCurves;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.model.Detector;
import org.flatcorr.result.Column;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Vectors;

/**
 * The basic or advanced characterization just as Hirata &amp; Choi 2020 have it (sections 5.1 to 5.3): each tile solves
 * the {@link LeadingOrder} equations by itself. The detector's values are the means over the tiles, and their errors
 * come from the scatter.
 */
final class LeadingFit {
    private final boolean advanced;
    private final TileCurves quadratic;
    private final TileSelection selection;

    /** By tile; null for a tile that was rejected before. */
    private final LeadingSolution[] solved;

    /** By tile, the values of Method 1 in ppm/e, in the order of {@code Quantities.IPNL.all()}. */
    private final double[][] kernels;

    /** Solves the tiles that {@code quadratic}, the fit of eq. 79 to their mean ramps, has selected. */
    LeadingFit(List<PaperStatistics> tiles, PaperSettings settings, TileCurves quadratic, Workers workers) {
        this.quadratic = quadratic;
        advanced = settings.advanced().isPresent();
        solved = new LeadingSolution[tiles.size()];
        kernels = new double[tiles.size()][];
        int[] good = quadratic.selection().good();
        workers.forEach(good.length, (i, worker) -> {
            int tile = good[i];
            LeadingOrder equations = new LeadingOrder(tiles.get(tile), settings);
            solved[tile] = advanced ? equations.advanced(quadratic.of(tile)) : equations.basic();
            DoubleStream.Builder values = DoubleStream.builder();
            Quantities.IPNL.forEach(equations.kernel(solved[tile]), (quantity, value) -> values.add(value));
            kernels[tile] = values.build().toArray();
        });
        selection = quadratic
                .selection()
                .without(Rejection.NO_SOLUTION, t -> !solved[t].isPhysical() || !Vectors.allFinite(kernels[t]));
    }

    /** The tiles that have a solution. */
    TileSelection selection() {
        return selection;
    }

    /** The detector's gain in e/DN. */
    double gain() {
        return selection.mean(selection.good(), t -> solved[t].gain());
    }

    List<Column> columns() {
        List<Column> columns = new ArrayList<>(List.of(
                selection.column(Quantities.GAIN, t -> solved[t].gain()),
                selection.column(Quantities.CHARGE_PER_FRAME, t -> solved[t].charge()),
                selection.column(Quantities.ALPHA, t -> solved[t].ipc().mean() / Detector.PERCENT),
                selection.column(Quantities.ALPHA_H, t -> solved[t].ipc().horizontal() / Detector.PERCENT),
                selection.column(Quantities.ALPHA_V, t -> solved[t].ipc().vertical() / Detector.PERCENT),
                selection.column(Quantities.BETA, t -> solved[t].beta() / Detector.PPM)));
        if (advanced) {
            columns.add(
                    selection.column(Quantities.ALPHA_D, t -> solved[t].ipc().diagonal() / Detector.PERCENT));
        }
        List<Quantity> kernel = Quantities.IPNL.all();
        for (int i = 0; i < kernel.size(); i++) {
            int index = i;
            columns.add(selection.column(kernel.get(index), t -> kernels[t][index]));
        }
        return columns;
    }

    /** What the mean of the tiles' solutions predicts for any of the sliding intervals of an advanced fit. */
    Function<List<FrameInterval>, SlidStatistics> along(PaperSettings settings) {
        Function<ToDoubleFunction<LeadingSolution>, Double> mean =
                part -> selection.mean(selection.good(), t -> part.applyAsDouble(solved[t]));
        LeadingSolution typical = new LeadingSolution(
                gain(),
                mean.apply(LeadingSolution::charge),
                new Ipc(
                        mean.apply(one -> one.ipc().horizontal()),
                        mean.apply(one -> one.ipc().vertical()),
                        mean.apply(one -> one.ipc().diagonal())),
                mean.apply(LeadingSolution::beta));
        // The 25 values follow the averages.
        Kernel ipnl = Kernel.measured(selection.mean(kernels), Lag.SYMMETRY_CLASSES.size());
        return AdvancedEquations.along(
                typical, ipnl.times(Detector.PPM), quadratic.over(selection).pooled(), settings);
    }

    /** What Methods 2 and 3 need. As in the paper, they use each tile's own solution. */
    FittedState state() {
        return new FittedState(
                t -> new FittedState.Local(
                        solved[t].gain(),
                        solved[t].charge(),
                        solved[t].beta(),
                        solved[t].ipc().mean()),
                quadratic.over(selection).pooled(),
                mechanism -> {
                    throw new IllegalStateException("a leading-order fit makes no all-order predictions");
                });
    }
}
