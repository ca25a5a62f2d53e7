package org.flatcorr.model;

/** What the inter-pixel non-linearity is put down to: the paper's three hypotheses. */
public enum Mechanism {
    NONE,
    BFE,
    NLIPC
}
