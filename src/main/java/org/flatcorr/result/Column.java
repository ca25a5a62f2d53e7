package org.flatcorr.result;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/**
 * One quantity over the detector.
 *
 * @param detector the detector-wide value
 * @param values one per super-pixel, NaN where rejected; empty for a quantity that has no map
 * @param errors one per super-pixel; empty where they are not known
 */
public record Column(Quantity quantity, Estimate detector, double[] values, double[] errors) {
    public static Optional<Column> find(List<Column> columns, Quantity quantity) {
        for (Column column : columns) {
            if (column.quantity.key().equals(quantity.key())) {
                return Optional.of(column);
            }
        }
        return Optional.empty();
    }

    /** The columns in the order of {@link Quantities#ALL}. */
    public static List<Column> sorted(List<Column> columns) {
        return columns.stream()
                .sorted(Comparator.comparingInt(column -> Quantities.ALL.indexOf(column.quantity())))
                .toList();
    }

    /** This column with x and y exchanged in its quantity. The map stays as it is. */
    public Column transposed() {
        return new Column(Quantities.transposed(quantity), detector, values, errors);
    }

    /** A quantity that has a value for the whole detector alone. */
    public static Column withoutMap(Quantity quantity, Estimate detector) {
        return new Column(quantity, detector, new double[0], new double[0]);
    }

    /** This column with a systematic error on its detector-wide value. */
    public Column withSystematic(double systematic) {
        return new Column(quantity, detector.withSystematic(systematic), values, errors);
    }

    public boolean hasMap() {
        return values.length > 0;
    }

    public boolean hasErrors() {
        return errors.length > 0;
    }
}
