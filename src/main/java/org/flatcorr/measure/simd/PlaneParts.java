package org.flatcorr.measure.simd;

import java.util.Arrays;

/**
 * A plane cut into rectangles, in rows and columns: one part for each of the tiles that lie side by side in it. Parts
 * are numbered row by row. Every cell of every line is in one part, the unused cells too.
 */
public final class PlaneParts {
    /**
     * The step by which the start of a {@link #sample} wanders: a prime, so that it does not fall in with the lines.
     */
    private static final int WANDER = 37;

    private final PlaneLayout layout;
    private final int[] cellEdges;
    private final int[] lineEdges;

    /**
     * Cuts a plane. If there are several parts, its stride must be even.
     *
     * @param cellEdges the cell of a line at which each column of parts starts, from 0, and then the stride
     * @param lineEdges the line at which each row of parts starts, from 0, and then the number of lines
     */
    public PlaneParts(PlaneLayout layout, int[] cellEdges, int[] lineEdges) {
        this.layout = layout;
        this.cellEdges = cellEdges;
        this.lineEdges = lineEdges;
        if (count() > 1 && layout.stride() % 2 != 0) {
            throw new IllegalArgumentException("A plane of several parts needs an even stride: " + layout);
        }
    }

    /** A plane as one part. */
    public static PlaneParts whole(PlaneLayout layout) {
        return new PlaneParts(layout, new int[] {0, layout.stride()}, new int[] {0, layout.lines()});
    }

    public PlaneLayout layout() {
        return layout;
    }

    public int count() {
        return columns() * (lineEdges.length - 1);
    }

    int columns() {
        return cellEdges.length - 1;
    }

    public int firstLine(int part) {
        return lineEdges[part / columns()];
    }

    /** The line just past a part. */
    public int endLine(int part) {
        return lineEdges[part / columns() + 1];
    }

    /** Where a part starts in each of its lines. */
    public int firstCell(int part) {
        return cellEdges[part % columns()];
    }

    /** The cell just past a part in each of its lines. */
    public int endCell(int part) {
        return cellEdges[part % columns() + 1];
    }

    /** The number of cells in a part. */
    public int cells(int part) {
        return (endLine(part) - firstLine(part)) * (endCell(part) - firstCell(part));
    }

    /** The part that holds a place in the plane. */
    public int partOf(int index) {
        return between(lineEdges, index / layout.stride()) * columns() + between(cellEdges, index % layout.stride());
    }

    /** Takes a part out of a mask. */
    public void clear(int part, short[] mask) {
        for (int line = firstLine(part); line < endLine(part); line++) {
            int start = line * layout.stride();
            Arrays.fill(mask, start + firstCell(part), start + endCell(part), (short) 0);
        }
    }

    /** Sets all cells of each part to its own value. */
    void fill(int[] values, short[] plane) {
        int stride = layout.stride();
        for (int first = 0; first < count(); first += columns()) {
            int start = firstLine(first) * stride;
            for (int column = 0; column < columns(); column++) {
                Arrays.fill(plane, start + cellEdges[column], start + cellEdges[column + 1], (short)
                        values[first + column]);
            }
            int length = endLine(first) * stride - start;
            for (int filled = stride; filled < length; filled *= 2) {
                System.arraycopy(plane, start, plane, start + filled, Math.min(filled, length - filled));
            }
        }
    }

    /** The places in the plane of up to {@code most} pixels of a mask, spread over a part. */
    public int[] sample(int part, short[] mask, int most) {
        int width = endCell(part) - firstCell(part);
        int corner = firstLine(part) * layout.stride() + firstCell(part);
        int cells = cells(part);
        int[] picked = new int[most];
        int count = 0;
        for (int stretch = 0, from = 0, span; stretch < most; stretch++, from += span) {
            span = (stretch + 1) * cells / most - from;
            // The start within each stretch wanders, so that the sample does not line up in a few columns.
            for (int tried = 0; tried < span; tried++) {
                int cell = from + (stretch * WANDER + tried) % span;
                int index = corner + cell + cell / width * (layout.stride() - width);
                if (mask[index] != 0) {
                    picked[count++] = index;
                    break;
                }
            }
        }
        return Arrays.copyOf(picked, count);
    }

    /** The number of the last edge that is not beyond a place. */
    private static int between(int[] edges, int place) {
        int found = Arrays.binarySearch(edges, place);
        return found >= 0 ? found : -found - 2;
    }
}
