package org.flatcorr.fit.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.FitOutcome;
import org.flatcorr.fit.FittedState;
import org.flatcorr.fit.curve.CurveFitter;
import org.flatcorr.fit.curve.TileCurves;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.measure.paper.WantedIntervals;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.model.Detector;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.result.Column;
import org.flatcorr.result.Quantities;
import org.flatcorr.result.Quantity;
import org.flatcorr.stats.Vectors;

/** The paper's basic or advanced characterization, with Method 1, over all tiles. */
public final class PaperFit {
    /** With fewer tiles, an error from their scatter is itself uncertain by over 18%. */
    private static final int FEW_TILES = 16;

    /** With fewer pixels, subtracting a tile's own mean lowers a typical α by over 1% of itself. */
    private static final int FEW_PIXELS = 3000;

    private final List<PaperStatistics> tiles;
    private final PaperSettings settings;
    private final TileSelection rising;
    private final int flats;
    private final LeadingOrder[] equations;
    private final TileCurves quadratic;
    private final Optional<TileCurves> polynomial;

    private PaperFit(List<PaperStatistics> tiles, PaperSettings settings, TileSelection.Layout layout, int flats) {
        this.tiles = tiles;
        this.settings = settings;

        this.flats = flats;
        equations = new LeadingOrder[tiles.size()];
        for (int tile = 0; tile < tiles.size(); tile++) {

            equations[tile] = new LeadingOrder(tiles.get(tile), settings);
        }
        FrameRange range =
                new FrameRange(settings.frames().a(), settings.frames().d());
        TileSelection measured = TileSelection.of(
                layout,
                tile -> tiles.get(tile).usable(),
                tile -> tiles.get(tile).rejection());
        TileSelection lit =
                TileCurves.lit(measured, pattern(range), WantedIntervals.steps(tiles, range.first(), range.last()));
        quadratic = curves(lit, range, 2, CurveFitter.Noise.STEPS);
        polynomial = settings.polynomial()
                .map(p -> curves(quadratic.selection(), p.range(), p.order(), CurveFitter.Noise.LEVELS));
        rising = polynomial.orElse(quadratic).selection();
    }

    /** Fits the tiles, measured on this many {@code flats}. */
    public static FitOutcome run(
            List<PaperStatistics> tiles,
            PaperSettings settings,
            int flats,
            TileSelection.Layout layout,
            Workers workers) {
        PaperFit fit = new PaperFit(tiles, settings, layout, flats);
        return settings.advanced().filter(a -> a.order() == Order.ALL_ORDER).isPresent()
                ? fit.allOrder(workers)
                : fit.leading(workers);
    }

    private FitOutcome allOrder(Workers workers) {
        TileCurves curves = settings.advanced().orElseThrow().usePolynomial() ? polynomial.orElseThrow() : quadratic;
        AllOrderFit fit = new AllOrderFit(tiles, settings, curves.over(rising), workers);
        return outcome(
                fit.selection(), fit.columns(shot(fit.selection(), fit.gain())), fit.gain(), fit.basis(), List.of());
    }

    private FitOutcome leading(Workers workers) {
        LeadingOrder.Solution[] solved = new LeadingOrder.Solution[tiles.size()];
        double[][] kernels = new double[tiles.size()][];
        int[] good = rising.good();
        Optional<List<FrameInterval>> slid = settings.advanced().map(a -> settings.slid(a.mu()));
        workers.forEach(good.length, (i, worker) -> {
            int tile = good[i];
            solved[tile] = settings.advanced()
                    .map(a -> SlidStatistics.of(tiles.get(tile), slid.orElseThrow(), a.muPrime()))
                    .map(statistics -> equations[tile].advanced(statistics, quadratic.of(tile)))
                    .orElseGet(equations[tile]::basic);
            DoubleStream.Builder values = DoubleStream.builder();
            Quantities.IPNL.forEach(equations[tile].kernel(solved[tile]), (quantity, value) -> values.add(value));
            kernels[tile] = values.build().toArray();
        });
        TileSelection selection =
                rising.without(Rejection.NO_SOLUTION, t -> !solved[t].isPhysical() || !Vectors.allFinite(kernels[t]));
        List<Column> columns = new ArrayList<>(List.of(
                selection.column(Quantities.GAIN, t -> solved[t].gain()),
                selection.column(Quantities.CHARGE_PER_FRAME, t -> solved[t].charge()),
                selection.column(Quantities.ALPHA, t -> solved[t].ipc().mean() / Detector.PERCENT),
                selection.column(Quantities.ALPHA_H, t -> solved[t].ipc().horizontal() / Detector.PERCENT),
                selection.column(Quantities.ALPHA_V, t -> solved[t].ipc().vertical() / Detector.PERCENT),
                selection.column(Quantities.BETA, t -> solved[t].beta() / Detector.PPM)));
        if (settings.advanced().isPresent()) {
            columns.add(
                    selection.column(Quantities.ALPHA_D, t -> solved[t].ipc().diagonal() / Detector.PERCENT));
        }
        List<Quantity> kernel = Quantities.IPNL.all();
        for (int i = 0; i < kernel.size(); i++) {
            int q = i;
            columns.add(selection.column(kernel.get(q), t -> kernels[t][q]));
        }
        FittedState basis = new FittedState(
                t -> new FittedState.Local(
                        solved[t].gain(),
                        solved[t].charge(),
                        solved[t].beta(),
                        solved[t].ipc().mean()),
                quadratic.over(selection).pooled(),
                mechanism -> {
                    throw new IllegalStateException("a leading-order fit makes no all-order predictions");
                });
        double pixels = selection.mean(selection.good(), t -> tiles.get(t).usable());
        List<String> warnings = pixels >= FEW_PIXELS
                ? List.of()
                : List.of(Text.format(
                        "The super-pixels have only %.0f pixels. The paper's first-order formulas are then biased: alpha is about"
                                + " %.3f lower, in %%, and noise raises the gain. Use a coarser grid, the all-order model or the ramp fit.",
                        pixels, 50 / pixels));
        return outcome(selection, columns, columns.get(0).detector().value(), basis, warnings);
    }

    private FitOutcome outcome(
            TileSelection selection, List<Column> fitted, double gain, FittedState basis, List<String> warnings) {
        List<Column> columns = new ArrayList<>(fitted);
        double[] ipcGain = new double[tiles.size()];
        Arrays.stream(selection.good()).forEach(t -> ipcGain[t] = equations[t].ipcGain());
        columns.add(selection.column(Quantities.GAIN_RAW, t -> equations[t].rawGain()));
        columns.add(selection.column(Quantities.GAIN_IPC, t -> ipcGain[t]));
        columns.add(selection.column(
                Quantities.CORR_H, t -> equations[t].neighbours().horizontal()));
        columns.add(selection.column(
                Quantities.CORR_V, t -> equations[t].neighbours().vertical()));
        double[][] steps = WantedIntervals.steps(tiles, 1, settings.lastFrame());
        int skipped = settings.polynomial()
                        .map(p -> p.range().first())
                        .orElse(settings.frames().a())
                - 1;
        TileCurves shown = polynomial.orElse(quadratic).over(selection);
        if (polynomial.isPresent()) {
            columns.addAll(shown.polynomial(shot(selection, gain)));
            columns.add(selection.column(
                    Quantities.NL_INTERCEPT,
                    t -> -(Arrays.stream(steps[t], 0, skipped).sum() + shown.intercept(t))
                            / shown.of(t).level()));
        } else {
            columns.add(shown.signalMax());
        }
        return new FitOutcome(
                selection,
                columns,
                Optional.empty(),
                List.of(shown.meanRamp(1, pattern(new FrameRange(1, settings.lastFrame())), steps, skipped)),
                shown.pooled().order(),
                Stream.concat(warnings.stream(), fewTiles(selection).stream()).toList(),
                basis);
    }

    /** The warning that errors from the scatter between tiles are rough, if they are. */
    public static Optional<String> fewTiles(TileSelection selection) {
        int count = selection.good().length;
        return count >= FEW_TILES
                ? Optional.empty()
                : Optional.of(
                        "The errors of the paper's methods come from the scatter between parts of the detector, and "
                                + (count == 1
                                        ? "with a single part there are none"
                                        : "with only " + count + " they are rough")
                                + ". Use a finer grid.");
    }

    /** The variance per frame time of a tile's median ramp, which is π/2 times that of its mean. */
    private double shot(TileSelection selection, double gain) {
        double pixels = selection.mean(selection.good(), t -> tiles.get(t).usable());
        return Math.PI / 2 * quadratic.over(selection).pooled().level() / (gain * pixels * flats);
    }

    private TileCurves curves(TileSelection selection, FrameRange range, int order, CurveFitter.Noise weights) {
        return TileCurves.fit(
                selection,
                new CurveFitter(pattern(range), order, weights),
                WantedIntervals.steps(tiles, range.first(), range.last()));
    }

    private ReadPattern pattern(FrameRange range) {
        return settings.sinceReset().slice(range);
    }
}
