package org.flatcorr.api;

/**
 * A measured value.
 *
 * @param value NaN in a rejected super-pixel
 * @param error its statistical standard error; NaN where that is not known
 * @param unit as in {@code summary.json}; empty for a pure number
 */
public record Value(double value, double error, String unit) {}
