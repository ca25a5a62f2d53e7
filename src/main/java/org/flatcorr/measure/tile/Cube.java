package org.flatcorr.measure.tile;

import org.flatcorr.model.time.FrameRange;

/**
 * One exposure of one tile or {@link Panel}, in the counts of a {@link Digitizer}. Arrays of frames are indexed by
 * frame number, so their first element is unused. Only the frames that a probe asked for hold anything.
 *
 * @param planes the pixels of each frame, laid out as the {@link Tile} says
 * @param referencesByTile for each tile in the planes, the reference pixels' level in each frame, up to a constant
 */
public record Cube(short[][] planes, double[][] referencesByTile) {
    /** The cube of a single tile. */
    public Cube(short[][] planes, double[] references) {
        this(planes, new double[][] {references});
    }

    /** The number of the last frame. */
    public int frames() {
        return planes.length - 1;
    }

    public short[] plane(int frame) {
        return planes[frame];
    }

    /** The reference level of a single tile, by frame. */
    public double[] references() {
        return referencesByTile[0];
    }

    /** How much the reference level of a single tile changes from one frame to another. */
    public double drift(int from, int to) {
        return drift(0, from, to);
    }

    /** The same for one tile of a panel. */
    public double drift(int tile, int from, int to) {
        return referencesByTile[tile][to] - referencesByTile[tile][from];
    }

    /** A range of frames as a cube of its own, numbered from 1 again. It shares these planes. */
    public Cube slice(FrameRange range) {
        return pick(range.frames());
    }

    /** The same for any frames. */
    public Cube pick(int[] frames) {
        Cube picked = new Cube(new short[frames.length + 1][], new double[referencesByTile.length][frames.length + 1]);
        for (int k = 0; k < frames.length; k++) {
            picked.planes[k + 1] = planes[frames[k]];
            for (int tile = 0; tile < referencesByTile.length; tile++) {
                picked.referencesByTile[tile][k + 1] = referencesByTile[tile][frames[k]];
            }
        }
        return picked;
    }

    /** Whether a frame was asked for. */
    public boolean has(int frame) {
        return frame < planes.length && planes[frame] != null;
    }
}
