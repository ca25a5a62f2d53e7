package org.flatcorr.io.read.frame;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.ramp.Region;

/**
 * One plane of an image that the host supplied.
 *
 * @param index the plane's place among all, counted with the third axis fastest
 */
public record ForeignFrame(RandomAccessibleInterval<? extends RealType<?>> image, int index) implements Frame {
    /** The ramps of an image with axes x, y, frame and perhaps ramp. Axes of length 1 after y do not count. */
    public static List<StoredRamp> ramps(String name, RandomAccessibleInterval<? extends RealType<?>> image) {
        long[] lengths = Arrays.stream(image.dimensionsAsLongArray())
                .skip(2)
                .filter(length -> length != 1)
                .toArray();
        if (image.numDimensions() < 2 || lengths.length > 2) {
            throw Refusal.unusable(
                    "it has " + image.numDimensions() + " axes",
                    "Give an image with axes x, y, frame and perhaps ramp");
        }
        int width = Limits.checked(image.dimension(0), Limits.SIDE, "columns");
        int height = Limits.checked(image.dimension(1), Limits.SIDE, "rows");
        int frames = Limits.checked(lengths.length > 0 ? lengths[0] : 1, Limits.FRAMES, "frames");
        long ramps = Limits.checked(lengths.length > 1 ? lengths[1] : 1, Limits.RAMPS, "ramps");
        List<Frame> planes = IntStream.range(0, Limits.checked(frames * ramps, Limits.PLANES, "frames in all"))
                .<Frame>mapToObj(index -> new ForeignFrame(image, index))
                .toList();
        String layout = name.startsWith(ForeignOpener.IMAGE_PREFIX) ? "open image" : "image opened by ImageJ";
        return StoredRamp.bare(name, layout, width, height, planes).cutEvenly(frames);
    }

    @Override
    public boolean isUnsigned16() {
        return image.getType() instanceof UnsignedShortType;
    }

    @Override
    public void read(Region area, float[] out, ReadBuffer buffer) {
        RandomAccess<? extends RealType<?>> access = inPlane();
        for (int row = 0, at = 0; row < area.height(); row++) {
            startRow(access, area, row);
            for (int x = 0; x < area.width(); x++, at++) {
                access.move(x == 0 ? 0 : 1, 0);
                float value = access.get().getRealFloat();
                out[at] = Float.isFinite(value) ? value : Float.NaN;
            }
        }
    }

    @Override
    public void readUnsigned16(Region area, short[] out, ReadBuffer buffer) {
        RandomAccess<? extends RealType<?>> access = inPlane();
        for (int row = 0, at = 0; row < area.height(); row++) {
            startRow(access, area, row);
            for (int x = 0; x < area.width(); x++, at++) {
                access.move(x == 0 ? 0 : 1, 0);
                out[at] = ((UnsignedShortType) access.get()).getShort();
            }
        }
    }

    private RandomAccess<? extends RealType<?>> inPlane() {
        long[] position = image.minAsLongArray();
        long rest = index;
        for (int axis = 2; axis < position.length; axis++) {
            position[axis] += rest % image.dimension(axis);
            rest /= image.dimension(axis);
        }
        RandomAccess<? extends RealType<?>> access = image.randomAccess();
        access.setPosition(position);
        return access;
    }

    private void startRow(RandomAccess<?> access, Region area, int row) {
        access.setPosition(image.min(0) + area.x(), 0);
        access.setPosition(image.min(1) + area.y() + row, 1);
    }
}
