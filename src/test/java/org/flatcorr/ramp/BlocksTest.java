package org.flatcorr.ramp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.ImgFactory;
import net.imglib2.img.array.ArrayImgFactory;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.cell.CellImgFactory;
import net.imglib2.img.list.ListImgFactory;
import net.imglib2.img.planar.PlanarImgFactory;
import net.imglib2.loops.LoopBuilder;
import net.imglib2.type.NativeType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.IntType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.DoubleType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;

/** Whichever way a view is copied, the values are those that a random access finds in it. */
class BlocksTest {
    private static final int WIDTH = 13;
    private static final int HEIGHT = 37;
    private static final int PLANES = 3;

    /** Every pixel is different, and beyond the range of a signed short. */
    private static int value(int x, int y, int plane) {
        return 40_000 + x + WIDTH * (y + HEIGHT * plane);
    }

    /** A source that notes each read as plane, first row and number of rows. */
    private record WatchedSource(boolean isUnsigned16, List<List<Integer>> reads) implements PixelSource {
        WatchedSource(boolean isUnsigned16) {
            this(isUnsigned16, new ArrayList<>());
        }

        @Override
        public void read(int plane, int y, int rows, float[] out) {
            reads.add(List.of(plane, y, rows));
            for (int i = 0; i < rows * WIDTH; i++) {
                out[i] = (float) value(i % WIDTH, y + i / WIDTH, plane);
            }
        }

        @Override
        public void readUnsigned16(int plane, int y, int rows, short[] out) {
            reads.add(List.of(plane, y, rows));
            for (int i = 0; i < rows * WIDTH; i++) {
                out[i] = (short) value(i % WIDTH, y + i / WIDTH, plane);
            }
        }

        RandomAccessibleInterval<? extends RealType<?>> image() {
            return SourceImage.of(this, WIDTH, HEIGHT, PLANES);
        }
    }

    private static <T extends RealType<T>> Img<T> filled(ImgFactory<T> factory) {
        Img<T> image = factory.create(WIDTH, HEIGHT, PLANES);
        LoopBuilder.setImages(Intervals.positions(image), image)
                .forEachPixel((at, pixel) -> pixel.setReal(
                        (double) value(at.getIntPosition(0), at.getIntPosition(1), at.getIntPosition(2))));
        return image;
    }

    private static <T> Map<String, RandomAccessibleInterval<T>> views(RandomAccessibleInterval<T> cube) {
        RandomAccessibleInterval<T> plane = Views.hyperSlice(cube, 2, 1);
        Map<String, RandomAccessibleInterval<T>> views = new LinkedHashMap<>();
        views.put("plane", plane);
        views.put("rows", Views.interval(plane, Intervals.createMinSize(0, 14, WIDTH, 20)));
        views.put("one row", Views.interval(plane, Intervals.createMinSize(0, HEIGHT - 1, WIDTH, 1)));
        views.put("one column", Views.interval(plane, Intervals.createMinSize(6, 0, 1, HEIGHT)));
        views.put("left part", Views.interval(plane, Intervals.createMinSize(0, 2, 7, 30)));
        views.put("inner part", Views.offsetInterval(plane, Intervals.createMinSize(3, 2, 7, 30)));
        views.put("shifted", Views.translate(plane, -5, 100));
        views.put("flipped in x", Views.invertAxis(plane, 0));
        views.put("flipped in y", Views.zeroMin(Views.invertAxis(plane, 1)));
        views.put("transposed", Views.permute(plane, 0, 1));
        views.put("rotated", Views.rotate(plane, 0, 1));
        views.put("frames reversed", Views.hyperSlice(Views.zeroMin(Views.invertAxis(cube, 2)), 2, 0));
        views.put("x against frame", Views.hyperSlice(cube, 1, 5));
        views.put("subsampled", Views.subsample(plane, 2));
        views.put("mirrored beyond its edge", Views.expandMirrorSingle(plane, 0, 3));
        return views;
    }

    /** The arrays are one longer than the view, and that last place must be left alone. */
    private static void assertCopiesEveryView(RandomAccessibleInterval<? extends RealType<?>> cube) {
        views(cube).forEach((name, view) -> {
            String what = cube.getClass().getSimpleName() + " of "
                    + cube.getType().getClass().getSimpleName() + ", " + name;
            int width = (int) view.dimension(0);
            int size = (int) view.size();
            float[] expected = new float[size + 1];
            short[] expectedWords = new short[size + 1];
            for (int i = 0; i < size; i++) {
                expected[i] = view.getAt(view.min(0) + i % width, view.min(1) + i / width)
                        .getRealFloat();
                expectedWords[i] = (short) (int) expected[i];
            }
            float[] values = new float[size + 1];
            Blocks.copy(view, values);
            assertArrayEquals(expected, values, what);
            if (Blocks.isUnsigned16(view)) {
                short[] words = new short[size + 1];
                Blocks.copyUnsigned16(view, words);
                assertArrayEquals(expectedWords, words, what);
            }
        });
    }

    private static <T extends RealType<T> & NativeType<T>> void assertCopiesEveryContainer(T type) {
        assertCopiesEveryView(filled(new ArrayImgFactory<>(type)));
        assertCopiesEveryView(filled(new PlanarImgFactory<>(type)));
        assertCopiesEveryView(filled(new CellImgFactory<>(type, 5, 8, 2)));
        assertCopiesEveryView(filled(new ListImgFactory<>(type)));
    }

    @Test
    void copiesViewsOfImagesInMemory() {
        assertCopiesEveryContainer(new UnsignedShortType());
        assertCopiesEveryContainer(new FloatType());
        assertCopiesEveryContainer(new IntType());
        assertCopiesEveryContainer(new DoubleType());
    }

    @Test
    void copiesViewsOfFiles() {
        assertCopiesEveryView(new WatchedSource(true).image());
        assertCopiesEveryView(new WatchedSource(false).image());
    }

    @Test
    void wholeRowsOfAFileAreReadInOnePiece() {
        WatchedSource source = new WatchedSource(true);
        RandomAccessibleInterval<? extends RealType<?>> rows =
                views(source.image()).get("rows");
        source.reads().clear();
        Blocks.copy(rows, new float[WIDTH * 20]);
        Blocks.copyUnsigned16(rows, new short[WIDTH * 20]);
        assertEquals(List.of(List.of(1, 14, 20), List.of(1, 14, 20)), source.reads());
    }

    @Test
    void whatIsNotAFiniteFloatBecomesNaN() {
        float[] values = new float[4];
        float[] expected = {Float.NaN, Float.NaN, Float.NaN, -1.5f};
        Blocks.copy(
                ArrayImgs.floats(
                        new float[] {Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY, Float.NaN, -1.5f}, 2, 2),
                values);
        assertArrayEquals(expected, values);
        Arrays.fill(values, 0);
        Blocks.copy(ArrayImgs.doubles(new double[] {1e300, Double.NEGATIVE_INFINITY, Double.NaN, -1.5}, 2, 2), values);
        assertArrayEquals(expected, values);
    }

    @Test
    void signedShortsAreNotTakenForUnsigned() {
        RandomAccessibleInterval<? extends RealType<?>> signed = ArrayImgs.shorts(new short[] {-2, 3}, 2, 1);
        assertFalse(Blocks.isUnsigned16(signed));
        float[] values = new float[2];
        Blocks.copy(signed, values);
        assertArrayEquals(new float[] {-2, 3}, values);
    }
}
