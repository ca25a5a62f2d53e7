package org.flatcorr.ramp;

/** Which way the stored values move as charge collects. */
public enum Polarity {
    ASCENDING,
    DESCENDING
}
