package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileSaver;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.io.read.find.FileOpener;
import org.flatcorr.io.read.find.InputFile;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;
import org.flatcorr.io.read.store.TileLayout;
import org.flatcorr.io.read.store.TiledStore;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OtherFormatsTest extends ReaderFixture {
    private static final CubeFixture CUBE = CubeFixture.flat(50, 40, 4);

    @ParameterizedTest
    @ValueSource(strings = {"", "lz4", "zlib", "bzp2"})
    void romanFilesGivePixelsAndPattern(String compression) throws IOException {
        String meta =
                "first: &one [1], exposure: {frame_time: 3.04, read_pattern: [*one, [2, 3], [4], [6, 7, 8], [9]]}";
        Ramp ramp = ramp(write("a_uncal.asdf", Encoders.asdf(CUBE, compression, meta)));
        assertPixels(CUBE, ramp);
        assertEquals("1,2-3,4,6-8", reads(ramp));
        assertEquals(3.04, ramp.frameTime().orElseThrow());
    }

    @ParameterizedTest
    @CsvSource({"'',false", "LZW,false", "LZW,true", "PackBits,false", "Deflate,true", "ZLib,false"})
    void tiffStacksAreRead(String compression, boolean tiled) throws IOException {
        // Rows this long fill the LZW table several times in a strip.
        CubeFixture cube = CubeFixture.flat(3001, 19, 2);
        assertPixels(cube, ramp(write("a.tif", Encoders.tiff(cube, compression, tiled))));
    }

    @Test
    void imageJsSignedStacksAndHyperstacksAreUnderstood() {
        ImageStack stack = new ImageStack(CUBE.width(), CUBE.height());
        IntStream.range(0, 4)
                .forEach(frame -> stack.addSlice("", CUBE.select(frame).shorts()));
        ImagePlus image = new ImagePlus("", stack);
        Path file = folder.resolve("a.tif");
        new FileSaver(image).saveAsTiff(file.toString());
        assertPixels(CUBE, ramp(file));

        image.setDimensions(1, 2, 2);
        image.getCalibration().setSigned16BitCalibration();
        file = folder.resolve("b.tif");
        new FileSaver(image).saveAsTiff(file.toString());
        assertPixels(CUBE.select(2, 3).map(value -> value - 32768), ramps(file).get(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"RICE_1", "GZIP_1", "GZIP_2", "HCOMPRESS_1", "PLIO_1"})
    void compressedTilesAreRead(String method) throws IOException {
        assertPixels(CUBE.select(0), ramp(write("a.fits.fz", Encoders.tiled(CUBE, method, false))));
    }

    @Test
    void eachTileIsDecompressedOnceWhateverTheThreads() {
        AtomicInteger decoded = new AtomicInteger();
        try (Storage storage = new Storage(Progress.SILENT);
                Workers workers = new Workers(4, Progress.SILENT)) {
            Store store = new TiledStore(storage, new TileLayout(8, 50, 3, 8, 5, 1), 1, (index, width, rows) -> {
                decoded.incrementAndGet();
                byte[] tile = new byte[width * rows];
                Arrays.fill(tile, (byte) index);
                return tile;
            });
            workers.forEach(
                    800,
                    (i, worker) -> assertEquals(i / 40, store.bytes(i, 1, "").get()));
        }
        assertEquals(20, decoded.get());
    }

    @Test
    void aLongGzipStreamIsReadAcrossItsChunks() throws IOException {
        CubeFixture cube = CubeFixture.flat(301, 300, 5);
        assertPixels(cube, ramp(write("a.fits.gz", Encoders.compressed("gzip", cube.primary()))));
    }

    @Test
    void decompressionStopsWhenCancelled() throws IOException {
        Path file = write(
                "a.fits.gz",
                Encoders.compressed("gzip", CubeFixture.flat(301, 300, 5).primary()));
        AtomicInteger asked = new AtomicInteger();
        Progress impatient = new Progress() {
            @Override
            public void report(String stage, double fraction) {}

            @Override
            public boolean isCancelled() {
                return asked.incrementAndGet() > 2;
            }
        };
        try (Storage storage = new Storage(impatient)) {
            FileOpener opener = new FileOpener(storage, ForeignOpener.NONE, Optional.empty());
            assertThrows(CancellationException.class, () -> opener.ramps(new InputFile(file.toString(), "", true)));
        }
    }

    @Test
    void theHostSuppliesOpenImagesAndUnknownFormatsButNeverFits() throws IOException {
        Map<String, RandomAccessibleInterval<? extends RealType<?>>> images = Map.of(
                "image:flat 1",
                Views.translate(ArrayImgs.unsignedShorts(CUBE.shorts(), 50, 40, 1, 2, 2), 7, -3, 0, 1, 5),
                write("a.h5", new byte[] {1, 2, 3}).toString(),
                ArrayImgs.floats(CUBE.floats(), 50, 40, 4),
                write("b.fits", new byte[] {1, 2, 3}).toString(),
                ArrayImgs.floats(CUBE.floats(), 50, 40, 4));
        Function<Object, List<Ramp>> open = name -> RampFiles.open(
                List.of(name.toString()),
                OptionValues.NONE,
                key -> Optional.ofNullable(images.get(key)),
                Progress.SILENT);
        List<Ramp> ramps = open.apply("image:flat 1");
        assertTrue(ramps.get(1).isUnsigned16());
        assertPixels(CUBE.select(2, 3), ramps.get(1));
        assertPixels(CUBE, open.apply(folder.resolve("a.h5")).get(0));
        assertThrows(InputException.class, () -> open.apply(folder.resolve("b.fits")));
        assertTrue(assertThrows(InputException.class, () -> open.apply("image:other"))
                .getMessage()
                .contains("no open image"));
    }

    @Test
    void filesByAstropyFpackAsdfAndTifffileReadAsThoseReadThem() throws Exception {
        Python.run(Path.of(getClass().getResource("write_layouts.py").toURI()), folder);
        List<Path> expectations;
        try (Stream<Path> files = Files.list(folder)) {
            expectations = files.filter(file -> file.toString().endsWith(".expected"))
                    .sorted()
                    .toList();
        }
        assertTrue(expectations.size() > 50);
        assertAll(expectations.stream().map(expectation -> () -> {
            String file = expectation.toString().replace(".expected", "");
            FloatBuffer expected =
                    ByteBuffer.wrap(Files.readAllBytes(expectation)).asFloatBuffer();
            Exposures exposures = exposures(file, file);
            for (Ramp ramp : exposures.flats()) {
                float[] actual = pixels(ramp);
                float[] wanted = new float[actual.length];
                expected.get(wanted);
                assertArrayEquals(wanted, actual, file);
            }
            assertFalse(expected.hasRemaining(), file);
            assertEquals(file.contains("lossy"), exposures.warnings().toString().contains("with loss"), file);
        }));
    }
}
