package org.flatcorr.fit.paper;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.FitOutcome;
import org.flatcorr.fit.mechanism.SlopeFit;
import org.flatcorr.fit.mechanism.SlopeSettings;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.paper.NoiseFreeTile;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Column;
import org.flatcorr.result.quantity.Quantity;

/** One of the paper's fits, and its three tests, run on noise-free statistics. */
public record NoiseFreeFit(FitOutcome outcome, SlopeFit.Findings tests) {
    /** Frame 1 is read at the reset, so a time is one less than its frame's number. */
    public static final ReadPattern TIMES = ReadPattern.even(40).sinceReset(1);

    /** The paper's frames. */
    public static final Frames FRAMES = new Frames(3, 11, 13, 21);

    /** Enough cycles for the first-order fit to converge fully. The paper's 3 leave about 10⁻⁵. */
    private static final int CYCLES = 12;

    private static final int TILES = 2;

    /** A detector that is alike in no two directions, with a kernel from this mechanism alone. */
    public static Detector lopsided(Mechanism mechanism, double alphaD) {
        Kernel a = Kernel.ofRows(
                new double[] {0.02, 0.3, 0.1}, new double[] {0.15, -1.4, 0.55}, new double[] {0, 0.2, 0.08});
        return new Detector(
                1.8,
                1700,
                new Ipc(0.021, 0.014, alphaD),
                mechanism == Mechanism.NLIPC
                        ? new Ipc(0.16, 0.11, 0.02).coupling().times(Detector.PPM)
                        : Kernel.ZERO,
                mechanism == Mechanism.BFE ? a.times(Detector.PPM) : Kernel.ZERO,
                0,
                List.of(0.7 * Detector.PPM));
    }

    public static PaperSettings basic(Frames frames) {
        return new PaperSettings(TIMES, 1, frames, NoiseFreeTile.ESTIMATORS, Optional.empty(), Optional.empty());
    }

    /** With the paper's μ′ = 1 and μ = 3. */
    public static PaperSettings advanced(Frames frames, Order order, Mechanism mechanism) {
        return new PaperSettings(
                TIMES,
                1,
                frames,
                NoiseFreeTile.ESTIMATORS,
                Optional.of(new PaperSettings.Advanced(order, mechanism, 1, 3, CYCLES, false)),
                Optional.empty());
    }

    /** Fits tiles of this many pixels. The tests have the paper's frames, and the fit's model. */
    public static NoiseFreeFit of(NoiseFreeTile theory, PaperSettings settings, int pixels) {
        SlopeSettings slopes = new SlopeSettings(
                TIMES,
                settings.advanced().map(PaperSettings.Advanced::order).orElse(Order.LEADING),
                new Frames(1, 3, 5, 18),
                new Frames(1, 3, 5, 18),
                new Frames(1, 2, 3, 18),
                NoiseFreeTile.ESTIMATORS.quantile());
        List<PaperStatistics> tiles = Collections.nCopies(
                TILES, theory.statistics(settings.needs().plus(slopes.needs()), settings.frames(), pixels));
        Geometry geometry = Geometry.of(TILES * Tiling.SIDE, Tiling.SIDE, 0, Geometry.Axis.X, 1);
        TileSelection.Layout layout = new TileSelection.Layout(
                Tiling.of(new Grid(geometry.whole(), TILES, 1), geometry).tiles(),
                new long[] {pixels, pixels},
                1,
                List.of());
        try (Workers workers = new Workers(1, Progress.SILENT)) {
            FitOutcome outcome = PaperFit.run(tiles, settings, 2, layout, workers);
            return new NoiseFreeFit(outcome, SlopeFit.run(tiles, slopes, outcome));
        }
    }

    /** The detector-wide value, from the fit or from the tests. */
    public double value(Quantity quantity) {
        return Column.find(outcome.columns(), quantity)
                .or(() -> Column.find(tests.columns(), quantity))
                .orElseThrow()
                .detector()
                .value();
    }
}
