package org.flatcorr.job.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.flatcorr.Shell;
import org.flatcorr.TextTable;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.result.quantity.Quantities;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchJobTest {
    @TempDir
    static Path data;

    @TempDir
    Path folder;

    private static Path table;

    @BeforeAll
    static void simulate() throws IOException {
        StringBuilder rows = new StringBuilder("name,flats,darks,fit\n");
        for (int i = 1; i <= 4; i++) {
            Shell.ok(
                    "simulate",
                    "--out",
                    data.resolve("s" + i),
                    "--size",
                    128,
                    "--frames",
                    21,
                    "--seed",
                    i,
                    "--gain",
                    1 + i);
            rows.append("sca" + i + ",s" + i + "/flat*,s" + i + "/dark*," + (i == 2 ? "advanced" : "") + "\n");
        }
        table = Files.writeString(data.resolve("detectors.csv"), rows);
    }

    private static List<String> statuses(Shell shell) {
        return shell.out()
                .lines()
                .filter(line -> line.matches("\\d+ .*"))
                .map(line -> line.split("\\s+", -1)[2])
                .toList();
    }

    private Shell batch(Path file, Object... more) {
        return Shell.run(Stream.concat(Stream.of("batch", file, "--out", folder.resolve("out")), Stream.of(more))
                .toArray());
    }

    private static void assertSameFiles(Path expected, Path actual) throws IOException {
        try (Stream<Path> one = Files.walk(expected);
                Stream<Path> other = Files.walk(actual)) {
            List<Path> names = one.map(expected::relativize).sorted().toList();
            assertEquals(names, other.map(actual::relativize).sorted().toList());
            for (Path name : names) {
                assertTrue(
                        Files.isDirectory(expected.resolve(name))
                                || Files.mismatch(expected.resolve(name), actual.resolve(name)) < 0,
                        name + " differs");
            }
        }
    }

    @Test
    void aKilledBatchResumesAndEndsAlike() throws Exception {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        "org.flatcorr.cli.Main",
                        "batch",
                        table.toString(),
                        "--out",
                        folder.resolve("out").toString())
                .redirectErrorStream(true)
                .start();
        try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
            assertTrue(output.lines().anyMatch(line -> line.startsWith("sca2 (2/4): Writing")));
            process.destroyForcibly().waitFor();
        }
        List<String> resumed = statuses(batch(table));
        assertEquals("skipped", resumed.get(0));
        assertEquals("done", resumed.get(3));
        Shell.ok("batch", table, "--out", folder.resolve("whole"));
        assertSameFiles(folder.resolve("whole"), folder.resolve("out"));
    }

    @Test
    void aJobArraySharesOutTheWork() throws IOException {
        assertEquals(List.of("done"), statuses(batch(table, "--index", 2)));
        assertFalse(Files.exists(folder.resolve("out/sca1")) || Files.exists(folder.resolve("out/comparison.csv")));
        assertEquals(2, batch(table, "--index", 5).status());
        assertEquals(List.of("done", "skipped", "done", "done"), statuses(batch(table)));
        assertEquals(
                "advanced",
                ResultFolder.read(folder.resolve("out/sca2"))
                        .provenance()
                        .setting("fit")
                        .orElseThrow());
        List<String> rows = Files.readAllLines(folder.resolve("out/comparison.csv"));
        assertTrue(
                rows.get(0).startsWith("index,name,status,folder,good_superpixels,superpixels,verdict,gain,gain_err,"));
        String[] cells = rows.get(3).split(",", -1);
        assertEquals("3 sca3 ok sca3", String.join(" ", Arrays.copyOf(cells, 4)));
        assertEquals(4, Double.parseDouble(cells[7]), 4 * Double.parseDouble(cells[8]));
        int column = List.of(rows.get(0).split(",", -1)).indexOf("gain_sys");
        try (CSVParser parsed = CSVParser.parse(String.join("\n", rows), CSVFormat.DEFAULT)) {
            List<CSVRecord> records = parsed.getRecords();
            for (int row = 1; row < records.size(); row++) {
                double stored = ResultFolder.read(folder.resolve("out/sca" + row))
                        .estimate(Quantities.GAIN)
                        .systematic();
                assertEquals(stored, Double.parseDouble(records.get(row).get(column)), 1e-8);
            }
        }
    }

    @Test
    void whatChangedOrIsDamagedIsRunAgain() throws IOException {
        batch(table, "--fit", "basic");
        try (Stream<Path> files = Files.list(data.resolve("s1/flats"))) {
            Path flat = files.filter(file -> file.getFileName().toString().startsWith("flat"))
                    .findFirst()
                    .orElseThrow();
            Files.setLastModifiedTime(flat, java.nio.file.attribute.FileTime.fromMillis(1_000_000));
        }
        Files.delete(folder.resolve("out/sca3/maps.fits"));
        assertEquals(
                List.of("done", "skipped", "done", "skipped"),
                statuses(batch(table, "--fit", "basic", "--threads", 1)));
        assertEquals(List.of("done", "skipped", "done", "done"), statuses(batch(table, "--fit", "advanced")));
    }

    @Test
    void oneFailureDoesNotStopTheRestAndNoOtherResultIsReplaced() throws IOException {
        Shell.ok(
                "characterize",
                "--flats",
                data.resolve("s4/flat*"),
                "--darks",
                data.resolve("s4/dark*"),
                "--fit",
                "basic",
                "--out",
                folder.resolve("out/mine"));
        Path mixed = Files.writeString(
                data.resolve("mixed.csv"),
                "\ufeffName;Flats;Darks;Frames\r\nlost;none/*;s1/dark*;\r\n# idle\r\nodd;s1/flat*;s1/dark*;3,4\r\n;;;\r\nmine;s2/flat*;s2/dark*;\r\nfine;s3/flat*;s3/dark*;2,8,9,15\r\n");
        Shell shell = batch(mixed, "--fit", "basic");
        assertEquals(2, shell.status());
        assertEquals(List.of("failed", "failed", "failed", "done"), statuses(shell));
        assertTrue(shell.out().contains("mixed.csv, line 4: Option frames"), shell.out());
        assertTrue(shell.out().contains("already holds a result"), shell.out());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "name,flats/a,x/A,y|would both be", "name,flats/..,x|cannot name a folder",
                        "name,flats,colour/a,x,red|no option of characterize",
                "name,flats,frames/a,x,3,11,13,21|quotation marks", "name,flats|lists no detector", "a,x|no header row"
            })
    void aBadTableIsRefusedBeforeAnyWork(String rows, String cause) throws IOException {
        Shell shell = batch(Files.writeString(folder.resolve("bad.csv"), rows.replace('/', '\n')));
        assertEquals(2, shell.status());
        assertTrue(shell.err().contains(cause), shell.err());
        assertFalse(Files.exists(folder.resolve("out")));
    }

    @Test
    void aSpreadsheetsRemarksArePassedOverAndItsCodePageIsReported() throws IOException {
        Shell shell = batch(
                Files.writeString(
                        data.resolve("notes.csv"),
                        "Notes,name,flats\ntrès bon,a,s1/flats\n",
                        StandardCharsets.ISO_8859_1),
                "--fit",
                "basic");
        assertEquals(List.of("done"), statuses(shell));
        assertTrue(shell.err().contains("read as Windows-1252"), shell.err());
    }

    @Test
    void configurationsAreBatchedToo() throws IOException {
        Path config = Files.writeString(
                folder.resolve("a.cfg"),
                "DETECTOR: A\nLIGHT:\n " + data.resolve("s2/flat*") + "\nDARK:\n " + data.resolve("s2/dark*")
                        + "\nNBIN: 1 1\nOUTPUT: " + folder.resolve("a"));
        Path broken = Files.writeString(folder.resolve("b.cfg"), "LIGHT:\nNBIN: many");
        assertEquals(
                List.of("failed", "failed", "done"),
                statuses(Shell.run("batch", broken, folder.resolve("lost.cfg"), config, "--out", folder)));
        assertEquals(List.of("skipped"), statuses(batch(config)));
        Files.delete(folder.resolve("a_nl.txt"));
        assertEquals(List.of("done"), statuses(batch(config)));
        assertEquals(1, TextTable.read(folder.resolve("a_nl.txt")).length);
    }
}
