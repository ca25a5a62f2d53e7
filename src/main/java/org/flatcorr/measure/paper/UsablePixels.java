package org.flatcorr.measure.paper;

import org.flatcorr.measure.tile.Tile;

/**
 * The pixels of a tile that the estimators use. It holds for as long as the mask is not changed.
 *
 * @param mask a plane that is −1 at those pixels and 0 elsewhere
 * @param count how many they are
 * @param sample the places in the plane of a few of them, spread over the tile
 */
public record UsablePixels(Tile tile, short[] mask, int count, int[] sample) {
    /** The sample only says where to centre a histogram, and how wide to make it at first. So it can be small. */
    private static final int SAMPLE = 11;

    /** For a mask of {@code count} pixels, which must be at least one. */
    public static UsablePixels of(Tile tile, short[] mask, int count) {
        return new UsablePixels(tile, mask, count, tile.sample(mask, SAMPLE));
    }
}
