package org.flatcorr.measure.tile;

/**
 * One measurement in a {@link Pass}. It says which frames it wants, takes each tile's exposures one by one, and
 * finishes the tile. It keeps its own findings, by tile, for its owner to fetch after the pass.
 *
 * <p>A tile's findings must depend on nothing but its pixels, or its panel's. Then neither the threads nor the heap can change them.
 */
public interface Probe {
    /** The frames wanted of one flat or dark, counted from 0 in its list. None skips the exposure. */
    int[] frames(Role role, int exposure);

    /**
     * Whether the cubes of all flats must stay valid until the last flat was taken, and likewise for the darks. That
     * costs memory in proportion to their number. Otherwise a cube is valid only while it is being taken.
     */
    default boolean keepsCubes() {
        return false;
    }

    /**
     * Whether it takes a whole {@link Panel} as one tile. Its gauges then start on the panel's index and area, and its
     * planes have the {@link Tiling#largestPanelSize}.
     */
    default boolean takesPanels() {
        return false;
    }

    /** The memory of one {@link Gauge}, in 16-bit planes of a tile. */
    int planesPerTile();

    Gauge newGauge();

    /**
     * What a probe holds of one tile while the exposures stream past. It is used for one tile after another, by one
     * thread at a time. {@code worker} picks that thread's scratch space.
     */
    interface Gauge {
        /** Starts on the tile that has this index in the tiling. */
        void start(int index, Tile tile);

        /** Takes an exposure of which frames were wanted: the flats in order, then the darks. */
        void take(Role role, int exposure, Cube cube, int worker);

        /** Hands the tile's findings to the probe. */
        void finish(int worker);
    }
}
