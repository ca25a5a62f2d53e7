package org.flatcorr.result;

import java.util.List;
import org.flatcorr.stats.Estimate;

/**
 * One quantity over the detector.
 *
 * @param detector the detector-wide value
 * @param values one per super-pixel, NaN where rejected; empty for a quantity that has no map
 * @param errors one per super-pixel; empty where they are not known
 */
public record Column(Quantity quantity, Estimate detector, double[] values, double[] errors) {
    /** The column of a quantity that is known to be among {@code columns}. */
    public static Column find(List<Column> columns, Quantity quantity) {
        return columns.stream()
                .filter(column -> column.quantity().key().equals(quantity.key()))
                .findFirst()
                .orElseThrow();
    }

    public boolean hasMap() {
        return values.length > 0;
    }

    public boolean hasErrors() {
        return errors.length > 0;
    }
}
