package org.flatcorr.simulate.settings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.simulate.text.ListSyntax;

/**
 * Single-pixel resets in place of flats: in the dark, just after the first read, a grid of pixels is reset to another
 * voltage.
 *
 * @param x0 with {@code y0}, one pixel of the grid, in the array's coordinates
 * @param signals the charge by which those pixels step in each flat, in e
 */
public record ResetGrid(int periodX, int periodY, int x0, int y0, List<Double> signals) {
    public static final Option<List<Integer>> GRID = Option.of(
            "reset-grid",
            ListSyntax.of("PERIOD_X,PERIOD_Y[,X0,Y0]", Syntax.integer(0, 100_000)),
            "Makes the flats single-pixel resets: unlit exposures, of 2 frames by default, in which the pixels at"
                    + " (X0 + i PERIOD_X, Y0 + j PERIOD_Y) step after the first read.");
    public static final Option<List<Double>> SIGNAL = Option.of(
            "reset-signal",
            ListSyntax.of("E,...", Syntax.real(-1e6, 1e6)),
            "The step of the pixels of reset-grid, in e. Each value gets its own flats, as a lamp level does. Default: 40000.");

    /** The frames of each exposure, unless others are asked for. */
    static final int FRAMES = 2;

    private static final double DEFAULT_SIGNAL = 40_000;

    /** Empty for ordinary flats. */
    public static Optional<ResetGrid> of(OptionValues values, Schedule schedule) {
        LabOptions.checkNeeds(values, GRID, List.of(SIGNAL));
        if (!values.has(GRID)) {
            return Optional.empty();
        }
        for (Option<?> ofLight : List.of(
                SimulationOptions.LEVELS, LabOptions.LAMP_DRIFT, LabOptions.COUNT_RATE, VisibleLight.QUANTUM_YIELD)) {
            if (values.has(ofLight)) {
                throw new OptionException(
                        ofLight,
                        "Option " + ofLight.name()
                                + " describes the light, but with reset-grid there is none. Give only one.");
            }
        }
        List<Integer> grid = values.get(GRID);
        if ((grid.size() != 2 && grid.size() != 4) || grid.get(0) < 1 || grid.get(1) < 1) {
            throw new OptionException(
                    GRID,
                    "Option reset-grid takes two periods of 1 pixel or more, and then perhaps one pixel's x and y.");
        }
        List<Double> ofFlats = new ArrayList<>();
        for (int i = 0; i < schedule.levels().size(); i++) {
            ofFlats.addAll(Collections.nCopies(
                    schedule.levels().get(i).flats(), levels(values).get(i)));
        }
        boolean placed = grid.size() == 4;
        return Optional.of(new ResetGrid(
                grid.get(0), grid.get(1), placed ? grid.get(2) : 0, placed ? grid.get(3) : 0, List.copyOf(ofFlats)));
    }

    /** The step of each group of flats, in e. */
    static List<Double> levels(OptionValues values) {
        return values.find(SIGNAL).orElse(List.of(DEFAULT_SIGNAL));
    }

    /** The step in one exposure, in e; 0 in a dark. */
    public double signal(Exposure exposure) {
        return exposure.isFlat() ? signals.get(exposure.number() - 1) : 0;
    }
}
