package org.flatcorr.io.read;

import java.util.Optional;
import java.util.OptionalInt;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;

/**
 * What a file says about how its array was read. What it leaves open is detected.
 *
 * @param active the light-sensitive pixels
 * @param detector which detector and which part of it, where a folder is likely to mix several
 * @param mayHaveReferenceOutput whether columns past the square can be a reference output
 */
record Readout(
        Optional<Region> active,
        Optional<Geometry.Axis> fastAxis,
        OptionalInt channels,
        Optional<String> detector,
        boolean mayHaveReferenceOutput) {
    static final Readout UNKNOWN =
            new Readout(Optional.empty(), Optional.empty(), OptionalInt.empty(), Optional.empty(), true);

    static Region inside(int width, int height, int border) {
        return new Region(border, border, width - 2 * border, height - 2 * border);
    }
}
