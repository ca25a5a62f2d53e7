package org.flatcorr.measure.tile;

import java.util.Arrays;

/**
 * One exposure of one tile, in counts.
 *
 * @param planes by frame, indexed from 0; only those that were asked for hold anything
 * @param reference the reference pixels' level in each frame, up to a constant
 */
public record Cube(short[][] planes, double[] reference) {
    /** The {@code count} frames from index {@code first}, as a cube of their own that shares these planes. */
    Cube slice(int first, int count) {
        return new Cube(
                Arrays.copyOfRange(planes, first, first + count), Arrays.copyOfRange(reference, first, first + count));
    }
}
