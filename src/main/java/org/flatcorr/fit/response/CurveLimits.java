package org.flatcorr.fit.response;

import java.util.Optional;

/**
 * What a response curve may be.
 *
 * @param order that of its polynomial; empty for the data to choose
 * @param waves whether it may be more than a polynomial
 */
public record CurveLimits(Optional<Integer> order, boolean waves) {
    /** No limit: the data choose the order, and whether there are waves. */
    public static final CurveLimits NONE = new CurveLimits(Optional.empty(), true);

    /** A polynomial whose order the data choose. */
    public static final CurveLimits POLYNOMIAL = new CurveLimits(Optional.empty(), false);

    public static CurveLimits ofOrder(int order) {
        return new CurveLimits(Optional.of(order), false);
    }
}
