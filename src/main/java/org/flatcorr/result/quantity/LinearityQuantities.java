package org.flatcorr.result.quantity;

import java.util.List;

/** What {@code linearity} reports. */
public final class LinearityQuantities {
    /** In the order of the tables. */
    public static final List<Quantity> ALL = List.of();

    /** Those that a report opens with, and whose maps come first. */
    public static final List<Quantity> HEADLINE = List.of();

    private LinearityQuantities() {}
}
