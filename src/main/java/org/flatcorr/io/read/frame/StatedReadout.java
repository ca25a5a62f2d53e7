package org.flatcorr.io.read.frame;

import java.util.Optional;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;

/**
 * What a file says about how its array was read. What it leaves open is detected.
 *
 * @param border the width of a border of reference pixels all round
 * @param window the detector's light-sensitive pixels, in the coordinates of a subarray that holds some of them
 * @param detector which detector and which part of it, where a folder is likely to mix several
 */
public record StatedReadout(
        Optional<Integer> border,
        Optional<Region> window,
        Optional<Geometry.Axis> fastAxis,
        Optional<Integer> channels,
        Optional<String> detector) {
    /** The reference border of every HxRG array but that of WFC3. */
    public static final int USUAL_BORDER = 4;

    static final StatedReadout UNKNOWN =
            new StatedReadout(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

    public static Region inside(int width, int height, int border) {
        return new Region(border, border, width - 2 * border, height - 2 * border);
    }

    /** The detector that a subarray is cut from, in the subarray's coordinates. */
    public Optional<Region> wholeDetector() {
        return window.map(lit -> new Region(
                lit.x() - USUAL_BORDER,
                lit.y() - USUAL_BORDER,
                lit.width() + 2 * USUAL_BORDER,
                lit.height() + 2 * USUAL_BORDER));
    }

    /** The light-sensitive pixels of an array of this size. */
    public Optional<Region> active(int width, int height) {
        return border.isPresent() ? Optional.of(inside(width, height, border.get())) : window;
    }
}
