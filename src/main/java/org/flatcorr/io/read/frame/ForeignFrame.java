package org.flatcorr.io.read.frame;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Region;

/**
 * One plane of an image that the host supplied.
 *
 * @param plane its place among all, from 0, counted with the third axis fastest
 */
public record ForeignFrame(RandomAccessibleInterval<? extends RealType<?>> image, int plane) implements Frame {
    /** The ramps of an image with axes x, y and others, among which the pixels tell the one that counts frames. */
    public static List<StoredRamp> ramps(String name, RandomAccessibleInterval<? extends RealType<?>> image) {
        if (image.numDimensions() < 2) {
            throw Refusal.unusable("it has only one axis", "Give an image with axes x, y and frame");
        }
        int width = Limits.checked(image.dimension(0), Limits.SIDE, "columns");
        int height = Limits.checked(image.dimension(1), Limits.SIDE, "rows");
        int count = 1;
        List<Integer> axes = new ArrayList<>();
        for (int axis = 2; axis < image.numDimensions(); axis++) {
            int length = Limits.checked(image.dimension(axis), Limits.PLANES, "frames in all");
            count = Limits.checked((long) count * length, Limits.PLANES, "frames in all");
            if (length > 1) {
                axes.add(length);
            }
        }
        List<Frame> planes = IntStream.range(0, count)
                .<Frame>mapToObj(plane -> new ForeignFrame(image, plane))
                .toList();
        List<List<Frame>> ramps = new PlaneAxes(planes, axes).ramps(PlaneAxes.sample(width, height));
        List<Frame> inOrder = ramps.stream().flatMap(List::stream).toList();
        String layout = name.startsWith(ForeignOpener.IMAGE_PREFIX) ? "open image" : "image opened by ImageJ";
        return StoredRamp.bare(name, layout, width, height, inOrder)
                .cutEvenly(ramps.get(0).size());
    }

    @Override
    public boolean isUnsigned16() {
        return Blocks.isUnsigned16(image);
    }

    @Override
    public void read(Region area, float[] out, ReadBuffer buffer) {
        Blocks.copy(view(area), out);
    }

    @Override
    public void readUnsigned16(Region area, short[] out, ReadBuffer buffer) {
        Blocks.copyUnsigned16(view(area), out);
    }

    private RandomAccessibleInterval<? extends RealType<?>> view(Region area) {
        RandomAccessibleInterval<? extends RealType<?>> slice = Views.zeroMin(image);
        long rest = plane;
        while (slice.numDimensions() > 2) {
            long length = slice.dimension(2);
            slice = Views.hyperSlice(slice, 2, rest % length);
            rest /= length;
        }
        return Views.interval(slice, new long[] {area.x(), area.y()}, new long[] {area.xEnd() - 1, area.yEnd() - 1});
    }
}
