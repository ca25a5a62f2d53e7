package org.flatcorr.io.result;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.flatcorr.base.Progress;
import org.flatcorr.base.TextFile;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.store.TableWriter;

/**
 * {@code superpixels.csv}: a row for each super-pixel. Its numbers are rounded, so they are read back from the maps.
 */
final class SuperPixelTable {
    static final String ERROR_SUFFIX = "_err";

    private SuperPixelTable() {}

    static void write(Result result, Path file, Progress progress) throws IOException {
        try (TableWriter out = new TableWriter(file)) {
            List<double[]> columns = new ArrayList<>();
            out.text("x,y,status,good_pixels");
            for (Column column : result.columns()) {
                if (column.hasMap()) {
                    out.put(',').field(column.quantity().key());
                    columns.add(column.values());
                }
                if (column.hasErrors()) {
                    out.put(',').field(column.quantity().key() + ERROR_SUFFIX);
                    columns.add(column.errors());
                }
            }
            out.put('\n');
            double[][] numbers = columns.toArray(new double[0][]);
            for (int i = 0; i < result.grid().count(); i++) {
                progress.checkCancelled();
                writeRow(out, result, i, numbers);
            }
        }
    }

    private static void writeRow(TableWriter out, Result result, int index, double[][] numbers) throws IOException {
        SuperPixel superPixel = result.superPixels().get(index);
        out.integer(result.grid().column(index), 0).put(',');
        out.integer(result.grid().row(index), 0).put(',');
        out.field(superPixel.status()).put(',').integer(superPixel.goodPixels(), 0);
        for (double[] column : numbers) {
            out.put(',').number(column[index]);
        }
        out.put('\n');
    }

    /** Each super-pixel's status, in the grid's order even if the rows were sorted in a spreadsheet. */
    static List<SuperPixel> read(Path file, Grid grid) throws IOException {
        Map<Integer, SuperPixel> found = new TreeMap<>();
        try (CSVParser rows = open(file)) {
            for (CSVRecord row : rows) {
                int x = Syntax.parseInteger(row.get("x"), 0, grid.columns() - 1);
                int y = Syntax.parseInteger(row.get("y"), 0, grid.rows() - 1);
                found.put(
                        y * grid.columns() + x,
                        new SuperPixel(row.get("status"), Long.parseLong(row.get("good_pixels"))));
            }
        }
        if (found.size() != grid.count()) {
            throw new IOException("it has " + found.size() + " super-pixels, not " + grid.count());
        }
        return List.copyOf(found.values());
    }

    /** Opens a CSV file whose first row names the columns. */
    static CSVParser open(Path file) throws IOException {
        return CSVFormat.DEFAULT.builder().setHeader().setTrim(true).get().parse(TextFile.open(file));
    }
}
