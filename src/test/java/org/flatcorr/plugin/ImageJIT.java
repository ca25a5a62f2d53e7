package org.flatcorr.plugin;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.ImageJ;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.ReleaseOne;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.quantity.Quantities;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The standalone jar in the {@code plugins/} of a real ImageJ, with a screen. One ImageJ runs all the macros. */
class ImageJIT {
    private static final Path MACROS = Path.of("macros").toAbsolutePath();
    private static final Map<String, String> LOGS = new HashMap<>();
    private static Bench bench;
    private static Set<String> menu;

    private record Exit(int status, String output) {}

    @BeforeAll
    static void runTheMacros(@TempDir Path root) throws Exception {
        assumeTrue(
                Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                        .anyMatch(folder -> Files.isExecutable(Path.of(folder, "xvfb-run"))),
                "xvfb-run is not installed, so ImageJ has no screen to run on");
        bench = Bench.in(root);
        Path jar = Path.of("target", "FlatCorr_standalone.jar");
        Files.copy(jar, Files.createDirectories(root.resolve("ImageJ/plugins")).resolve(jar.getFileName()));
        String inputs = "flats=[" + bench.flats() + "] darks=[" + bench.darks() + "]";
        Exit exit = imageJ(
                "Basic Characterization...",
                "flats=" + bench.flats() + "|darks=" + bench.darks() + "|out=" + bench.out("dialog") + "|name="
                        + Bench.NAME + "|grid=2x1",
                macro("move", "ok = File.rename(getArgument() + 'dialog', getArgument() + 'first');"),
                bench.out("") + "/",
                root.resolve("ImageJ").resolve(MacroDriver.RECORDED),
                "",
                MACROS.resolve("Demo.ijm"),
                "",
                MACROS.resolve("One_Detector.ijm"),
                bench.flats() + "|" + bench.darks() + "|" + bench.out("one"),
                MACROS.resolve("Batch_Over_Folders.ijm"),
                bench.data().getParent() + "|" + bench.out("batch"),
                MACROS.resolve("Simulate_Then_Recover.ijm"),
                bench.out("recover"),
                ReleaseOne.file("Macro.ijm"),
                Files.createDirectories(root.resolve("release-1.0.0")) + "|" + ReleaseOne.storedResult(),
                macro("typed", """
                        run("Basic Characterization...", "%s out=[%s] name=[<b>&\\"]");
                        print(getTitle(), bitDepth(), getInfo("slice.label"));
                        run("Measure IPNL Kernel...", "%1$s");
                        print(getTitle(), getWidth());
                        """.formatted(inputs, bench.out("typed"))),
                "",
                macro("ramp", """
                        run("Open Ramp...", "file=[%s]");
                        setSlice(22);
                        last = getPixel(9, 7);
                        setSlice(21);
                        before = getPixel(9, 7);
                        print(is("Virtual Stack"), nSlices, last);
                        run("Open Ramp...", "file=[%1$s] differences");
                        setSlice(21);
                        print(nSlices, getPixel(9, 7) - (last - before));
                        """.formatted(bench.flats().resolve("flat_001.fits"))),
                "",
                macro("stages", """
                        run("Open Ramp...", "file=[%1$s/flat_001.fits]");
                        rename("first");
                        makeRectangle(20, 30, 100, 90);
                        run("Basic Characterization...",
                            "flats=[image:first;%1$s/flat_002.fits;%1$s/flat_003.fits] darks=[%2$s] out=[%3$s/1] show=false");
                        run("Measure IPNL Kernel...", "result=[%3$s/1] out=[%3$s/2] show=false");
                        """.formatted(bench.flats(), bench.darks(), bench.out("stages"))),
                "",
                macro(
                        "unknown",
                        "run(\"Characterize Detector...\", \"" + inputs + " gird=2x2\");\nprint(\"went on\");"),
                "",
                macro(
                        "malformed",
                        "run(\"Characterize Detector...\", \"" + inputs + " mu_prime=2.7\");\nprint(\"went on\");"),
                "",
                macro("missing", "run(\"Characterize Detector...\");\nprint(\"went on\");"),
                "");
        assertEquals(0, exit.status(), exit.output());
        String[] parts = exit.output().split(MacroDriver.NEXT, -1);
        menu = parts[0].lines().collect(Collectors.toSet());
        for (int i = 1; i < parts.length; i++) {
            String[] pathAndLog = parts[i].split("\n", 2);
            LOGS.put(Path.of(pathAndLog[0]).getFileName().toString(), pathAndLog[1]);
        }
    }

    private static Path macro(String name, String code) throws Exception {
        return Files.writeString(bench.root().resolve(name + ".ijm"), code);
    }

    private static Exit imageJ(Object... macros) throws Exception {
        Path home = bench.root().resolve("ImageJ");
        Path output = home.resolve("output.txt");
        List<String> command = new ArrayList<>(List.of(
                "xvfb-run",
                "-a",
                "-s",
                "-screen 0 1600x1000x24",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-Duser.home=" + home,
                "-Dplugins.dir=" + home,
                "-Djava.io.tmpdir=" + home,
                "-cp",
                location(ImageJ.class) + File.pathSeparator + location(MacroDriver.class),
                MacroDriver.class.getName()));
        Stream.of(macros).map(String::valueOf).forEach(command::add);
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        if (!process.waitFor(5, TimeUnit.MINUTES)) {
            process.descendants().forEach(ProcessHandle::destroy);
            throw new AssertionError("ImageJ hangs:\n" + Files.readString(output));
        }
        return new Exit(process.exitValue(), Files.readString(output));
    }

    private static Path location(Class<?> type) throws Exception {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    private static void assertLogged(String macro, String text) {
        assertTrue(LOGS.get(macro).contains(text), LOGS.get(macro));
    }

    @Test
    void theMenuHoldsEveryCommand() throws Exception {
        assertTrue(menu.containsAll(Menu.entries().keySet()), menu.toString());
        assertTrue(menu.containsAll(List.of("One Detector...", "FlatCorr Help", "About FlatCorr")), menu.toString());
    }

    @Test
    void everyMacroInMacrosRan() throws Exception {
        try (Stream<Path> files = Files.list(MACROS)) {
            // Plain ImageJ has neither Groovy nor Datasets.
            files.filter(file -> file.toString().endsWith(".ijm"))
                    .forEach(file ->
                            assertTrue(LOGS.containsKey(file.getFileName().toString()), file + " is not run here"));
        }
    }

    /** The macro's own lines start with an arrow. FlatCorr's wording in the Log may change. */
    @Test
    void aMacroOfReleaseOnePrintsWhatItDidThen() throws Exception {
        String log = LOGS.get("Macro.ijm");
        assertEquals(
                Files.readAllLines(ReleaseOne.file("macro-output.txt")),
                log.lines().filter(line -> line.startsWith("> ")).toList(),
                log);
    }

    @Test
    void theDemoFindsTheBrighterFatterEffect() {
        assertLogged("Demo.ijm", "Gain: 2.0");
        assertLogged("Demo.ijm", "\nVerdict: bfe\n");
    }

    @Test
    void aMacroGivesTheShellsNumbers() throws Exception {
        Bench.assertSameNumbers(bench.shell("characterize", "--tests"), bench.out("one"));
    }

    @Test
    void aDialogGivesTheShellsNumbersAndRecordsALineThatReplays() throws Exception {
        Path shell = bench.shell("characterize", "--fit basic --grid 2x1");
        Bench.assertSameNumbers(shell, bench.out("first"));
        Bench.assertSameNumbers(shell, bench.out("dialog"));
        assertEquals(
                Bench.NAME, ResultFolder.read(bench.out("dialog")).provenance().detector());
    }

    @Test
    void theBatchTabulatesItsDetectors() throws Exception {
        Path shell = bench.shell("characterize", "");
        Bench.assertSameNumbers(shell, bench.out("batch").resolve(Bench.AWKWARD));
        String table = Files.readString(bench.out("batch").resolve("detectors.csv"));
        double gain = ResultFolder.read(shell).estimate(Quantities.GAIN).value();
        assertTrue(table.contains(Text.format("\"%s\",%.6f,", Bench.AWKWARD, gain)), table);
    }

    @Test
    void whatWasSimulatedIsRecovered() {
        String log = LOGS.get("Simulate_Then_Recover.ijm");
        List<Double> pulls = Pattern.compile("pull (\\S+)")
                .matcher(log)
                .results()
                .map(pull -> Double.valueOf(pull.group(1)))
                .toList();
        assertEquals(3, pulls.size(), log);
        pulls.forEach(pull -> assertEquals(0, pull, 4, log));
    }

    @Test
    void awkwardPathsAndNamesCanBeTypedIntoAMacro() throws Exception {
        Bench.assertSameNumbers(bench.shell("characterize", "--fit basic"), bench.out("typed"));
        assertEquals(
                Bench.NAME, ResultFolder.read(bench.out("typed")).provenance().detector());
    }

    @Test
    void eachStageLeavesItsImageInFront() {
        String log = LOGS.get("typed.ijm");
        assertTrue(
                Pattern.compile("(?s)FlatCorr maps\\S* 32 gain \\(e/DN\\).*FlatCorr kernel\\S* 5\n")
                        .matcher(log)
                        .find(),
                log);
    }

    @Test
    void aRampIsAVirtualStackOfItsStoredValues() {
        String file = bench.flats().resolve("flat_001.fits").toString();
        try (Ramp ramp = RampFiles.open(List.of(file), OptionValues.NONE, ForeignOpener.NONE, Progress.SILENT)
                .get(0)) {
            float[] row = new float[ramp.geometry().width()];
            Blocks.copy(ramp.rows(22, 7, 1), row);
            assertLogged("ramp.ijm", "1 22 " + (int) row[9] + "\n21 0\n");
        }
    }

    @Test
    void aRectangleOnAnOpenRampIsTheRegionOfEveryStage() throws Exception {
        Bench.assertSameNumbers(
                bench.shell("characterize", "--fit advanced --roi 20,30,100,90"),
                bench.out("stages").resolve("2"));
    }

    @Test
    void aMalformedArgumentEndsAnExampleWithTheShellsStatus() throws Exception {
        Exit exit = imageJ(MACROS.resolve("One_Detector.ijm"), "only|two");
        assertEquals(2, exit.status(), exit.output());
        assertTrue(exit.output().contains("FLATS|DARKS|OUT"), exit.output());
    }

    @Test
    void aMistakeStopsTheMacroWithAMessage() {
        Map.of(
                        "unknown.ijm",
                        "no option \"gird\"",
                        "malformed.ijm",
                        "mu_prime is \"2.7\"",
                        "missing.ijm",
                        "flats is missing")
                .forEach((macro, message) -> {
                    assertLogged(macro, message);
                    assertFalse(LOGS.get(macro).contains("went on"), macro);
                });
    }

    @Test
    void anUnattendedMacroFailsWithTheShellsStatus() throws Exception {
        Exit exit = imageJ(
                MACROS.resolve("One_Detector.ijm"),
                bench.out("nowhere") + "|" + bench.darks() + "|" + bench.out("failed"));
        assertEquals(2, exit.status(), exit.output());
        assertTrue(exit.output().contains("nowhere"), exit.output());
    }
}
