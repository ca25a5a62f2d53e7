package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.SharedData;
import org.flatcorr.Shell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From files on disk to the numbers of {@code characterize}, with no option that describes the layout. */
class CharacterizeFilesTest {
    @TempDir
    Path folder;

    private JsonObject results(Path input, String... options) throws IOException {
        Path out = folder.resolve("result");
        List<Object> words = new ArrayList<>(List.of(
                "characterize",
                "--flats",
                input.resolve("flats"),
                "--darks",
                input.resolve("darks"),
                "--out",
                out,
                "--overwrite",
                // The same reads stand in for those of every mission, whose own resets differ.
                "--reset-frame",
                "1"));
        words.addAll(List.of(options));
        Shell.ok(words.toArray());
        return read(out.resolve("summary.json")).getAsJsonObject("results");
    }

    private static JsonObject read(Path file) throws IOException {
        return JsonParser.parseString(Files.readString(file)).getAsJsonObject();
    }

    @Test
    void everyLayoutGivesThePlainResultToTheLastDigit() throws Exception {
        Path variants = folder.resolve("variants");
        Python.run(SharedData.path("make-variants"), variants);
        List<Path> layouts;
        try (Stream<Path> all = Files.list(variants)) {
            layouts = all.sorted().toList();
        }
        assertTrue(layouts.size() > 15);
        for (String fit : List.of("basic", "ramp")) {
            JsonObject plain = results(variants.resolve("plain"), "--fit", fit);
            JsonObject widerBorder = results(variants.resolve("plain"), "--fit", fit, "--border", "5");
            assertNotEquals(plain, widerBorder);
            for (Path layout : layouts) {
                assertEquals(
                        layout.endsWith("wfc3") ? widerBorder : plain,
                        results(layout, "--fit", fit),
                        layout + ", " + fit);
            }
        }
    }
}
