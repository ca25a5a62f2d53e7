package org.flatcorr.measure.tile;

/** Whether an exposure is a flat, which saw the lamp, or a dark. */
public enum Role {
    FLAT,
    DARK
}
