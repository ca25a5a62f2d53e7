package org.flatcorr.ramp;

/**
 * A region cut into super-pixels, whose sizes differ by at most one pixel where the grid does not divide it.
 * Super-pixels are indexed row by row, from the first pixel in the file.
 */
public record Grid(Region region, int columns, int rows) {
    public int count() {
        return columns * rows;
    }

    public int column(int index) {
        return index % columns;
    }

    public int row(int index) {
        return index / columns;
    }

    public Region cell(int index) {
        int left = edge(region.width(), column(index), columns);
        int top = edge(region.height(), row(index), rows);
        return new Region(
                region.x() + left,
                region.y() + top,
                edge(region.width(), column(index) + 1, columns) - left,
                edge(region.height(), row(index) + 1, rows) - top);
    }

    /** The super-pixel that holds a pixel of the region. */
    public int indexAt(int x, int y) {
        int column = (int) (((long) (x - region.x() + 1) * columns - 1) / region.width());
        int row = (int) (((long) (y - region.y() + 1) * rows - 1) / region.height());
        return row * columns + column;
    }

    private static int edge(int length, int index, int parts) {
        return (int) ((long) length * index / parts);
    }
}
