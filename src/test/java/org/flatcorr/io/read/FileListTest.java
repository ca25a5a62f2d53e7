package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.flatcorr.base.InputException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileListTest extends ReaderFixture {
    @BeforeEach
    void writeRamps() throws IOException {
        for (String name : List.of("data/flat 1.fits", "data/flat2.fits", "more/flat#3.fits")) {
            write(name, CubeFixture.flat(24, 24, 3).primary());
        }
    }

    private Path list(String name, String text) throws IOException {
        return write(name, text.getBytes(StandardCharsets.UTF_8));
    }

    private List<String> names(Object argument) {
        return ramps(argument).stream()
                .map(ramp -> Path.of(ramp.name()).getFileName().toString())
                .toList();
    }

    private String refusal(Object argument) {
        return assertThrows(InputException.class, () -> ramps(argument)).getMessage();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "data/flat2.fits\ndata/flat 1.fits\nmore/flat#3.fits\n",
                "\ufeff# Tuesday\r\ndata\\flat2.fits  # the best\r\n\r\n\"data/flat 1.fits\",,\r\n  more \r\n",
                "@lists/inner\nmore/*.fits"
            })
    void aListStandsForItsFilesInItsOrder(String text) throws IOException {
        list("lists/inner", folder.resolve("data/flat2.fits") + "\n../data/flat 1.fits");
        Path list = list("flats.lst", text);
        List<String> expected = List.of("flat2.fits", "flat 1.fits", "flat#3.fits");
        assertEquals(expected, names(list));
        assertEquals(expected, names("@" + list));
    }

    @Test
    void namesThatAreNotBesideTheListStartFromTheWorkingFolder() throws IOException {
        Path relative = Path.of("").toAbsolutePath().relativize(folder.resolve("data/flat2.fits"));
        String deep = "deeper/".repeat(relative.getNameCount());
        assertEquals(List.of("flat2.fits"), names(list(deep + "flats.txt", relative.toString())));
    }

    @Test
    void aListInAFolderIsNotRead() throws IOException {
        list("data/flats.txt", "flat2.fits");
        assertEquals(2, names(folder.resolve("data")).size());
    }

    @Test
    void faultsNameTheListAndItsLine() throws IOException {
        String missing = refusal(list("a.txt", "data/flat2.fits\n\ndata/flat9.fits"));
        assertTrue(missing.contains("a.txt, line 3") && missing.contains("flat9.fits: no such file"), missing);
        assertTrue(refusal("@" + list("b.txt", "# nothing")).contains("b.txt names no file"));
        assertTrue(refusal(list("c.txt", "data\n@c.txt")).contains("c.txt names itself"));
        assertTrue(refusal("@" + folder.resolve("d.txt")).contains("d.txt does not exist"));
        assertTrue(refusal(list("e.txt", "Notes on the run")).contains("not an image"));
    }
}
