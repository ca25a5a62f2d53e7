package org.flatcorr.plugin.image;

import ij.ImagePlus;
import ij.ImageStack;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.converter.Converters;
import net.imglib2.img.basictypeaccess.array.ByteArray;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.basictypeaccess.array.ShortArray;
import net.imglib2.img.cell.Cell;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.img.cell.LazyCellImg;
import net.imglib2.type.numeric.IntegerType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;
import org.flatcorr.base.InputException;

/** An ImageJ stack as an ImgLib2 image, without a copy. The planes of a virtual stack are kept while memory allows. */
public final class StackImage {
    private final ImageStack stack;
    private final CellGrid grid;
    private final Map<Long, SoftReference<Object>> planes = new HashMap<>();

    private StackImage(ImagePlus image) {
        stack = image.getStack();
        // The reader tells from the pixels which of a hyperstack's axes counts frames.
        long[] size = LongStream.concat(
                        LongStream.of(image.getWidth(), image.getHeight()),
                        LongStream.of(image.getNChannels(), image.getNSlices(), image.getNFrames())
                                .filter(length -> length > 1))
                .toArray();
        int[] plane = new int[size.length];
        Arrays.setAll(plane, axis -> axis < 2 ? (int) size[axis] : 1);
        grid = new CellGrid(size, plane);
    }

    /** The values that ImageJ shows for the image, so with its calibration function if it has one. */
    public static RandomAccessibleInterval<? extends RealType<?>> of(ImagePlus image) {
        StackImage source = new StackImage(image);
        return switch (image.getBitDepth()) {
            case 8 ->
                calibrated(
                        new LazyCellImg<UnsignedByteType, ByteArray>(
                                source.grid,
                                new UnsignedByteType(),
                                index -> source.cell(index, new ByteArray((byte[]) source.plane(index)))),
                        image);
            case 16 ->
                calibrated(
                        new LazyCellImg<UnsignedShortType, ShortArray>(
                                source.grid,
                                new UnsignedShortType(),
                                index -> source.cell(index, new ShortArray((short[]) source.plane(index)))),
                        image);
            case 32 ->
                new LazyCellImg<FloatType, FloatArray>(
                        source.grid,
                        new FloatType(),
                        index -> source.cell(index, new FloatArray((float[]) source.plane(index))));
            default ->
                throw new InputException("\"" + image.getTitle()
                        + "\" is a colour image. A ramp is a stack of 8-, 16- or 32-bit values.");
        };
    }

    private static <T extends IntegerType<T>> RandomAccessibleInterval<? extends RealType<?>> calibrated(
            RandomAccessibleInterval<T> stored, ImagePlus image) {
        float[] table = image.getCalibration().getCTable();
        if (table == null) {
            return stored;
        }
        return Converters.convert(stored, (raw, value) -> value.set(table[raw.getInteger()]), new FloatType());
    }

    private <A> Cell<A> cell(long index, A pixels) {
        long[] min = new long[grid.numDimensions()];
        int[] size = new int[grid.numDimensions()];
        grid.getCellDimensions(index, min, size);
        return new Cell<>(size, min, pixels);
    }

    private synchronized Object plane(long index) {
        Object pixels = planes.containsKey(index) ? planes.get(index).get() : null;
        if (pixels == null) {
            pixels = stack.getPixels((int) index + 1);
            planes.put(index, new SoftReference<>(pixels));
        }
        return pixels;
    }
}
