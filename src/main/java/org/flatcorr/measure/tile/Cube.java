package org.flatcorr.measure.tile;

import java.util.Arrays;
import org.flatcorr.model.time.FrameRange;

/**
 * One exposure of one tile, in the counts of a {@link Digitizer}. Both arrays are indexed by frame number, so their
 * first element is unused. Only the frames that a probe asked for hold anything.
 *
 * @param planes the pixels of each frame, laid out as the {@link Tile} says
 * @param references the reference pixels' level in each frame, up to a constant
 */
public record Cube(short[][] planes, double[] references) {
    /** The number of the last frame. */
    public int frames() {
        return planes.length - 1;
    }

    public short[] plane(int frame) {
        return planes[frame];
    }

    /** How much the reference level changes from one frame to another. */
    public double drift(int from, int to) {
        return references[to] - references[from];
    }

    /** Some frames as a cube of their own, numbered from 1 again. It shares these planes. */
    public Cube slice(FrameRange range) {
        return new Cube(
                Arrays.copyOfRange(planes, range.first() - 1, range.last() + 1),
                Arrays.copyOfRange(references, range.first() - 1, range.last() + 1));
    }
}
