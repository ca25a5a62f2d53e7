package org.flatcorr.result.quantity;

/**
 * Something that is measured. {@link Quantities} declares each one.
 *
 * @param key its name in files, tables and macros
 * @param unit as printed; empty for a pure number
 * @param partner the key of what it becomes when x and y are exchanged, as {@code alpha_h} becomes {@code alpha_v}
 */
public record Quantity(String key, String unit, String description, String partner) {
    /** A quantity that has no direction. */
    public Quantity(String key, String unit, String description) {
        this(key, unit, description, key);
    }
}
