package org.flatcorr.measure.bias;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/**
 * The reference pixels in use. A line is a row of the file if the fast axis is x, and else a column.
 *
 * @param lineEnds the places along the fast axis of those at the two ends of every line
 * @param endLines the lines that hold nothing else: the top and bottom rows, in which every channel has some
 */
public record ReferencePixels(Geometry geometry, int[] lineEnds, int[] endLines) {
    /** A column that changes in none of this many rows is stuck. */
    private static final int ROWS_TESTED = 16;

    /** None are used unless they are {@code wanted}. */
    public static ReferencePixels of(Geometry geometry, boolean wanted) {
        Region active = geometry.active();
        int[] columns = wanted ? outside(active.x(), active.xEnd(), geometry.width()) : new int[0];
        int[] rows = wanted ? outside(active.y(), active.yEnd(), geometry.height()) : new int[0];
        return geometry.fastAxis() == Geometry.Axis.X
                ? new ReferencePixels(geometry, columns, rows)
                : new ReferencePixels(geometry, rows, columns);
    }

    /** Without the rows and columns that are blank or stuck in an exposure, as long as others of their kind remain. */
    public ReferencePixels alive(BiasRemoval.Used exposure, Digitizer digitizer) {
        int width = geometry.width();
        int height = Math.min(ROWS_TESTED, geometry.height());
        int top = (geometry.height() - height) / 2;
        Ramp ramp = exposure.ramp();
        int first = exposure.frames().first();
        int last = exposure.frames().last();
        short[] early = digitizer.rows(ramp, first, top, height);
        short[] late = digitizer.rows(ramp, last, top, height);
        IntPredicate columnLives =
                x -> IntStream.range(0, height).anyMatch(y -> early[y * width + x] != late[y * width + x]);
        IntPredicate rowLives =
                y -> !Arrays.equals(digitizer.rows(ramp, first, y, 1), digitizer.rows(ramp, last, y, 1));
        return new ReferencePixels(
                geometry,
                those(lineEnds, linesAreRows() ? columnLives : rowLives),
                those(endLines, linesAreRows() ? rowLives : columnLives));
    }

    private static int[] those(int[] all, IntPredicate alive) {
        int[] some = IntStream.of(all).filter(alive).toArray();
        return some.length > 0 ? some : all;
    }

    public boolean exist() {
        return lineEnds.length + endLines.length > 0;
    }

    boolean linesAreRows() {
        return geometry.fastAxis() == Geometry.Axis.X;
    }

    /** Those that give a tile its level: the ends of its lines, or the end lines if a subarray has no others. */
    int[] beside() {
        return lineEnds.length > 0 ? lineEnds : endLines;
    }

    /** Whether those {@link #beside} a tile are columns of the file, and not rows. */
    boolean besideAreColumns() {
        return linesAreRows() == (lineEnds.length > 0);
    }

    /** Where each channel starts along a line, and then the line's length. */
    public int[] channelEdges() {
        return Stream.of(
                        List.of(0),
                        geometry.channelStarts(),
                        List.of(linesAreRows() ? geometry.width() : geometry.height()))
                .flatMap(List::stream)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    boolean spansChannels(Region region) {
        int from = linesAreRows() ? region.x() : region.y();
        int to = linesAreRows() ? region.xEnd() : region.yEnd();
        return geometry.channelStarts().stream().anyMatch(start -> start > from && start < to);
    }

    /** The lines outside a span. The one that touches it is left out if there are others: IPC may reach it. */
    private static int[] outside(int start, int end, int length) {
        return IntStream.concat(
                        IntStream.range(0, start > 1 ? start - 1 : start),
                        IntStream.range(length - end > 1 ? end + 1 : end, length))
                .toArray();
    }
}
