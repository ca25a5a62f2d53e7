package org.flatcorr.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.converter.RealTypeConverters;
import net.imglib2.img.Img;
import net.imglib2.img.ImgFactory;
import net.imglib2.img.array.ArrayImgFactory;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.cell.CellImgFactory;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.IntType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.DoubleType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Images give the result of the same pixels in a file, to the last bit of every value and error. */
class ImageRequestTest {
    @TempDir
    static Path folder;

    private static SimulatedImages simulated;
    private static Results fromFiles;

    @BeforeAll
    static void simulate() throws IOException {
        simulated = SimulatedImages.in(folder.resolve("simulated"));
        fromFiles = run(files(image -> image));
    }

    private static Results run(Request request) {
        return request.with("grid", "2x1").run();
    }

    private static Request images(
            Function<RandomAccessibleInterval<UnsignedShortType>, RandomAccessibleInterval<? extends RealType<?>>>
                    change) {
        return Request.ofImages(
                simulated.flats().stream().map(change).toList(),
                simulated.darks().stream().map(change).toList());
    }

    private static Request files(UnaryOperator<RandomAccessibleInterval<UnsignedShortType>> change) throws IOException {
        return Request.of(
                written(simulated.flats().stream().map(change).toList()),
                written(simulated.darks().stream().map(change).toList()));
    }

    /** FITS cubes whose headers say nothing of the detector. */
    private static List<Path> written(List<RandomAccessibleInterval<UnsignedShortType>> images) throws IOException {
        Path parent = Files.createTempDirectory(folder, "written");
        List<Path> files = new ArrayList<>();
        for (RandomAccessibleInterval<UnsignedShortType> image : images) {
            short[] values = new short[(int) image.size()];
            int next = 0;
            for (UnsignedShortType pixel : Views.flatIterable(image)) {
                values[next++] = (short) (pixel.get() - 32768);
            }
            Path file = parent.resolve(files.size() + ".fits");
            try (FitsWriter fits = new FitsWriter(file)) {
                fits.begin(16, new FitsCards().integer("BZERO", 32768, ""), Intervals.dimensionsAsIntArray(image));
                fits.write(values, values.length);
            }
            files.add(file);
        }
        return files;
    }

    private static <T extends RealType<T>> Img<T> copy(
            RandomAccessibleInterval<UnsignedShortType> image, ImgFactory<T> factory) {
        Img<T> copy = factory.create(image);
        RealTypeConverters.copyFromTo(image, copy);
        return copy;
    }

    private static void assertSame(Results expected, Results actual) {
        assertEquals(
                2.06, expected.get("gain").value(), 4 * expected.get("gain").error());
        assertEquals(expected.keys(), actual.keys());
        assertEquals(expected.verdict(), actual.verdict());
        for (String key : expected.keys()) {
            assertEquals(expected.get(key), actual.get(key), key);
            for (int x = 0; x < expected.columns(); x++) {
                assertEquals(expected.get(key, x, 0), actual.get(key, x, 0), key);
            }
        }
    }

    @Test
    void arrayImgs() {
        assertSame(fromFiles, run(images(image -> image)));
    }

    @Test
    void cellImgs() {
        assertSame(
                fromFiles, run(images(image -> copy(image, new CellImgFactory<>(new UnsignedShortType(), 50, 30, 5)))));
    }

    @Test
    void otherRealTypes() {
        assertSame(fromFiles, run(images(image -> copy(image, new ArrayImgFactory<>(new FloatType())))));
        assertSame(fromFiles, run(images(image -> copy(image, new CellImgFactory<>(new IntType(), 64)))));
        assertSame(fromFiles, run(images(image -> RealTypeConverters.convert(image, new DoubleType()))));
    }

    @Test
    void flippedViews() throws IOException {
        UnaryOperator<RandomAccessibleInterval<UnsignedShortType>> flip = image -> Views.invertAxis(image, 0);
        Results flipped = run(images(flip::apply));
        assertSame(run(files(flip)), flipped);
        assertNotEquals(fromFiles.get("gain", 0, 0), flipped.get("gain", 0, 0));
    }

    @Test
    void croppedViews() throws IOException {
        UnaryOperator<RandomAccessibleInterval<UnsignedShortType>> crop =
                image -> Views.interval(image, Intervals.createMinSize(21, 9, 0, 200, 111, 19));
        Results cropped = run(images(crop::apply));
        assertSame(run(files(crop)), cropped);
        assertNotEquals(fromFiles.get("gain"), cropped.get("gain"));
    }

    @Test
    void aFourthAxisCountsExposures() {
        assertSame(
                fromFiles,
                run(Request.ofImages(
                        List.of(Views.stack(simulated.flats())), List.of(Views.stack(simulated.darks())))));
    }

    @Test
    void theResultCanBeSavedAndOpened() {
        Path saved = folder.resolve("saved");
        run(images(image -> image)).save(saved, false);
        assertSame(fromFiles, Results.open(saved));
    }

    @Test
    void whatIsNoSetOfRampsIsRefusedByName() {
        RandomAccessibleInterval<UnsignedShortType> flat = simulated.flats().get(0);
        assertRefused("no flats", List.of(), simulated.darks());
        assertRefused("image:flat 2", List.of(flat, Views.hyperSlice(flat, 2, 0)), List.of());
        assertRefused("image:dark 1", simulated.flats(), List.of(ArrayImgs.unsignedShorts(264, 136, 1)));
        assertRefused("image:flat 2", List.of(flat, Views.permute(flat, 0, 1)), List.of());
    }

    private static void assertRefused(
            String cause,
            List<RandomAccessibleInterval<UnsignedShortType>> flats,
            List<RandomAccessibleInterval<UnsignedShortType>> darks) {
        String message = assertThrows(BadInputException.class, () -> run(Request.ofImages(flats, darks)))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }
}
