package org.flatcorr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flatcorr.measure.tile.Rejection;
import org.junit.jupiter.api.Test;

/** Holds docs/warnings.md to the source. It notices a warning that is reworded or removed, but not a new one. */
class WarningsPageTest {
    private static final Pattern QUOTED = Pattern.compile("`([^`]+)`");

    /** Where one string literal is continued by the next. */
    private static final Pattern JOINT = Pattern.compile("\"\\s*\\+\\s*\"");

    @Test
    void theQuotedWordsAreInTheSource() throws IOException {
        List<String> sources = sources();
        assertFalse(quotedWords().isEmpty());
        assertEquals(
                List.of(),
                quotedWords().stream()
                        .filter(words -> sources.stream().noneMatch(source -> holds(source, words)))
                        .toList(),
                "Update these rows of docs/warnings.md");
    }

    @Test
    void everyStatusIsListed() throws IOException {
        List<String> listed = quotedWords();
        assertEquals(
                List.of(),
                Arrays.stream(Rejection.values())
                        .map(Rejection::reason)
                        .filter(reason -> !listed.contains(reason))
                        .toList(),
                "Add these statuses to docs/warnings.md");
    }

    /** An ellipsis in the words stands for a name or a number. */
    private static boolean holds(String source, String words) {
        return Pattern.compile("…").splitAsStream(words).map(String::strip).allMatch(source::contains);
    }

    /** What stands in backticks in the first column of the page's tables. */
    private static List<String> quotedWords() throws IOException {
        return Files.readAllLines(Path.of("docs", "warnings.md")).stream()
                .filter(line -> line.startsWith("| `"))
                .flatMap(row ->
                        QUOTED.matcher(row.substring(0, row.indexOf('|', 1))).results())
                .map(match -> match.group(1))
                .toList();
    }

    private static List<String> sources() throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.walk(Path.of("src", "main", "java"))) {
            files = all.filter(file -> file.toString().endsWith(".java")).toList();
        }
        String[] texts = new String[files.size()];
        for (int i = 0; i < texts.length; i++) {
            texts[i] = JOINT.matcher(Files.readString(files.get(i))).replaceAll("");
        }
        return List.of(texts);
    }
}
