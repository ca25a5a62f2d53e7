package org.flatcorr.fit.paper;

import java.util.function.Function;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.result.section.diagnostics.DataAndModel;
import org.flatcorr.result.section.diagnostics.ModelSeries;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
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
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.result.Column;
import org.flatcorr.result.quantity.Quantities;

/**
 * The basic or advanced characterization of Hirata &amp; Choi 2020 (sections 5.1 to 5.3), with Method 1, over all
 * tiles. It selects the tiles and fits their mean ramps, then leaves the second moments to the {@link LeadingFit},
 * which is the paper's, or to the {@link AllOrderFit}.
 */
public final class PaperFit {
    /** With fewer tiles, an error from their scatter is itself uncertain by over 18%. */
    private static final int FEW_TILES = 16;

    /** With fewer pixels, subtracting a tile's own mean lowers a typical α by over 1% of itself. */
    private static final int FEW_PIXELS = 3000;

    /** Subtracting the mean of n pixels lowers C_H by V/n, and so α ≈ C_H/2V by this many percent over n. */
    private static final double ALPHA_LOSS = 50;

    private final List<PaperStatistics> tiles;
    private final PaperSettings settings;
    private final int flats;

    /** The fit of eq. 79, from frame a to frame d. */
    private final TileCurves quadratic;

    /** The non-linearity polynomial, if one was asked for. */
    private final Optional<TileCurves> polynomial;

    /** The tiles that were measured, are lit and unsaturated, and whose curves rise. */
    private final TileSelection rising;

    private PaperFit(List<PaperStatistics> tiles, PaperSettings settings, TileSelection.Layout layout, int flats) {
        this.tiles = tiles;
        this.settings = settings;
        this.flats = flats;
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
                .map(p -> curves(quadratic.selection(), p.range(), p.order(), CurveFitter.Noise.FRAMES));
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
                fit.selection(),
                fit.columns(shot(fit.selection(), fit.gain())),
                fit.gain(),
                fit.state(),
                List.of(),
                slid(fit.selection(), curves, fit.along()));
    }

    private List<ModelSeries> slid(
            TileSelection selection, TileCurves curves, Function<List<FrameInterval>, SlidStatistics> model) {
        return new PaperDiagnostics(tiles, settings, selection).slid(curves.over(selection).pooled(), model);
    }

    private FitOutcome leading(Workers workers) {
        LeadingFit fit = new LeadingFit(tiles, settings, quadratic.over(rising), workers);
        double pixels = meanPixels(fit.selection());
        List<String> warnings = pixels >= FEW_PIXELS
                ? List.of()
                : List.of(Text.format(
                        "The super-pixels have only %.0f pixels. The paper's first-order formulas are then biased: alpha is about"
                                + " %.3f lower, in %%, and noise raises the gain. Use a coarser grid, the all-order model or the ramp fit.",
                        pixels, ALPHA_LOSS / pixels));
        List<ModelSeries> slid =
                settings.advanced().isPresent() ? slid(fit.selection(), quadratic, fit.along(settings)) : List.of();
        return outcome(fit.selection(), fit.columns(), fit.gain(), fit.state(), warnings, slid);
    }

    /** Completes a fit's own columns with the plain statistics and the mean ramp, which every model reports alike. */
    private FitOutcome outcome(
            TileSelection selection, List<Column> fitted, double gain, FittedState state, List<String> warnings, List<ModelSeries> slid) {
        List<Column> columns = new ArrayList<>(fitted);
        columns.addAll(plainStatistics(selection));
        FrameRange read = new FrameRange(settings.firstFrame(), settings.lastFrame());
        double[][] steps = WantedIntervals.steps(tiles, read.first(), read.last());
        FrameRange range = settings.polynomial()
                .map(PaperSettings.Polynomial::range)
                .orElse(new FrameRange(settings.frames().a(), settings.frames().d()));
        int stepsBefore = range.first() - read.first();
        TileCurves shown = polynomial.orElse(quadratic).over(selection);
        if (polynomial.isPresent()) {
            columns.addAll(shown.polynomial(shot(selection, gain)));
            columns.add(selection.column(
                    Quantities.NL_INTERCEPT,
                    t -> -(Arrays.stream(steps[t], 0, stepsBefore).sum() + shown.intercept(t))
                            / shown.of(t).rate()));
        } else {
            columns.add(shown.signalMax());
        }
        List<ModelSeries> series = new ArrayList<>(slid);
        series.add(new PaperDiagnostics(tiles, settings, selection).response(shown, range));
        return new FitOutcome(
                selection,
                columns,
                Optional.empty(),
                List.of(shown.meanRamp(read.first(), pattern(read), steps, stepsBefore), new DataAndModel(series)),
                OptionalInt.of(shown.pooled().order()),
                Stream.concat(warnings.stream(), fewTiles(selection).stream()).toList(),
                state);
    }

    /** The raw gain (eq. 59), the gain corrected for IPC alone, and C_H and C_V (eq. 65). */
    private List<Column> plainStatistics(TileSelection selection) {
        List<LeadingOrder> equations =
                tiles.stream().map(tile -> new LeadingOrder(tile, settings)).toList();
        double[] ipcGain = new double[tiles.size()];
        Arrays.stream(selection.good())
                .forEach(t -> ipcGain[t] = equations.get(t).ipcGain());
        return List.of(
                selection.column(Quantities.GAIN_RAW, t -> equations.get(t).rawGain()),
                selection.column(Quantities.GAIN_IPC, t -> ipcGain[t]),
                selection.column(
                        Quantities.CORR_H, t -> equations.get(t).neighbours().horizontal()),
                selection.column(
                        Quantities.CORR_V, t -> equations.get(t).neighbours().vertical()));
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

    /** The variance in DN² per frame time of a tile's median ramp, which is π/2 times that of its mean. */
    private double shot(TileSelection selection, double gain) {
        return Math.PI / 2 * quadratic.over(selection).pooled().rate() / (gain * meanPixels(selection) * flats);
    }

    private double meanPixels(TileSelection selection) {
        return selection.mean(selection.good(), t -> tiles.get(t).usable());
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
