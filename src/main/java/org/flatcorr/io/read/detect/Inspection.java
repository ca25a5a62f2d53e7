package org.flatcorr.io.read.detect;

import java.util.Optional;
import org.flatcorr.io.read.frame.FlaggedPixels;
import org.flatcorr.io.read.frame.SettledBy;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/**
 * A ramp, and how each thing about it came to be known.
 *
 * @param storedWidth the columns in the file, with any reference output
 * @param firstColumn the stored column at which the array begins
 * @param signal the typical change from the first frame to the last, in stored DN
 * @param guideWindow the stored pixels that are left out because the exposure guided on them
 * @param flagged the stored pixels that the file's own flags rule out
 */
public record Inspection(
        Ramp ramp,
        int storedWidth,
        int firstColumn,
        double signal,
        Optional<Region> guideWindow,
        FlaggedPixels flagged,
        SettledBy polarity,
        SettledBy border,
        SettledBy channels,
        SettledBy fastAxis,
        SettledBy times) {}
