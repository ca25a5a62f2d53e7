package org.flatcorr.io.read.frame;

import java.util.Arrays;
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
                .<Frame>mapToObj(plane -> new ForeignFrame(image, plane))
                .toList();
        String layout = name.startsWith(ForeignOpener.IMAGE_PREFIX) ? "open image" : "image opened by ImageJ";
        return StoredRamp.bare(name, layout, width, height, planes).cutEvenly(frames);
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
