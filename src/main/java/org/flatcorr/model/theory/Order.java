package org.flatcorr.model.theory;

/** How far the theory is taken: the paper's first-order formulas, or the exact solution. */
public enum Order {
    LEADING,
    ALL_ORDER
}
