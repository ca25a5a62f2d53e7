package org.flatcorr.result;

/**
 * Something that is measured. {@link Quantities} declares each one.
 *
 * @param key its name in files, tables and macros
 * @param unit as printed; empty for a pure number
 */
public record Quantity(String key, String unit, String description) {}
