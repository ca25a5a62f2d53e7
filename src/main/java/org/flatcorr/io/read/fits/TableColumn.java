package org.flatcorr.io.read.fits;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;

/**
 * One column of a FITS binary table.
 *
 * @param offset where it starts in a row
 * @param code its TFORM letter; P or Q for an array in the heap
 * @param elementBytes the size of one value, in the row or in the heap
 */
record TableColumn(int offset, char code, int elementBytes) {
    private static final Pattern FORM = Pattern.compile("(\\d{0,6})([LXBIJKAEDCM]|[PQ][LBIJKAEDCM]).*");
    private static final int MAX_FIELDS = 999;

    /** The columns that have a value in each row, by their names in upper case. */
    static Map<String, TableColumn> all(FitsHeader header) {
        Map<String, TableColumn> columns = new HashMap<>();
        int fields = Limits.checked(header.count("TFIELDS"), MAX_FIELDS, "table columns");
        long offset = 0;
        for (int field = 1; field <= fields; field++) {
            Matcher form = FORM.matcher(header.word("TFORM" + field));
            if (!form.matches()) {
                throw Refusal.damaged("TFORM" + field + " is \"" + header.word("TFORM" + field) + "\"");
            }
            long repeat = form.group(1).isEmpty() ? 1 : Long.parseLong(form.group(1));
            String codes = form.group(2);
            char code = codes.charAt(0);
            if (repeat > 0) {
                columns.put(
                        header.word("TTYPE" + field),
                        new TableColumn((int) offset, code, bytes(codes.charAt(codes.length() - 1))));
            }
            offset += code == 'X' ? (repeat + 7) / 8 : repeat * bytes(code);
        }
        if (offset != header.count("NAXIS1")) {
            throw Refusal.damaged("the columns of its table of tiles do not add up to NAXIS1");
        }
        return columns;
    }

    private static int bytes(char code) {
        return switch (code) {
            case 'I' -> 2;
            case 'J', 'E' -> 4;
            case 'K', 'D', 'C', 'P' -> 8;
            case 'M', 'Q' -> 16;
            default -> 1;
        };
    }

    double number(ByteBuffer row) {
        return switch (code) {
            case 'B' -> row.get(offset) & 0xff;
            case 'I' -> row.getShort(offset);
            case 'J' -> row.getInt(offset);
            case 'K' -> (double) row.getLong(offset);
            case 'E' -> row.getFloat(offset);
            case 'D' -> row.getDouble(offset);
            default -> throw Refusal.damaged("a column of its table of tiles should hold a number");
        };
    }

    /** The number of elements in this row's array. */
    long arrayLength(ByteBuffer row) {
        return descriptor(row, 0);
    }

    /** Where in the heap this row's array starts. */
    long arrayStart(ByteBuffer row) {
        return descriptor(row, 1);
    }

    private long descriptor(ByteBuffer row, int part) {
        return switch (code) {
            case 'P' -> Integer.toUnsignedLong(row.getInt(offset + part * Integer.BYTES));
            case 'Q' -> row.getLong(offset + part * Long.BYTES);
            default -> throw Refusal.damaged("a column of its table of tiles should hold an array");
        };
    }
}
