package org.flatcorr.measure.tile;

import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.measure.simd.PlaneParts;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;

/**
 * Tiles that lie side by side in one plane, so that pairs of pixels can reach across the edges between them. The small
 * tiles of a fine grid form panels of about 128×128 pixels. Any other tile is a panel by itself.
 *
 * @param index its place among the panels of the {@link Tiling}; for a tile that is taken by itself, among the tiles
 * @param area all of its pixels, as one tile
 * @param members the tiles, in the order of the parts
 * @param parts where each of them lies in the plane of the area
 */
public record Panel(int index, Tile area, List<Placed> members, PlaneParts parts) {
    /** A tile, and its place among the tiles of the {@link Tiling}. */
    public record Placed(int index, Tile tile) {}

    /** A tile by itself. */
    public static Panel of(int index, Tile tile) {
        return new Panel(index, tile, List.of(new Placed(index, tile)), PlaneParts.whole(tile.layout()));
    }

    /** Joins a rectangle of tiles, given by its rows in the file. */
    static Panel join(int index, List<List<Placed>> rows, Geometry geometry) {
        Tile first = rows.get(0).get(0).tile;
        if (rows.size() == 1 && rows.get(0).size() == 1) {
            return new Panel(index, first, rows.get(0), PlaneParts.whole(first.layout()));
        }
        List<List<Placed>> readout = geometry.fastAxis() == Geometry.Axis.X ? rows : transposed(rows);
        List<Placed> members = readout.stream().flatMap(List::stream).toList();
        Region from = first.region();
        Region to = members.get(members.size() - 1).tile.region();
        Region region = new Region(from.x(), from.y(), to.xEnd() - from.x(), to.yEnd() - from.y());
        Tile area = Tile.withEvenStride(region, first.superPixel(), geometry);
        int[] cellEdges = IntStream.concat(
                        readout.get(0).stream().mapToInt(member -> area.firstCellOf(member.tile)),
                        IntStream.of(area.layout().stride()))
                .toArray();
        cellEdges[0] = 0;
        int[] lineEdges = IntStream.concat(
                        readout.stream().mapToInt(row -> row.get(0).tile.firstLine() - area.firstLine()),
                        IntStream.of(area.layout().lines()))
                .toArray();
        return new Panel(index, area, members, new PlaneParts(area.layout(), cellEdges, lineEdges));
    }

    /** Each of its tiles by itself. */
    List<Panel> apart() {
        return members.stream().map(member -> of(member.index, member.tile)).toList();
    }

    private static List<List<Placed>> transposed(List<List<Placed>> rows) {
        return IntStream.range(0, rows.get(0).size())
                .mapToObj(column -> rows.stream().map(row -> row.get(column)).toList())
                .toList();
    }
}
