package org.flatcorr.ramp;

import java.util.Optional;
import net.imglib2.RandomAccessible;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.blocks.PrimitiveBlocks;
import net.imglib2.img.NativeImg;
import net.imglib2.img.basictypeaccess.array.ArrayDataAccess;
import net.imglib2.transform.integer.MixedTransform;
import net.imglib2.type.NativeType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.IntervalView;
import net.imglib2.view.MixedTransformView;
import net.imglib2.view.Views;

/**
 * Copies a two-dimensional view into a plain array, row after row, which is the form that fast loops need.
 *
 * <p>Any image will do. Whole rows of one frame of a file are recognized behind the view, and are read in one piece.
 * Unsigned 16-bit and float images that keep their pixels in arrays are copied by ImgLib2's {@link PrimitiveBlocks}.
 * All others are read pixel by pixel, which takes several times as long. Any number of threads may copy at once.
 */
public final class Blocks {
    /** Whole rows of one plane of a source. */
    private record StoredRows(PixelSource source, int plane, int y, int rows) {}

    private Blocks() {}

    /** Whether the image holds unsigned 16-bit integers, so that {@link #copyUnsigned16} may be used. */
    public static boolean isUnsigned16(RandomAccessibleInterval<? extends RealType<?>> image) {
        return image.getType() instanceof UnsignedShortType;
    }

    /** Fills the start of {@code out} with the view's values; NaN where they are not finite. */
    public static void copy(RandomAccessibleInterval<? extends RealType<?>> view, float[] out) {
        Optional<StoredRows> stored = storedRows(view);
        if (stored.isPresent()) {
            StoredRows at = stored.get();
            at.source.read(at.plane, at.y, at.rows, out);
            return;
        }
        int size = (int) view.size();
        if (view.getType() instanceof FloatType && isInArrays(view)) {
            copyFromArrays(view, out);
        } else if (isUnsigned16(view) && isInArrays(view)) {
            short[] words = new short[size];
            copyFromArrays(view, words);
            for (int i = 0; i < size; i++) {
                out[i] = Short.toUnsignedInt(words[i]);
            }
        } else {
            int next = 0;
            for (RealType<?> pixel : Views.flatIterable(view)) {
                out[next++] = pixel.getRealFloat();
            }
        }
        for (int i = 0; i < size; i++) {
            out[i] += out[i] * 0; // Changes only an infinity, and without a branch.
        }
    }

    /** As {@link #copy}, for a view that {@link #isUnsigned16}: each short holds the 16 bits as they are. */
    public static void copyUnsigned16(RandomAccessibleInterval<? extends RealType<?>> view, short[] out) {
        Optional<StoredRows> stored = storedRows(view);
        if (stored.isPresent()) {
            StoredRows at = stored.get();
            at.source.readUnsigned16(at.plane, at.y, at.rows, out);
            return;
        }
        if (isInArrays(view)) {
            copyFromArrays(view, out);
            return;
        }
        int next = 0;
        for (RealType<?> pixel : Views.flatIterable(view)) {
            out[next++] = ((UnsignedShortType) pixel).getShort();
        }
    }

    /**
     * Whether the view only crops, slices, shifts, flips or permutes an image that {@link PrimitiveBlocks} can read.
     */
    private static boolean isInArrays(RandomAccessible<?> view) {
        RandomAccessible<?> inner = withoutBounds(view);
        if (inner instanceof MixedTransformView<?> transformed) {
            return isInArrays(transformed.getSource());
        }
        return inner instanceof NativeImg<?, ?> image && image.getAccessType() instanceof ArrayDataAccess;
    }

    /** Fills {@code out}, an array of the primitive type in which the image is stored. */
    @SuppressWarnings("unchecked") // The pixels of a NativeImg are of a NativeType.
    private static <T extends NativeType<T>> void copyFromArrays(RandomAccessibleInterval<?> view, Object out) {
        PrimitiveBlocks.of((RandomAccessible<T>) view, PrimitiveBlocks.OnFallback.ACCEPT)
                .copy(view, out);
    }

    /** Follows a view down to its image. ImgLib2 folds slices and shifts of one image into a single transform. */
    private static Optional<StoredRows> storedRows(RandomAccessibleInterval<?> view) {
        if (view.numDimensions() != 2 || !(withoutBounds(view) instanceof MixedTransformView<?> slice)) {
            return Optional.empty();
        }
        MixedTransform toImage = slice.getTransformToSource();
        if (!(withoutBounds(slice.getSource()) instanceof SourceImage<?, ?> image) || !keepsXAndY(toImage)) {
            return Optional.empty();
        }
        long[] first = new long[3];
        toImage.apply(view.minAsLongArray(), first);
        return first[0] == 0 && view.dimension(0) == image.dimension(0)
                ? Optional.of(new StoredRows(image.source(), (int) first[2], (int) first[1], (int) view.dimension(1)))
                : Optional.empty();
    }

    private static RandomAccessible<?> withoutBounds(RandomAccessible<?> view) {
        return view instanceof IntervalView<?> bounded ? withoutBounds(bounded.getSource()) : view;
    }

    private static boolean keepsXAndY(MixedTransform transform) {
        for (int axis = 0; axis < 2; axis++) {
            if (transform.getComponentZero(axis)
                    || transform.getComponentMapping(axis) != axis
                    || transform.getComponentInversion(axis)) {
                return false;
            }
        }
        return transform.getComponentZero(2);
    }
}
