package org.flatcorr.verify.accuracy;

import java.util.List;
import java.util.Optional;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.Frames;
import org.flatcorr.option.OptionValues;
import org.flatcorr.result.Fit;

/**
 * One analysis of the first {@code flats} flats of a scenario. Equal runs are made once.
 *
 * @param frames those of the advanced fit; empty for the ramp fit
 * @param cell the side of a super-pixel
 */
record Run(Scenario scenario, int flats, Optional<Frames> frames, Order order, int cell) {
    static final Frames STANDARD = new Frames(3, 11, 13, 21);
    static final Frames SHORT = new Frames(3, 7, 9, 13);
    static final Frames LONG = new Frames(3, 19, 21, 37);
    static final List<Frames> PAPER_FRAMES = List.of(STANDARD, SHORT, LONG);
    static final int FEW = 3;
    static final int MANY = 10;
    static final int CELL = 128;

    static Run ramp(Scenario scenario, int flats) {
        return new Run(scenario, flats, Optional.empty(), Order.ALL_ORDER, CELL);
    }

    static Run advanced(Scenario scenario, int flats, Frames frames, Order order) {
        return new Run(scenario, flats, Optional.of(frames), order, CELL);
    }

    Run withCell(int side) {
        return new Run(scenario, flats, frames, order, side);
    }

    /** The paper's tests go with its standard frames. */
    private boolean hasTests() {
        return frames.equals(Optional.of(STANDARD)) && scenario != Scenario.CONTROL;
    }

    /** The options for an array of {@code side} pixels. */
    OptionValues values(int side) {
        // The paper's methods take their errors from the scatter between super-pixels, so one is too few.
        int cells = Math.max(2, side / cell);
        OptionValues values = OptionValues.NONE
                .with(AnalysisOptions.MODEL, order)
                .with(AnalysisOptions.GRID, new AnalysisOptions.GridSize(cells, cells));
        if (frames.isEmpty()) {
            return values.with(AnalysisOptions.FIT, Fit.RAMP);
        }
        return values.with(AnalysisOptions.FIT, Fit.ADVANCED)
                .with(AnalysisOptions.FRAMES, frames.get())
                .with(AnalysisOptions.IPNL, scenario == Scenario.NLIPC ? Mechanism.NLIPC : Mechanism.BFE)
                .with(AnalysisOptions.TESTS, hasTests());
    }
}
