package org.flatcorr.io.read.detect;

import org.flatcorr.io.read.frame.SettledBy;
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
        SettledBy polarity,
        SettledBy border,
        SettledBy channels,
        SettledBy fastAxis,
        SettledBy times) {}
