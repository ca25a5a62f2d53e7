package org.flatcorr.plugin.view;

import ij.measure.ResultsTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flatcorr.io.correlation.LagImages;
import org.flatcorr.model.Lag;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/** A result as ImageJ tables. */
public final class Tables {
    static final int PLACES = 5;
    static final String SUPER_PIXELS = "FlatCorr super-pixels";

    private static final String TRUE = "true";

    /** What is left of a true value that sums to zero. */
    private static final double ROUNDING = 1e-9;

    private Tables() {}

    /** Whether a table is one that {@link #summary} or {@link #correlation} made, and not the user's. */
    static boolean isOurs(ResultsTable table) {
        String headings = table.getColumnHeadings();
        return headings.contains("key\tvalue\terror\tunit") || headings.contains("dx\tdy\tmeasured\terror");
    }

    /** A row for each lag, with the columns of {@code correlation.csv}. */
    public static ResultsTable correlation(LagImages images) {
        ResultsTable table = new ResultsTable();
        for (Lag lag : Lag.within(images.radius())) {
            table.incrementCounter();
            table.addValue("dx", lag.dx());
            table.addValue("dy", lag.dy());
            images.layers()
                    .forEach(layer -> table.addValue(
                            layer.quantity().key(), layer.values().at(lag)));
        }
        table.showRowNumbers(false);
        return table;
    }

    /**
     * A row for each quantity of the whole detector.
     *
     * @param truth a simulation's true values, for a column of their own; empty for a real detector
     */
    public static ResultsTable summary(Result result, Map<Quantity, Double> truth) {
        return summary(result, result.columns(), truth);
    }

    static ResultsTable summary(Result result, List<Column> columns, Map<Quantity, Double> truth) {
        ResultsTable table = new ResultsTable();
        for (Column column : columns) {
            table.incrementCounter();
            table.addValue("key", column.quantity().key());
            table.addValue("value", column.detector().value());
            table.addValue("error", column.detector().error());
            table.addValue("unit", column.quantity().unit());
            table.addValue("systematic", column.detector().systematic());
            if (!truth.isEmpty()) {
                double known = truth.getOrDefault(column.quantity(), Double.NaN);
                if (Double.isNaN(known)) {
                    table.addValue(TRUE, "");
                } else {
                    table.addValue(TRUE, Math.abs(known) < ROUNDING ? 0 : known);
                }
            }
            table.addValue("description", Wording.label(result, column.quantity()));
        }
        table.showRowNumbers(false);
        return table;
    }

    /** The true values that a {@link #summary} has, by key, as they are printed. */
    static Map<String, String> truth(ResultsTable summary) {
        Map<String, String> truth = new HashMap<>();
        for (int row = 0; summary.columnExists(TRUE) && row < summary.size(); row++) {
            double value = summary.getValue(TRUE, row);
            if (!Double.isNaN(value)) {
                truth.put(summary.getStringValue("key", row), Wording.printed(new Estimate(value, Double.NaN)));
            }
        }
        return truth;
    }

    /** A row for each super-pixel, with the columns of {@code superpixels.csv}. */
    static ResultsTable superPixels(Result result, List<Column> columns) {
        Grid grid = result.grid();
        ResultsTable table = new ResultsTable(grid.count());
        for (int i = 0; i < grid.count(); i++) {
            table.setValue("x", i, grid.column(i));
            table.setValue("y", i, grid.row(i));
            table.setValue("status", i, result.superPixels().get(i).status());
            table.setValue(
                    "good_pixels", i, (double) result.superPixels().get(i).goodPixels());
        }
        for (Column column : columns) {
            if (column.hasMap()) {
                table.setValues(column.quantity().key(), column.values());
            }
            if (column.hasErrors()) {
                table.setValues(column.quantity().key() + "_err", column.errors());
            }
        }
        table.setPrecision(PLACES);
        return table;
    }
}
