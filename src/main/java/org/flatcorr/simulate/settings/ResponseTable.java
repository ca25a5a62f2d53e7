package org.flatcorr.simulate.settings;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.flatcorr.base.Text;
import org.flatcorr.option.Syntax;
import org.flatcorr.simulate.numeric.CubicSpline;

/** A response curve: the measured DN above the pedestal against the DN of a linear detector, from 0 up. */
public final class ResponseTable {
    /**
     * One row of a table.
     *
     * @param place where the user finds it, such as {@code line 3}
     */
    record ResponseRow(String place, double linear, double measured) {
        static ResponseRow parse(String place, String linear, String measured) {
            return new ResponseRow(place, number(place, "linear", linear), number(place, "measured", measured));
        }
    }

    /** The rows as {@code linear:measured}, between commas. */
    static final Syntax<ResponseTable> SYNTAX = Syntax.of("L:M,...", ResponseTable::parse, ResponseTable::print);

    /** Enough for a row at each DN, and few enough for a truth.json that can be read back. */
    private static final int MAX_ROWS = 70_000;

    private static final double MAX_DN = 1e7;

    /** A first slope further from 1 than this factor means that a column is not in DN. */
    private static final double MAX_FIRST_SLOPE = 1.5;

    /** A spline's slope may fall this far below zero by rounding, where a curve levels off. */
    private static final double SLOPE_ROUNDING = 1e-6;

    private final List<ResponseRow> rows;
    private final CubicSpline spline;

    /** Throws an {@link IllegalArgumentException} that names the row, unless the curve rises from 0,0. */
    ResponseTable(List<ResponseRow> given) {
        if (given.size() > MAX_ROWS) {
            throw new IllegalArgumentException(
                    "it has " + given.size() + " rows, and at most " + MAX_ROWS + " are read");
        }
        rows = risingPart(given);
        spline = new CubicSpline(
                rows.stream().mapToDouble(ResponseRow::linear).toArray(),
                rows.stream().mapToDouble(ResponseRow::measured).toArray());
        for (int i = 0; i < rows.size() - 1; i++) {
            if (!(spline.leastSlope(i) > -SLOPE_ROUNDING)) {
                throw new IllegalArgumentException("a smooth curve through the rows would fall between "
                        + rows.get(i).place() + " and " + rows.get(i + 1).place()
                        + "; smooth the table there, or end it before the sharp bend");
            }
        }
        double slope = spline.point(0).slope();
        if (slope > MAX_FIRST_SLOPE || slope < 1 / MAX_FIRST_SLOPE) {
            throw new IllegalArgumentException(Text.format(
                    "up to %s the slope is %.3g, but with both columns in DN it starts near 1",
                    rows.get(1).place(), slope));
        }
    }

    /** Measured DN against linear DN, from 0 to {@link #end}. */
    public CubicSpline spline() {
        return spline;
    }

    /** The linear DN at which the curve stops rising. */
    public double end() {
        return rows.get(rows.size() - 1).linear();
    }

    /** The rows without a saturated plateau at the end, at whose corner a spline would ring. */
    private static List<ResponseRow> risingPart(List<ResponseRow> rows) {
        int count = rows.size();
        while (count > 1
                && rows.get(count - 1).measured() == rows.get(count - 2).measured()) {
            count--;
        }
        if (count < 2) {
            throw new IllegalArgumentException("a curve needs at least two rows that rise");
        }
        if (rows.get(0).linear() != 0 || rows.get(0).measured() != 0) {
            throw new IllegalArgumentException("at " + rows.get(0).place()
                    + ", the first row is not 0,0; count both columns from the pedestal, and start there");
        }
        for (int i = 1; i < rows.size(); i++) {
            ResponseRow row = rows.get(i);
            checkRise(row, "linear", rows.get(i - 1).linear(), row.linear());
            if (i < count) {
                checkRise(row, "measured", rows.get(i - 1).measured(), row.measured());
            }
        }
        return List.copyOf(rows.subList(0, count));
    }

    private static void checkRise(ResponseRow row, String column, double before, double value) {
        if (value <= before) {
            throw new IllegalArgumentException("at " + row.place() + ", the " + column + " DN go from "
                    + Text.number(before) + " to " + Text.number(value) + ", but they must rise from row to row");
        }
    }

    private static double number(String place, String column, String text) {
        try {
            return Syntax.parseReal(text.strip(), -MAX_DN, MAX_DN);
        } catch (IllegalArgumentException e) {
            String shown = text.substring(0, Math.min(40, text.length()));
            throw new IllegalArgumentException(
                    "at " + place + ", the " + column + " DN are \"" + shown + "\": " + e.getMessage(), e);
        }
    }

    private static ResponseTable parse(String text) {
        List<ResponseRow> rows = new ArrayList<>();
        for (String point : text.split(",", -1)) {
            String[] parts = point.split(":", 2);
            rows.add(ResponseRow.parse("point " + (rows.size() + 1), parts[0], parts.length > 1 ? parts[1] : ""));
        }
        return new ResponseTable(rows);
    }

    private String print() {
        return rows.stream()
                .map(row -> Text.number(row.linear()) + ":" + Text.number(row.measured()))
                .collect(Collectors.joining(","));
    }
}
