package org.flatcorr.ramp;

import java.util.Optional;
import net.imglib2.RandomAccessible;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.transform.integer.MixedTransform;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.view.IntervalView;
import net.imglib2.view.MixedTransformView;
import net.imglib2.view.Views;

/**
 * Copies a two-dimensional view into a plain array, row after row, which is the form that fast loops need.
 *
 * <p>Any image will do. Whole rows of one frame of a file are recognized behind the view, and are read in one piece.
 * Any number of threads may copy at once.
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
        int next = 0;
        for (RealType<?> pixel : Views.flatIterable(view)) {
            float value = pixel.getRealFloat();
            out[next++] = Float.isFinite(value) ? value : Float.NaN;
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
        int next = 0;
        for (RealType<?> pixel : Views.flatIterable(view)) {
            out[next++] = ((UnsignedShortType) pixel).getShort();
        }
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
