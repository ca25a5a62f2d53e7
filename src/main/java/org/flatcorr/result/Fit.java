package org.flatcorr.result;

/** The three fits. A result stores which one made it. */
public enum Fit {
    BASIC,
    ADVANCED,
    RAMP
}
