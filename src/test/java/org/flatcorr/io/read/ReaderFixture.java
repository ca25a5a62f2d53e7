package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.read.frame.ReadList;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A folder to write files in, and ways to open them. What a test opens is closed after it. */
abstract class ReaderFixture {
    @TempDir
    Path folder;

    private final List<Ramp> opened = new ArrayList<>();

    @AfterEach
    void closeRamps() {
        opened.forEach(Ramp::close);
    }

    Path write(String name, byte[]... parts) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.write(file, FitsBytes.join(parts));
    }

    /** Options from their names and values in turn. */
    static OptionValues options(String... words) {
        OptionValues values = OptionValues.NONE;
        for (int i = 0; i < words.length; i += 2) {
            String name = words[i];
            values = values.withText(
                    ReadOptions.ALL.stream()
                            .filter(option -> option.name().equals(name))
                            .findFirst()
                            .orElseThrow(),
                    words[i + 1]);
        }
        return values;
    }

    List<Ramp> ramps(Object path, String... options) {
        List<Ramp> ramps =
                RampFiles.open(List.of(path.toString()), options(options), ForeignOpener.NONE, Progress.SILENT);
        opened.addAll(ramps);
        return ramps;
    }

    Ramp ramp(Object path, String... options) {
        List<Ramp> ramps = ramps(path, options);
        assertEquals(1, ramps.size());
        return ramps.get(0);
    }

    Exposures exposures(Object flats, Object darks, String... options) {
        Exposures exposures = RampFiles.openExposures(
                options(options).with(ReadOptions.FLATS, flats.toString()).with(ReadOptions.DARKS, darks.toString()),
                ForeignOpener.NONE,
                Progress.SILENT);
        opened.addAll(exposures.flats());
        opened.addAll(exposures.darks());
        return exposures;
    }

    /** Fails unless the message names the file and holds {@code cause}. */
    void assertRefused(Path file, String cause, String... options) {
        String message = assertThrows(
                        InputException.class,
                        () -> pixels(exposures(file, file, options).flats().get(0)))
                .getMessage();
        assertTrue(message.contains(file.toString()) && message.contains(cause), message);
    }

    static String reads(Ramp ramp) {
        return ReadList.print(ramp.pattern());
    }

    static void assertPixels(CubeFixture expected, Ramp ramp) {
        assertArrayEquals(expected.floats(), pixels(ramp), ramp.name());
    }

    /** Every pixel, read in bands that fit no tile; by both paths, which must agree, where there are two. */
    static float[] pixels(Ramp ramp) {
        int width = ramp.geometry().width();
        int height = ramp.geometry().height();
        float[] all = new float[width * height * ramp.frames()];
        float[] band = new float[width * 37];
        short[] words = new short[band.length];
        for (int frame = 0; frame < ramp.frames(); frame++) {
            for (int y = 0; y < height; y += 37) {
                int rows = Math.min(37, height - y);
                Blocks.copy(ramp.rows(frame + 1, y, rows), band);
                System.arraycopy(band, 0, all, (frame * height + y) * width, rows * width);
                if (ramp.isUnsigned16()) {
                    Blocks.copyUnsigned16(ramp.rows(frame + 1, y, rows), words);
                    assertTrue(IntStream.range(0, rows * width).allMatch(i -> band[i] == (float) (words[i] & 0xffff)));
                }
            }
        }
        return all;
    }
}
