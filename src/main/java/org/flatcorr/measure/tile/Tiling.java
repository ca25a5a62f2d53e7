package org.flatcorr.measure.tile;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;

/**
 * The grid cut into tiles. A super-pixel of 192 pixels or more on a side is measured in pieces of about 128, which
 * bounds the memory, keeps the work in cache, and lets masks and quantiles follow the illumination.
 *
 * <p>The tiles of a fine grid are joined into {@link Panel}s of about that size. If the grid divides the default one,
 * the panels are the default tiles.
 *
 * @param tiles band after band, a band being those that share their rows
 * @param perBand the number of tiles in each band
 * @param panels band after band likewise
 * @param panelsPerBand the number of panels in each of their bands
 */
public record Tiling(List<Tile> tiles, int perBand, List<Panel> panels, int panelsPerBand) {
    /**
     * The side that tiles, and by default super-pixels, come close to: that of the super-pixels in Hirata &amp; Choi
     * 2020.
     */
    public static final int SIDE = 128;

    /** The longest side of a tile, and within a pixel of a panel. */
    private static final int LONGEST = SIDE + SIDE / 2 - 1;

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
        Region places = new Region(0, 0, grid.columns() * across, grid.rows() * down);
        Grid joined = new Grid(
                places,
                panelsAlong(grid.region().width(), places.width()),
                panelsAlong(grid.region().height(), places.height()));
        List<Panel> panels = IntStream.range(0, joined.count())
                .mapToObj(i -> Panel.join(i, members(tiles, places.width(), joined.cell(i)), geometry))
                .toList();
        return new Tiling(tiles, places.width(), panels, joined.columns());
    }

    /** The panels in a length of so many tiles: no more than the default grid's tiles, unless they get too long. */
    private static int panelsAlong(int length, int tiles) {
        int wanted = (tiles + pieces(length) - 1) / pieces(length);
        int each = Math.max(1, Math.min(wanted, LONGEST * tiles / length));
        return (tiles + each - 1) / each;
    }

    /** The tiles at a rectangle of places, row by row. */
    private static List<List<Panel.Placed>> members(List<Tile> tiles, int perBand, Region places) {
        return IntStream.range(places.y(), places.yEnd())
                .mapToObj(band -> IntStream.range(band * perBand + places.x(), band * perBand + places.xEnd())
                        .mapToObj(index -> new Panel.Placed(index, tiles.get(index)))
                        .toList())
                .toList();
    }

    /** These tiles, each as a panel by itself. */
    Tiling unjoined() {
        List<Panel> single = IntStream.range(0, tiles.size())
                .mapToObj(index -> Panel.of(index, tiles.get(index)))
                .toList();
        return new Tiling(tiles, perBand, single, perBand);
    }

    /** All that the tiles cover. */
    public Region region() {
        Region from = tiles.get(0).region();
        Region to = tiles.get(tiles.size() - 1).region();
        return new Region(from.x(), from.y(), to.xEnd() - from.x(), to.yEnd() - from.y());
    }

    /** The number of parts of about {@link #SIDE} in a length. */
    public static int pieces(int length) {
        return Math.max(1, (length + SIDE / 2) / SIDE);
    }

    /** The largest {@link Tile#size}, which every plane must have. */
    public int largestSize() {
        return tiles.stream().mapToInt(Tile::size).max().orElseThrow();
    }

    /** The same for the planes of whole panels. */
    public int largestPanelSize() {
        return panels.stream().mapToInt(panel -> panel.area().size()).max().orElseThrow();
    }

    public int mostTilesInPanel() {
        return panels.stream().mapToInt(panel -> panel.members().size()).max().orElseThrow();
    }
}
