package org.flatcorr.measure.tile;

import java.util.ArrayList;
import java.util.List;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;

/**
 * The grid cut into tiles. A super-pixel of 192 pixels or more on a side is measured in pieces of about 128, which
 * bounds the memory, keeps the work in cache, and lets masks and quantiles follow the illumination.
 *
 * @param tiles band after band, a band being the tiles that share their rows
 * @param perBand the number of tiles in each band
 */
public record Tiling(List<Tile> tiles, int perBand) {
    /**
     * The side that tiles, and by default super-pixels, come close to: that of the super-pixels in Hirata &amp; Choi
     * 2020.
     */
    public static final int SIDE = 128;

    public static Tiling of(Grid grid, Geometry geometry) {
        int across = pieces(grid.region().width() / grid.columns());
        int down = pieces(grid.region().height() / grid.rows());
        List<Tile> tiles = new ArrayList<>();
        for (int band = 0; band < grid.rows() * down; band++) {
            for (int column = 0; column < grid.columns() * across; column++) {
                int superPixel = band / down * grid.columns() + column / across;
                Grid pieces = new Grid(grid.cell(superPixel), across, down);
                tiles.add(new Tile(pieces.cell(band % down * across + column % across), superPixel, geometry));
            }
        }
        return new Tiling(tiles, grid.columns() * across);
    }

    /** The number of parts of about {@link #SIDE} in a length. */
    public static int pieces(int length) {
        return Math.max(1, (length + SIDE / 2) / SIDE);
    }

    /** The largest {@link Tile#size}, which every plane must have. */
    public int largestSize() {
        return tiles.stream().mapToInt(Tile::size).max().orElseThrow();
    }
}
