package org.flatcorr.model.theory;

/**
 * How far the theory is taken: to first order in the BFE and the non-linearity, as in the master equation of Hirata
 * &amp; Choi 2020 (eq. 51), or to all orders, by the {@link AllOrderModel}.
 */
public enum Order {
    /** First order in a, β and K′: Hirata &amp; Choi 2020, eq. 51, and the equations that follow from it. */
    LEADING,
    /** The {@link AllOrderModel}. */
    ALL_ORDER
}
