package org.flatcorr.measure.tile;

/** Whether an exposure saw the lamp. */
public enum Role {
    FLAT,
    DARK
}
