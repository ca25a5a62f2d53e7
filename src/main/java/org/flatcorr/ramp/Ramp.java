package org.flatcorr.ramp;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.cell.Cell;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.img.cell.LazyCellImg;
import net.imglib2.type.numeric.real.FloatType;
import org.flatcorr.model.time.ReadPattern;

/**
 * One exposure, read up the ramp. Its pixels stay in their source until they are asked for.
 *
 * @param name how messages and results name it: the file, and the integration where a file holds several
 * @param layout the kind of file, in words
 * @param frameTime seconds per tick of the read pattern's clock, where the file says
 */
public record Ramp(
        String name,
        String layout,
        Geometry geometry,
        ReadPattern pattern,
        OptionalDouble frameTime,
        Polarity polarity,
        PixelSource source)
        implements AutoCloseable {
    private static final int CELL_ROWS = 16;

    public int frames() {
        return pattern.frames();
    }

    /** The first of those with the fewest frames; there must be one. */
    public static Ramp shortest(List<Ramp> ramps) {
        return Collections.min(ramps, Comparator.comparingInt(Ramp::frames));
    }

    /** The stored values as a lazy image (x, y, frame). Each access to a strip of rows reads that strip. */
    public RandomAccessibleInterval<FloatType> pixels() {
        CellGrid grid = new CellGrid(
                new long[] {geometry.width(), geometry.height(), frames()}, new int[] {geometry.width(), CELL_ROWS, 1});
        return new LazyCellImg<FloatType, FloatArray>(grid, new FloatType(), index -> {
            long[] min = new long[3];
            int[] size = new int[3];
            grid.getCellDimensions(index, min, size);
            float[] values = new float[size[0] * size[1]];
            source.read((int) min[2], (int) min[1], size[1], values);
            return new Cell<>(size, min, new FloatArray(values));
        });
    }

    @Override
    public void close() {
        source.close();
    }
}
