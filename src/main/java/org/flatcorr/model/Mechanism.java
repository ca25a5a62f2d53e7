package org.flatcorr.model;

/** What the inter-pixel non-linearity is put down to: the three hypotheses of Hirata &amp; Choi 2020, section 5.3. */
public enum Mechanism {
    /** Nothing: the kernel is taken to leave the other statistics alone. */
    NONE,
    /** The brighter-fatter effect: collected charge moves the pixels' boundaries (eq. 1). */
    BFE,
    /** Non-linear IPC: the coupling changes with the charge (eqs. 10–11). */
    NLIPC
}
