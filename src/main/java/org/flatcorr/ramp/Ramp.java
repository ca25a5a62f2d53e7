package org.flatcorr.ramp;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.flatcorr.model.time.ReadPattern;

/**
 * One exposure, read up the ramp.
 *
 * <p>Frames are numbered from 1, here and in all of FlatCorr. Only the image's third axis counts from 0, and
 * {@link #frame} is the one place that converts.
 *
 * @param name how messages and results name it: the file, and the integration where a file holds several
 * @param layout the kind of file, in words
 * @param frameTime seconds per tick of the read pattern's clock, where the file says
 * @param pixels the stored values in DN, with axes x, y and frame that start at 0. Nothing is flipped or inverted.
 *     Several threads read it at once, each through its own random access.
 */
public record Ramp(
        String name,
        String layout,
        Geometry geometry,
        ReadPattern pattern,
        OptionalDouble frameTime,
        Polarity polarity,
        Stated stated,
        RandomAccessibleInterval<? extends RealType<?>> pixels)
        implements AutoCloseable {
    /** A ramp whose pixels stay in {@code source} until they are asked for. Closing the ramp closes the source. */
    public Ramp(
            String name,
            String layout,
            Geometry geometry,
            ReadPattern pattern,
            OptionalDouble frameTime,
            Polarity polarity,
            Stated stated,
            PixelSource source) {
        this(
                name,
                layout,
                geometry,
                pattern,
                frameTime,
                polarity,
                stated,
                SourceImage.of(source, geometry.width(), geometry.height(), pattern.frames()));
    }

    public Ramp named(String other) {
        return new Ramp(other, layout, geometry, pattern, frameTime, polarity, stated, pixels);
    }

    /** The same exposure with other frames. Closing it closes {@code source}, and not this ramp. */
    public Ramp withFrames(ReadPattern times, PixelSource source) {
        return new Ramp(name, layout, geometry, times, frameTime, polarity, stated, source);
    }

    public int frames() {
        return pattern.frames();
    }

    /** The first of those with the fewest frames; there must be one. */
    public static Ramp shortest(List<Ramp> ramps) {
        return Collections.min(ramps, Comparator.comparingInt(Ramp::frames));
    }

    /** A lazy view of one frame. */
    public RandomAccessibleInterval<? extends RealType<?>> frame(int frame) {
        return Views.hyperSlice(pixels, 2, frame - 1);
    }

    /** A lazy view of {@code count} whole rows of one frame, from row {@code y}. */
    public RandomAccessibleInterval<? extends RealType<?>> rows(int frame, int y, int count) {
        return Views.interval(frame(frame), new long[] {0, y}, new long[] {geometry.width() - 1, y + count - 1});
    }

    /** Whether every value is a defined integer from 0 to 65535. */
    public boolean isUnsigned16() {
        return Blocks.isUnsigned16(pixels);
    }

    @Override
    public void close() {
        if (pixels instanceof SourceImage<?, ?> stored) {
            stored.close();
        }
    }
}
