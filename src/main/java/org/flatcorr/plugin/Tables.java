package org.flatcorr.plugin;

import ij.measure.ResultsTable;
import org.flatcorr.analysis.Result;
import org.flatcorr.fit.Column;
import org.flatcorr.ramp.Grid;

/** A result as ImageJ tables. */
final class Tables {
    /** Headings that tell our Results table from the user's. */
    static final String MARK = "key\tvalue\terror\tunit";

    static final int PLACES = 5;

    private Tables() {}

    /** A row for each quantity of the whole detector. */
    static ResultsTable summary(Result result) {
        ResultsTable table = new ResultsTable();
        for (Column column : result.columns()) {
            table.incrementCounter();
            table.addValue("key", column.quantity().key());
            table.addValue("value", column.detector().value());
            table.addValue("error", column.detector().error());
            table.addValue("unit", column.quantity().unit());
            table.addValue("description", column.quantity().description());
        }
        table.showRowNumbers(false);
        return table;
    }

    /** A row for each super-pixel, with the columns of {@code superpixels.csv}. */
    static ResultsTable superPixels(Result result) {
        Grid grid = result.grid();
        ResultsTable table = new ResultsTable(grid.count());
        for (int i = 0; i < grid.count(); i++) {
            table.setValue("x", i, grid.column(i));
            table.setValue("y", i, grid.row(i));
            table.setValue("status", i, result.superPixels().get(i).status());
            table.setValue(
                    "good_pixels", i, (double) result.superPixels().get(i).goodPixels());
        }
        for (Column column : result.columns()) {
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
