package org.flatcorr.io.read.frame;

/** What settled a property of a ramp. */
public enum SettledBy {
    OPTION,
    HEADER,
    /** Detected in the ramp's own pixels. */
    PIXELS,
    /** Taken from another ramp of the same size. */
    OTHER_RAMP,
    /** Nothing told, so the usual value was taken. */
    DEFAULT
}
