package org.flatcorr.io.result;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.Fitsverify;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.hot.HotPixels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultFolderTest {
    private final Result result = MadeUpResult.of(3, 2, 1);

    @TempDir
    Path folder;

    private void write() {
        ResultFolder.write(result, folder, true, "<p>é</p>", Progress.SILENT);
    }

    /** Every number of a result, whose arrays {@code equals} would not look into. */
    private static String spelledOut(Result r) {
        Gson gson = new GsonBuilder().serializeSpecialFloatingPointValues().create();
        return gson.toJson(List.of(r.provenance(), r.grid(), r.superPixels(), r.columns(), r.warnings()))
                + gson.toJson(Stream.of(
                                r.verdict(),
                                r.section(Goodness.KIND),
                                r.section(MeanRamp.KIND),
                                r.section(MechanismSlopes.KIND),
                                r.section(HotPixels.KIND))
                        .map(Optional::orElseThrow)
                        .toList());
    }

    @Test
    void everythingComesBackToTheLastBit() {
        write();
        assertEquals(spelledOut(result), spelledOut(ResultFolder.read(folder)));
    }

    @Test
    void theFilesHaveThePromisedFormInAnyLocale() throws IOException {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("ar-EG"));
        try {
            write();
        } finally {
            Locale.setDefault(before);
        }
        // An adapter reads strictly, where Gson.fromJson would accept NaN.
        JsonObject summary =
                new Gson().getAdapter(JsonObject.class).fromJson(Files.readString(folder.resolve("summary.json")));
        assertEquals(1, summary.get("format_version").getAsInt());
        assertEquals("mixed", summary.get("verdict").getAsString());
        assertEquals("{\"total\":6,\"good\":5}", summary.get("superpixels").toString());
        assertEquals(
                "{\"value\":1.0,\"error\":null,\"systematic\":null,\"unit\":\"ppm/e\"}",
                summary.getAsJsonObject("results").get("slope_3").toString());
        List<String> rows = Files.readAllLines(folder.resolve("superpixels.csv"));
        assertTrue(rows.get(0).startsWith("x,y,status,good_pixels,gain,gain_err,"));
        assertTrue(rows.get(2).startsWith("1,0,\"too few pixels, \"\"3\"\"\",61,NaN,NaN,"));
        double gain = result.column(Quantities.GAIN).values()[3];
        assertEquals(gain, Double.parseDouble(rows.get(4).split(",", -1)[4]), 1e-7 * Math.abs(gain));
    }

    @Test
    void theFitsFilesConform() throws Exception {
        write();
        Fitsverify.check(folder.resolve("maps.fits"));
        Fitsverify.check(folder.resolve("mean_ramp.fits"));
    }

    @Test
    void aNewerFormatIsRefused() throws IOException {
        Files.writeString(folder.resolve("summary.json"), "{\"format_version\": 2}");
        String message = assertThrows(InputException.class, () -> ResultFolder.read(folder))
                .getMessage();
        assertTrue(message.contains("format 2") && message.contains("newer FlatCorr"), message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"summary.json", "superpixels.csv", "maps.fits", "mean_ramp.fits", "hotpixels.csv"})
    void aDamagedOrMissingFileIsNamed(String name) throws IOException {
        write();
        byte[] whole = Files.readAllBytes(folder.resolve(name));
        for (int length : new int[] {0, 100, whole.length / 2, whole.length * 3 / 4, -1}) {
            if (length < 0) {
                Files.delete(folder.resolve(name));
            } else {
                Files.write(folder.resolve(name), Arrays.copyOf(whole, length));
            }
            String message = assertThrows(InputException.class, () -> ResultFolder.read(folder), "cut to " + length)
                    .getMessage();
            assertTrue(message.contains(name), message);
        }
    }
}
