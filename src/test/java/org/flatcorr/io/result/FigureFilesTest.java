package org.flatcorr.io.result;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.report.Report;
import org.flatcorr.result.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class FigureFilesTest {
    private static final Result RESULT = MadeUpResult.of(5, 3, 1);
    private static final String PAGE = Report.html(RESULT);
    private static final String OTHER_PAGE = "<svg id=\"plot_new\"></svg>";

    @TempDir
    Path folder;

    private static List<String> names(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    @Test
    void eachFigureOfThePageIsAnSvgFileThatNeedsNothingElse() throws Exception {
        ResultFolder.write(RESULT, folder.resolve("r"), false, PAGE, Progress.SILENT);
        Path figures = folder.resolve("r/figures");
        assertEquals(PAGE.split("<svg ", -1).length - 1, names(figures).size());
        assertTrue(names(figures)
                .containsAll(List.of("map_gain.svg", "histogram_gain.svg", "kernel_bfe.svg", "plot_sum_rule.svg")));
        DocumentBuilderFactory parsers = DocumentBuilderFactory.newDefaultNSInstance();
        for (String name : names(figures)) {
            Element root = parsers.newDocumentBuilder()
                    .parse(figures.resolve(name).toFile())
                    .getDocumentElement();
            assertEquals("http://www.w3.org/2000/svg", root.getNamespaceURI());
            assertEquals("88.0mm", root.getAttribute("width"));
            String text = Files.readString(figures.resolve(name));
            assertFalse(text.contains("class=") || text.contains("NaN") || text.contains(" href="), name);
        }
    }

    @Test
    void overwritingRemovesStaleFiguresAndKeepsTheUsersOwn() throws IOException {
        Path figures = folder.resolve("figures");
        ResultFolder.write(RESULT, folder, false, PAGE, Progress.SILENT);
        Files.copy(figures.resolve("map_gain.svg"), figures.resolve("map_gain_kept.svg"));
        Files.writeString(figures.resolve("plot_mine.svg"), "<svg/>");
        Files.createDirectory(figures.resolve("old"));
        ResultFolder.write(RESULT, folder, true, OTHER_PAGE, Progress.SILENT);
        assertEquals(List.of("map_gain_kept.svg", "old", "plot_mine.svg", "plot_new.svg"), names(figures));
    }

    @Test
    void aFailedWriteLeavesTheFiguresAsTheyWere() throws IOException {
        ResultFolder.write(RESULT, folder, false, OTHER_PAGE, Progress.SILENT);
        List<String> before = names(folder);
        assertThrows(
                UncheckedIOException.class,
                () -> ResultFolder.write(
                        RESULT,
                        folder,
                        true,
                        PAGE,
                        staging -> {
                            throw new IOException("disk full");
                        },
                        Progress.SILENT));
        assertEquals(before, names(folder));
        assertEquals(List.of("plot_new.svg"), names(folder.resolve("figures")));
    }

    @Test
    void aFileInThePlaceOfTheFolderIsRefusedBeforeAnyWork() throws IOException {
        Files.writeString(folder.resolve("figures"), "mine");
        assertTrue(assertThrows(InputException.class, () -> ResultFolder.checkWritable(folder, true))
                .getMessage()
                .contains("holds figures"));
    }
}
