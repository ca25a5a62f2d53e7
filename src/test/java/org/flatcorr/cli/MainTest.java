package org.flatcorr.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flatcorr.Shell;
import org.flatcorr.job.Job;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
    @TempDir
    Path folder;

    @Test
    void theDemoRecoversItsDetectorAndWritesAResult() {
        String out = Shell.ok("demo", "--out", folder).out();
        assertTrue(out.contains("Verdict: bfe."), out);
        List<Double> pulls = Pattern.compile("([+-]\\d+\\.\\d) sigma\n")
                .matcher(out)
                .results()
                .map(match -> Double.parseDouble(match.group(1)))
                .toList();
        assertTrue(pulls.size() > 10 && pulls.stream().allMatch(pull -> Math.abs(pull) < 4), out);
        for (String file : List.of("summary.json", "superpixels.csv", "maps.fits", "report.html")) {
            assertTrue(Files.isRegularFile(folder.resolve(file)), file);
        }
        Shell again = Shell.run("demo", "--out", folder);
        assertEquals(2, again.status());
        assertTrue(again.err().contains("overwrite"), again.err());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"characterize", "characterize --flats a --fit quick", "characterize --gird 2x2", "nonsense"})
    void badUsageIsOneLineAndStatusTwo(String words) {
        Shell shell = Shell.run((Object[]) words.split(" ", -1));
        assertEquals(2, shell.status());
        assertEquals(1, shell.err().lines().count(), shell.err());
        assertEquals("", shell.out());
    }

    @Test
    void theHelpPrintsAPercentSignOnce() {
        assertTrue(Shell.ok("simulate", "--help").out().contains("in %. Default"));
        for (Job<?> job : Jobs.all()) {
            Shell help = Shell.ok(job.name(), "--help");
            assertFalse(help.out().contains("%%"), help.out());
            assertEquals("", help.err());
        }
    }

    @Test
    void theBenchmarkPrintsItsTableAndLeavesNothing() throws IOException {
        String out = Shell.ok("benchmark", "--scratch", folder, "--size", 128, "--repeats", 1, "--parts", "simulator")
                .out();
        assertTrue(out.contains("| --fit ramp | 1g |") && out.contains("| simulate one flat"), out);
        try (Stream<Path> left = Files.list(folder)) {
            assertEquals(List.of(), left.toList());
        }
    }
}
