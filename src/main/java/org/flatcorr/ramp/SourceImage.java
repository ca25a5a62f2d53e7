package org.flatcorr.ramp;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.basictypeaccess.DataAccess;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.basictypeaccess.array.ShortArray;
import net.imglib2.img.cell.Cell;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.img.cell.LazyCellImg;
import net.imglib2.type.NativeType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;

/**
 * A {@link PixelSource} as a lazy ImgLib2 image with axes x, y and frame. Nothing is read until a pixel is asked for,
 * and nothing is kept. {@link Blocks} recognizes views of such an image, and reads them straight from the source.
 */
final class SourceImage<T extends NativeType<T> & RealType<T>, A extends DataAccess> extends LazyCellImg<T, A>
        implements AutoCloseable {
    /** A random access reads a strip of this many rows at a time. */
    private static final int STRIP_ROWS = 16;

    /** Reads whole rows of one plane. */
    private interface RowReader<A> {
        A read(int plane, int y, int rows);
    }

    private final PixelSource source;

    private SourceImage(PixelSource source, CellGrid grid, T type, RowReader<A> strip) {
        super(grid, type, index -> {
            long[] min = new long[3];
            int[] size = new int[3];
            grid.getCellDimensions(index, min, size);
            return new Cell<>(size, min, strip.read((int) min[2], (int) min[1], size[1]));
        });
        this.source = source;
    }

    /** The image is of unsigned 16-bit integers if the source is, and else of floats. */
    static RandomAccessibleInterval<? extends RealType<?>> of(PixelSource source, int width, int height, int frames) {
        CellGrid grid = new CellGrid(new long[] {width, height, frames}, new int[] {width, STRIP_ROWS, 1});
        if (source.isUnsigned16()) {
            return new SourceImage<>(source, grid, new UnsignedShortType(), (plane, y, rows) -> {
                short[] values = new short[width * rows];
                source.readUnsigned16(plane, y, rows, values);
                return new ShortArray(values);
            });
        }
        return new SourceImage<>(source, grid, new FloatType(), (plane, y, rows) -> {
            float[] values = new float[width * rows];
            source.read(plane, y, rows, values);
            return new FloatArray(values);
        });
    }

    PixelSource source() {
        return source;
    }

    @Override
    public void close() {
        source.close();
    }
}
