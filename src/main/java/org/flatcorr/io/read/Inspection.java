package org.flatcorr.io.read;

import org.flatcorr.ramp.Ramp;

/**
 * A ramp, and how each thing about it came to be known.
 *
 * @param storedWidth the columns in the file, with any reference output
 * @param firstColumn the stored column at which the array begins
 * @param signal the typical change from the first frame to the last, in stored DN
 */
public record Inspection(
        Ramp ramp,
        int storedWidth,
        int firstColumn,
        double signal,
        Basis polarity,
        Basis border,
        Basis channels,
        Basis fastAxis,
        Basis times) {}
