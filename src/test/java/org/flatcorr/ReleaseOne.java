package org.flatcorr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The frozen record of release 1.0.0. The README in its folder describes the files. */
public final class ReleaseOne {
    private static final Path RESOURCES =
            Path.of("src/test/resources/org/flatcorr").toAbsolutePath();

    private ReleaseOne() {}

    public static Path file(String name) {
        return RESOURCES.resolve("release-1.0.0").resolve(name);
    }

    /** A result folder that the release wrote. */
    public static Path storedResult() {
        return RESOURCES.resolve("io/result/format-1");
    }

    /** The words of each section of {@code names.txt} that is headed {@code [kind NAME]}, by that name. */
    public static Map<String, List<String>> names(String kind) throws IOException {
        Map<String, List<String>> sections = new LinkedHashMap<>();
        List<String> words = new ArrayList<>();
        for (String line : Files.readAllLines(file("names.txt"))) {
            if (line.startsWith("[")) {
                words = new ArrayList<>();
                if (line.startsWith("[" + kind + " ")) {
                    sections.put(line.substring(kind.length() + 2, line.length() - 1), words);
                }
            } else if (!line.isBlank()) {
                words.addAll(List.of(line.split(" ", -1)));
            }
        }
        assertFalse(sections.isEmpty(), kind);
        return sections;
    }

    /** Later releases may add names, but take none away. */
    public static void assertKept(String where, List<String> released, Collection<String> present) {
        assertFalse(released.isEmpty(), where);
        assertEquals(
                List.of(),
                released.stream().filter(name -> !present.contains(name)).toList(),
                "Release 1.0.0 had these in " + where);
    }
}
