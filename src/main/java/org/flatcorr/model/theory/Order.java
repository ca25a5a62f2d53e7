package org.flatcorr.model.theory;

/** How far the theory is taken: the paper's first-order formulas, or the exact solution. */
public enum Order {
    /** First order in a, β and K′: Hirata &amp; Choi 2020, eq. 51, and the equations that follow from it. */
    LEADING,
    /** The {@link AllOrderModel}. */
    ALL_ORDER
}
