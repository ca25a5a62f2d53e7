package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.Shell;
import org.junit.jupiter.api.Test;

class InspectTest extends ReaderFixture {
    private static final CubeFixture FLAT = CubeFixture.flat(40, 24, 6);

    @Test
    void textSaysWhatWasUnderstoodAndOnWhatBasis() throws IOException {
        Path file = write("a.fits", FLAT.map(value -> 65535 - value).primary("NFRAMES=2;GROUPGAP=1;TFRAME=1.5"));
        String text = Shell.ok("inspect", file, "--channels", "4").out();
        for (String line : List.of(
                "size       40 x 24 pixels",
                "times      reads 1-2,4-5,7-8,...,16-17 (from the header)",
                "frame time 1.5 s",
                "reset      not stated",
                "polarity   descending (detected)",
                "border     4 reference pixels on every side (detected)",
                "channels   4 (from the option)",
                "fast axis  x (assumed)")) {
            assertTrue(text.contains(line), text);
        }
    }

    @Test
    void jsonDescribesUnrelatedFilesEachOnItsOwn() throws IOException {
        Shell shell = Shell.run(
                "inspect",
                "--json",
                "--statistics",
                write("a.fits", FLAT.primary("REFBORD=7")),
                write("b.fits"),
                write("c.fits", FLAT.primary()));
        assertEquals(2, shell.status());
        assertTrue(shell.err().contains("b.fits: the file is empty"));
        JsonObject json = JsonParser.parseString(shell.out()).getAsJsonObject();
        assertEquals(1, json.getAsJsonArray("refused").size());
        assertEquals(
                7,
                json.getAsJsonArray("ramps")
                        .get(0)
                        .getAsJsonObject()
                        .get("border")
                        .getAsInt());
        JsonObject last = json.getAsJsonArray("ramps").get(1).getAsJsonObject();
        assertEquals(4, last.get("border").getAsInt());
        assertEquals("[1.0,2.0,3.0,4.0,5.0,6.0]", last.get("times").toString());
        assertEquals(
                IntStream.of(FLAT.select(5).values()).average().orElseThrow(),
                last.getAsJsonArray("statistics")
                        .get(5)
                        .getAsJsonObject()
                        .get("mean")
                        .getAsDouble());
    }

    @Test
    void jsonIsPrintedWhenTheOnlyFileIsRefused() throws IOException {
        Shell shell = Shell.run("inspect", "--json", write("a.fits"));
        assertEquals(2, shell.status());
        JsonObject json = JsonParser.parseString(shell.out()).getAsJsonObject();
        assertEquals(0, json.getAsJsonArray("ramps").size());
        assertTrue(json.getAsJsonArray("refused").get(0).getAsString().contains("a.fits: the file is empty"));
    }

    @Test
    void theResetAndTheGuideWindowAreShown() throws IOException {
        Path file = write("a.fits", FLAT.primary("DETECTOR='WFI07';GS_XMIN=10;GS_XMAX=13;GS_YMIN=6;GS_YMAX=9"));
        String text = Shell.ok("inspect", file).out();
        assertTrue(text.contains("reset      at 0, 1 frame time before the first read (from the header)"), text);
        assertTrue(text.contains("left out   the guide window, 6 x 6 pixels from (9, 5)"), text);
        assertTrue(Shell.ok("inspect", "--json", file).out().contains("\"reset\": 0.0"));
    }

    @Test
    void aRefusalIsOneLine() throws IOException {
        Shell shell = Shell.run("inspect", write("a.fits", Arrays.copyOf(FLAT.primary(), 4000)));
        assertEquals(2, shell.status());
        assertEquals("", shell.out());
        assertEquals(1, shell.err().lines().count());
    }
}
