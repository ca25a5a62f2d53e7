package org.flatcorr.plugin;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.ResultsTable;
import java.awt.event.KeyEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.Shell;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.image.RampStack;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.report.TextSummary;
import org.flatcorr.result.quantity.Quantities;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.scijava.Context;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandService;
import org.scijava.event.EventHandler;
import org.scijava.event.EventService;
import org.scijava.log.LogLevel;
import org.scijava.log.LogService;
import org.scijava.module.ModuleService;
import org.scijava.task.Task;
import org.scijava.task.event.TaskEvent;

/** Every command through a headless SciJava context, as a script or {@code --headless --run} calls it. */
class CommandsIT {
    private static Context context;
    private static Bench bench;

    @BeforeAll
    static void start(@TempDir Path root) {
        context = new Context();
        // SciJava would log each refusal that is tested here as an error.
        context.service(LogService.class).setLevel(LogLevel.NONE);
        bench = Bench.in(root);
    }

    @AfterAll
    static void stop() {
        context.dispose();
    }

    private static List<CommandInfo> commands() {
        return context.service(CommandService.class).getCommands().stream()
                .filter(command -> command.getClassName().startsWith("org.flatcorr."))
                .toList();
    }

    private static String run(String label, Object... inputs) throws Exception {
        CommandInfo command = commands().stream()
                .filter(one -> one.getTitle().equals(label))
                .findFirst()
                .orElseThrow();
        return (String) context.service(ModuleService.class)
                .run(command, true, inputs)
                .get()
                .getOutput("summary");
    }

    private static String analyse(String label, Object... more) throws Exception {
        return run(
                label,
                Stream.concat(Stream.of("flats", bench.flats().toFile(), "darks", bench.darks()), Stream.of(more))
                        .toArray());
    }

    /** The exception of ours that is behind a failure. */
    private static Throwable failure(Executable call) {
        Throwable thrown = assertThrows(ExecutionException.class, call);
        while (!String.valueOf(thrown.getMessage()).startsWith("FlatCorr: ")) {
            thrown = thrown.getCause();
        }
        return thrown;
    }

    @Test
    void bothMenusHoldTheSameCommands() throws Exception {
        Map<String, String> annotated = new HashMap<>();
        for (CommandInfo command : commands()) {
            assertEquals(
                    "Plugins > FlatCorr > " + command.getTitle(),
                    command.getMenuPath().getMenuString());
            assertTrue(command.canRunHeadless());
            annotated.put(command.getTitle(), command.getClassName().replace("org.flatcorr.plugin.", ""));
        }
        assertEquals(Menu.entries(), annotated);
        assertEquals(annotated.size(), commands().size());
    }

    @Test
    void theCommandServiceHandsOnImagesAndResults() throws Exception {
        CommandService commands = context.service(CommandService.class);
        Object basic = commands.run(
                        BasicCharacterization.class,
                        true,
                        "flats",
                        Bench.datasets(bench.flats()),
                        "darks",
                        Bench.datasets(bench.darks()),
                        "out",
                        bench.out("first stage"))
                .get()
                .getOutput("results");
        CommandModule next = commands.run(
                        MeasureIpnlKernel.class, true, "result", basic, "out", bench.out("next stage"))
                .get();
        Bench.assertSameNumbers(bench.shell("characterize", "--fit advanced"), bench.out("next stage"));
        assertEquals(5, ((ImagePlus) next.getOutput("kernel")).getWidth());
    }

    @ParameterizedTest
    @CsvSource({
        "Characterize Detector..., ''",
        "Basic Characterization..., --fit basic",
        "Measure IPNL Kernel..., --fit advanced",
        "Advanced Characterization..., --fit advanced",
        "Test BFE vs NL-IPC..., --tests"
    })
    void aStageGivesTheShellsNumbers(String label, String options) throws Exception {
        Path out = bench.out(label);
        analyse(label, "out", out, "name", Bench.NAME);
        Bench.assertSameNumbers(bench.shell("characterize", options), out);
        assertEquals(
                ResultFolder.read(out).estimate(Quantities.GAIN).value(),
                ResultsTable.getResultsTable().getValue("value", 0));
        assertTrue(Files.readString(out.resolve("report.html")).contains("<h1>&lt;b&gt;&amp;&quot;</h1>"));
    }

    @Test
    void theCorrelationIsTheShells() throws Exception {
        analyse("Correlation Function...", "out", bench.out("correlation"), "radius", 1, "no_prediction", true);
        Bench.assertSameFile(
                bench.shell("correlate", "--radius 1 --no-prediction"), bench.out("correlation"), "correlation.csv");
        assertEquals(9, ResultsTable.getResultsTable().size());
    }

    @Test
    void theSimulationIsTheShells() throws Exception {
        run("Simulate Ramps...", "out", bench.out("simulated"), "size", 136, "frames", 22, "darks", 2);
        Bench.assertSameFile(bench.data(), bench.out("simulated"), "flats/flat_003.fits");
    }

    @Test
    void aSimulationTakesATableLevelsAndVariations() throws Exception {
        Path table = Files.writeString(bench.data().resolveSibling("curve.csv"), "0,0\n20000,19500\n40000,38000\n");
        String[] options = ("size 64 channels 2 levels 1,0.5 level_flats 2,1 level_frames 3,5 converter_ripple 3,8000"
                        + " vary gain:channels:3,bfe:x:30")
                .split(" ", -1);
        List<Object> inputs = new ArrayList<>(List.of("out", bench.out("varied"), "response", table.toString()));
        List<Object> words =
                new ArrayList<>(List.of("simulate", "--out", bench.out("variedByShell"), "--response", table));
        for (int i = 0; i < options.length; i += 2) {
            inputs.addAll(List.of(options[i], options[i + 1]));
            words.addAll(List.of("--" + options[i].replace('_', '-'), options[i + 1]));
        }
        run("Simulate Ramps...", inputs.toArray());
        Shell.ok(words.toArray());
        Bench.assertSameFile(bench.out("variedByShell"), bench.out("varied"), "flats/flat_003.fits");
    }

    @Test
    void aSavedResultOpensAndExports() throws Exception {
        Path result = bench.shell("characterize", "");
        assertEquals(TextSummary.of(ResultFolder.read(result)), run("Open Results...", "result", result));
        String expected =
                Shell.ok("export", result, "--out", bench.out("export")).out();
        assertEquals(
                expected.strip(),
                run("Export Calibration...", "result", result, "out", bench.out("export"), "overwrite", true));
    }

    @Test
    void aConfigurationGivesTheShellsTable() throws Exception {
        Path config = bench.configuration();
        Shell.ok("run", config);
        run("Run solid-waffle Config...", "config", config, "out", bench.out("waffle"));
        assertEquals(rows(config.getParent()), rows(bench.out("waffle")));
        assertEquals(4, rows(bench.out("waffle")).size());
    }

    private static List<String> rows(Path folder) throws Exception {
        return Files.readAllLines(folder.resolve("bench_summary.txt")).stream()
                .filter(line -> !line.startsWith("#"))
                .toList();
    }

    @Test
    void aRampOpens() throws Exception {
        assertTrue(run("Open Ramp...", "file", bench.flats().resolve("flat_001.fits"))
                .endsWith("22 frames of 136x136 pixels"));
    }

    @Test
    void theDemoSetsTheTruthBesideItsValues() throws Exception {
        run("Demo", "out", bench.out("demo"));
        ResultsTable table = ResultsTable.getResultsTable();
        assertEquals(2.06, table.getValue("true", 0));
        assertEquals(2.06, table.getValue("value", 0), 4 * table.getValue("error", 0));
    }

    @ParameterizedTest
    @CsvSource({"reset_frame, abc", "cycles, 2.7", "epsilon, '0,02'", "tests, yes", "fit, best", "quantile, 100"})
    void aMalformedInputIsRefused(String key, String text) {
        Throwable refusal = failure(() -> analyse("Characterize Detector...", "out", bench.out("refused"), key, text));
        assertTrue(refusal.getMessage().contains('"' + text + '"'), refusal.getMessage());
        assertFalse(Files.exists(bench.out("refused")));
    }

    @Test
    void nothingIsRememberedFromAnEarlierRun() throws Exception {
        analyse("Basic Characterization...", "out", bench.out("earlier"));
        Throwable refusal = failure(() -> run("Basic Characterization...", "out", bench.out("later")));
        assertTrue(refusal.getMessage().contains("flats is missing"), refusal.getMessage());
    }

    @Test
    void imagesWithOneTitleGiveTheNumbersOfTheirFiles() throws Exception {
        run(
                "Basic Characterization...",
                "flats",
                images(bench.flats(), () -> {}),
                "darks",
                images(bench.darks(), () -> {}),
                "out",
                bench.out("images"));
        Bench.assertSameNumbers(bench.shell("characterize", "--fit basic"), bench.out("images"));
    }

    @Test
    void escapeLeavesNoResult() {
        assertCancels(() -> IJ.setKeyDown(KeyEvent.VK_ESCAPE));
    }

    @Test
    void theTaskMonitorCancelsToo() {
        TaskMonitor monitor = new TaskMonitor();
        context.service(EventService.class).subscribe(monitor);
        assertCancels(() -> monitor.task.join().cancel("by the user"));
    }

    /** Learns of the next task as Fiji's monitor does. */
    public static final class TaskMonitor {
        private final CompletableFuture<Task> task = new CompletableFuture<>();

        @EventHandler
        public void onEvent(TaskEvent event) {
            if (!event.getTask().isDone()) {
                task.complete(event.getTask());
            }
        }
    }

    private static void assertCancels(Runnable whileReading) {
        List<ImagePlus> flats = images(bench.flats(), whileReading);
        Throwable stop = failure(() ->
                run("Characterize Detector...", "flats", flats, "darks", bench.darks(), "out", bench.out("cancelled")));
        assertTrue(stop.getCause() instanceof CancellationException, stop.getMessage());
        assertFalse(Files.exists(bench.out("cancelled")));
    }

    /** A folder's ramps as images that are in no window, and that call {@code onRead} when their pixels are read. */
    private static List<ImagePlus> images(Path folder, Runnable onRead) {
        List<ImagePlus> images = new ArrayList<>();
        for (Ramp ramp :
                RampFiles.open(List.of(folder.toString()), OptionValues.NONE, ForeignOpener.NONE, Progress.SILENT)) {
            try (ramp) {
                ImageStack stored = new RampStack(ramp, false, Optional.empty());
                ImageStack stack = new ImageStack(stored.getWidth(), stored.getHeight()) {
                    @Override
                    public Object getPixels(int n) {
                        onRead.run();
                        return super.getPixels(n);
                    }
                };
                IntStream.rangeClosed(1, stored.size()).forEach(n -> stack.addSlice(stored.getProcessor(n)));
                images.add(new ImagePlus("ramp", stack));
            }
        }
        return images;
    }
}
