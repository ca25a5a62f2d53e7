package org.flatcorr.measure.reset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;

/**
 * A region cut into blocks of about 4×4 sites, each within one super-pixel and one output channel. Sites are compared
 * with the others of their block, and the errors come from the scatter between blocks. Blocks are indexed row by row.
 */
public final class SiteBlocks {
    private static final int SITES_ACROSS = 4;
    private static final int SMALLEST_SIDE = 32;

    /** A small region has smaller blocks, so that this many lie along each side. */
    private static final int FEWEST_ACROSS = 8;

    /** A band has whole rows of blocks, and at least this many rows of pixels. */
    private static final int BAND_ROWS = 128;

    private final Region region;
    private final boolean linesAreRows;
    private final int superPixels;
    private final int[] xEdges;
    private final int[] yEdges;
    private final int[] columnAt;
    private final int[] rowAt;
    private final int[] channelAt;
    private final int[] superPixelOf;

    /** For the light-sensitive part of a grid's region, and sites that are at most these periods apart. */
    public SiteBlocks(Grid grid, Geometry geometry, int periodX, int periodY) {
        region = grid.region().intersect(geometry.active());
        linesAreRows = geometry.fastAxis() == Geometry.Axis.X;
        superPixels = grid.count();
        int[] starts =
                geometry.channelStarts().stream().mapToInt(start -> start).toArray();
        IntStream columns = IntStream.range(0, grid.columns())
                .map(column -> grid.cell(column).x());
        IntStream rows = IntStream.range(0, grid.rows())
                .map(row -> grid.cell(row * grid.columns()).y());
        xEdges = edges(
                region.x(),
                region.xEnd(),
                linesAreRows ? IntStream.concat(columns, IntStream.of(starts)) : columns,
                periodX);
        yEdges = edges(
                region.y(), region.yEnd(), linesAreRows ? rows : IntStream.concat(rows, IntStream.of(starts)), periodY);
        columnAt = piecesAt(Arrays.copyOfRange(xEdges, 1, xEdges.length), geometry.width());
        rowAt = piecesAt(Arrays.copyOfRange(yEdges, 1, yEdges.length), geometry.height());
        channelAt = piecesAt(starts, linesAreRows ? geometry.width() : geometry.height());
        superPixelOf = new int[count()];
        Arrays.setAll(superPixelOf, block -> grid.indexAt(x(block), y(block)));
    }

    private static int[] edges(int from, int to, IntStream cuts, int period) {
        int side =
                Math.max(period, Math.min(Math.max(SMALLEST_SIDE, SITES_ACROSS * period), (to - from) / FEWEST_ACROSS));
        int[] fixed = IntStream.concat(IntStream.of(from, to), cuts.filter(cut -> cut > from && cut < to))
                .distinct()
                .sorted()
                .toArray();
        IntStream.Builder edges = IntStream.builder();
        for (int i = 1; i < fixed.length; i++) {
            int length = fixed[i] - fixed[i - 1];
            int pieces = Math.max(1, Math.round((float) length / side));
            for (int piece = 0; piece < pieces; piece++) {
                edges.add(fixed[i - 1] + length * piece / pieces);
            }
        }
        return edges.add(to).build().toArray();
    }

    /** For each place, how many of the rising {@code starts} it has reached. */
    private static int[] piecesAt(int[] starts, int length) {
        int[] pieces = new int[length];
        for (int place = 0, piece = 0; place < length; place++) {
            piece += piece < starts.length && starts[piece] == place ? 1 : 0;
            pieces[place] = piece;
        }
        return pieces;
    }

    public Region region() {
        return region;
    }

    public int count() {
        return columns() * rows();
    }

    public int superPixels() {
        return superPixels;
    }

    public int superPixel(int block) {
        return superPixelOf[block];
    }

    /** The first column of a block. */
    public int x(int block) {
        return xEdges[block % columns()];
    }

    /** The first row of a block. */
    public int y(int block) {
        return yEdges[block / columns()];
    }

    /** Whether the fast axis is x. */
    public boolean linesAreRows() {
        return linesAreRows;
    }

    public int channels() {
        return channelAt[channelAt.length - 1] + 1;
    }

    /** The output channel of a block, counted from 0. */
    public int channel(int block) {
        return channelAt[linesAreRows ? x(block) : y(block)];
    }

    /** The number of stripes. A stripe is the blocks that lie side by side along the fast axis, and are read together. */
    public int stripes() {
        return linesAreRows ? rows() : columns();
    }

    /** The blocks in a stripe. */
    public int stripeLength() {
        return count() / stripes();
    }

    /** The block at a place in a stripe. */
    public int inStripe(int stripe, int place) {
        return linesAreRows ? stripe * columns() + place : place * columns() + stripe;
    }

    int at(int x, int y) {
        return rowAt[y] * columns() + columnAt[x];
    }

    /** Whether a pixel's two neighbours along the fast axis are in its own channel. It is not at the array's edge. */
    boolean isInsideChannel(int x, int y) {
        int place = linesAreRows ? x : y;
        return channelAt[place - 1] == channelAt[place + 1];
    }

    /** The region in bands of rows that share no block. */
    List<Region> bands() {
        List<Region> bands = new ArrayList<>();
        int top = region.y();
        for (int edge : yEdges) {
            if (edge == region.yEnd() || (edge - top >= BAND_ROWS && region.yEnd() - edge >= BAND_ROWS / 2)) {
                bands.add(new Region(region.x(), top, region.width(), edge - top));
                top = edge;
            }
        }
        return bands;
    }

    private int columns() {
        return xEdges.length - 1;
    }

    private int rows() {
        return yEdges.length - 1;
    }
}
