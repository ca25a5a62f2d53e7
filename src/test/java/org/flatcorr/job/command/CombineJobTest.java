package org.flatcorr.job.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.Shell;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CombineJobTest {
    @TempDir
    static Path data;

    @TempDir
    Path folder;

    private static void characterize(String flats, String darks, String out, Object... more) {
        Shell.ok(Stream.concat(
                        Stream.of(
                                "characterize",
                                "--flats",
                                data.resolve(flats + "/flat*"),
                                "--darks",
                                data.resolve(darks + "/dark*"),
                                "--grid",
                                "4x4",
                                "--tests",
                                "--hot-pixels",
                                "500,5000",
                                "--out",
                                data.resolve(out)),
                        Stream.of(more))
                .toArray());
    }

    private static void simulate(String name, Object... more) {
        Shell.ok(Stream.concat(
                        Stream.of(
                                "simulate",
                                "--out",
                                data.resolve(name),
                                "--size",
                                256,
                                "--frames",
                                22,
                                "--darks",
                                2,
                                "--hot-pixels",
                                0.002),
                        Stream.of(more))
                .toArray());
        characterize(name, name, name + ".out");
    }

    @BeforeAll
    static void measure() {
        simulate("a", "--seed", 1, "--flats", 2);
        simulate("b", "--seed", 2, "--flats", 6);
        simulate("other", "--seed", 3, "--gain", 2.3);
    }

    private Shell combine(String... names) {
        return Shell.run(Stream.<Object>concat(
                        Stream.of("combine", "--out", folder), Stream.of(names).map(data::resolve))
                .toArray());
    }

    @Test
    void resultsAreWeightedByTheirErrors() {
        assertEquals(0, combine("a.out", "b.out").status());
        Result both = ResultFolder.read(folder);
        Result first = ResultFolder.read(data.resolve("a.out"));
        Result second = ResultFolder.read(data.resolve("b.out"));
        Column a = first.column(Quantities.GAIN);
        Column b = second.column(Quantities.GAIN);
        double variance =
                1 / (Math.pow(a.detector().error(), -2) + Math.pow(b.detector().error(), -2));
        double share = variance / Math.pow(a.detector().error(), 2);
        Column gain = both.column(Quantities.GAIN);
        assertEquals(
                share * a.detector().value() + (1 - share) * b.detector().value(),
                gain.detector().value(),
                1e-12);
        assertEquals(Math.sqrt(variance), gain.detector().error(), 1e-12);
        assertEquals(share * a.values()[5] + (1 - share) * b.values()[5], gain.values()[5], 1e-12);
        assertEquals(Math.hypot(share * a.errors()[5], (1 - share) * b.errors()[5]), gain.errors()[5], 1e-12);
        assertEquals(0, gain.detector().pull(2.06), 3);
        assertEquals(0, both.estimate(Quantities.ALPHA_HOT).pull(1.69), 3);
        assertEquals(8, both.provenance().flats().size());
        assertTrue(
                both.warnings().stream().noneMatch(warning -> warning.contains("disagree")),
                both.warnings().toString());
        assertEquals(Verdict.Kind.BFE, both.verdict().orElseThrow().kind());
        assertTrue(both.verdict().orElseThrow().bfeSigma()
                > second.verdict().orElseThrow().bfeSigma());
        assertEquals(
                both.estimate(Quantities.SLOPE_2A),
                both.section(MechanismSlopes.KIND).orElseThrow().series().get(0).slope());
    }

    @Test
    void disagreementIsReportedAndWidensTheError() {
        assertTrue(combine("b.out", "other.out").err().contains("disagree on gain"));
        assertTrue(ResultFolder.read(folder).estimate(Quantities.GAIN).error() > 0.3 * (2.3 - 2.06));
    }

    @Test
    void noFlatCountsTwiceUnderAnyName() throws IOException {
        Files.createDirectory(data.resolve("copy"));
        try (Stream<Path> files = Files.list(data.resolve("a/flats"))) {
            for (Path file : files.filter(path -> path.getFileName().toString().startsWith("flat"))
                    .toList()) {
                Files.copy(file, data.resolve("copy").resolve("flat-" + file.getFileName()));
            }
        }
        characterize("copy", "b", "copy.out");
        for (String twin : List.of("a.out", "copy.out")) {
            Shell shell = combine("a.out", twin);
            assertEquals(2, shell.status());
            assertTrue(shell.err().contains("would count twice"), shell.err());
        }
        assertTrue(combine("b.out", "copy.out").err().contains("its darks are counted already"));
        Estimate alone = ResultFolder.read(data.resolve("b.out")).estimate(Quantities.ALPHA_HOT);
        Estimate both = ResultFolder.read(folder).estimate(Quantities.ALPHA_HOT);
        assertArrayEquals(
                new double[] {alone.value(), alone.error()},
                new double[] {both.value(), both.error()},
                1e-7,
                "the table of hot pixels has eight digits");
    }

    @Test
    void unlikeResultsAreRefusedAndNoInputIsReplaced() {
        characterize("a", "a", "basic.out", "--fit", "basic");
        assertTrue(combine("basic.out", "b.out").err().contains("differ in fit"));
        assertEquals(2, combine("a.out").status());
        assertTrue(Shell.run(
                        "combine",
                        data.resolve("a.out"),
                        data.resolve("b.out"),
                        "--out",
                        data.resolve("b.out"),
                        "--overwrite")
                .err()
                .contains("would be lost"));
    }

    @Test
    void testsOfOtherFramesAreNotAveragedThoughTheyHaveAsManyPoints() {
        characterize("b", "b", "later.out", "--test-2a", "3,5,7,20");
        assertTrue(combine("a.out", "later.out").err().contains("three tests on different frames"));
        assertEquals(Optional.empty(), ResultFolder.read(folder).section(MechanismSlopes.KIND));
    }
}
