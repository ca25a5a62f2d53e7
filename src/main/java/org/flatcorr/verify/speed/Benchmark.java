package org.flatcorr.verify.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.base.Version;
import org.flatcorr.io.simulated.SimulationFolder;
import org.flatcorr.job.Host;

/** The measurements of {@link BenchmarkJob}, as a Markdown table. Closing it deletes its data. */
final class Benchmark implements AutoCloseable {
    private interface Launch {
        TimedProcess start() throws IOException;
    }

    private final Path folder;
    private final Path data;
    private final Path log;
    private final Class<?> main;
    private final int side;
    private final int repeats;
    private final Host host;
    private final List<String> lines = new ArrayList<>();
    private double floor = Double.NaN;

    Benchmark(Class<?> main, Path parent, int side, int repeats, Host host) throws IOException {
        this.main = main;
        folder = Files.createTempDirectory(parent, "flatcorr-benchmark");
        data = folder.resolve("data");
        log = folder.resolve("log");
        this.side = side;
        this.repeats = repeats;
        this.host = host;
    }

    /** The floor and the reference ramp fit are always timed, since the other figures are set against them. */
    String run(List<BenchmarkJob.BenchmarkPart> parts) throws IOException {
        lines.add(Text.format(
                "FlatCorr %s, Java %s, %d cores. The reference job has 3 flats and 3 darks of %dx%dx22.\n",
                Version.NUMBER,
                System.getProperty("java.version"),
                Runtime.getRuntime().availableProcessors(),
                side,
                side));
        lines.add("| job | heap | seconds | user CPU, s | times the floor | compared |");
        lines.add("|---|---|--:|--:|--:|---|");
        simulate("1g", side, 22, 3, 3);
        measureFloor();
        TimedProcess ramp = reference("--fit ramp", null, "result-ramp");
        if (parts.contains(BenchmarkJob.BenchmarkPart.REFERENCE)) {
            variants(ramp);
        }
        if (parts.contains(BenchmarkJob.BenchmarkPart.SIMULATOR)) {
            row("simulate one flat of 66 frames", "1g", simulate("1g", side, 66, 1, 0), "");
        }
        if (parts.contains(BenchmarkJob.BenchmarkPart.MANY)) {
            many();
        }
        if (parts.contains(BenchmarkJob.BenchmarkPart.FULL)) {
            simulate("2g", side, 66, 10, 10);
            TimedProcess full = characterize("2g", 10, "--fit ramp", "result");
            row(
                    "10 flats and 10 darks of 66 frames",
                    "2g",
                    full,
                    Text.format("%.1f times the user CPU of --fit ramp", full.userSeconds() / ramp.userSeconds()));
        }
        return String.join("\n", lines);
    }

    @Override
    public void close() throws IOException {
        delete(folder);
    }

    private void measureFloor() {
        try {
            List<String> command = new ArrayList<>(List.of("cksum"));
            command.addAll(files(SimulationFolder.FLATS, 3));
            command.addAll(files(SimulationFolder.DARKS, 3));
            TimedProcess.run(command, log);
            TimedProcess cksum = median(() -> TimedProcess.run(command, log));
            floor = cksum.seconds();
            row("cksum of the six files: the floor", "", cksum, "");
        } catch (IOException e) {
            host.warn("There is no floor, since cksum could not be run: " + e.getMessage());
        }
    }

    private void variants(TimedProcess ramp) throws IOException {
        reference("--fit ramp --tests", ramp, "result");
        reference("--fit ramp --grid " + side / 32 + "x" + side / 32, ramp, "result");
        reference("--fit ramp --grid 1x1", ramp, "result");
        reference("--fit ramp --threads 1", ramp, "result");
        boolean same = true;
        for (String file : List.of("maps.fits", "superpixels.csv")) {
            same &= Files.mismatch(
                            folder.resolve("result").resolve(file),
                            folder.resolve("result-ramp").resolve(file))
                    < 0;
        }
        reference("--fit advanced --model leading", null, "result");
        TimedProcess advanced = reference("--fit advanced", null, "result");
        reference("--fit advanced --tests", advanced, "result");
        reference("--fit advanced --threads 1", advanced, "result");
        lines.add("| maps from one thread and from all | | | | | " + (same ? "identical" : "DIFFERENT") + " |");
    }

    /** Halves the exposures, the frames and the pixels in turn. */
    private void many() throws IOException {
        int height = Math.max(128, side / 8);
        simulate("2g", height, 66, 50, 50);
        TimedProcess all = characterize("2g", 50, "--range 2,65", "result");
        row(Text.format("50 flats and 50 darks of %dx%dx66", side, height), "2g", all, "");
        half("half of those exposures", all, characterize("2g", 25, "--range 2,65", "result"));
        half("half of those frames", all, characterize("2g", 50, "--range 2,33", "result"));
        half(
                "half of those pixels",
                all,
                characterize("2g", 50, "--range 2,65 --roi 0,0," + side + "," + height / 2, "result"));
    }

    private void half(String name, TimedProcess whole, TimedProcess half) {
        row(name, "2g", half, Text.format("%.2f of the user CPU", half.userSeconds() / whole.userSeconds()));
    }

    /** Times the reference job with some options, and compares it with {@code plain} unless that is null. */
    private TimedProcess reference(String options, TimedProcess plain, String out) throws IOException {
        TimedProcess time = median(() -> characterize("1g", 3, options, out));
        row(
                options,
                "1g",
                time,
                plain == null ? "" : Text.format("%.2f times the plain fit", time.seconds() / plain.seconds()));
        return time;
    }

    private TimedProcess characterize(String heap, int exposures, String options, String out) throws IOException {
        host.report("Timing " + options, 0);
        List<String> words = new ArrayList<>(List.of(
                "characterize", "--overwrite", "--out", folder.resolve(out).toString()));
        words.addAll(List.of(options.split(" ", -1)));
        words.add("--flats");
        words.addAll(files(SimulationFolder.FLATS, exposures));
        words.add("--darks");
        words.addAll(files(SimulationFolder.DARKS, exposures));
        return TimedProcess.flatCorr(main, heap, words, log);
    }

    private TimedProcess simulate(String heap, int height, int frames, int flats, int darks) throws IOException {
        String options =
                Text.format("--size %dx%d --frames %d --flats %d --darks %d", side, height, frames, flats, darks);
        host.report("Simulating " + options, 0);
        delete(data);
        List<String> words = new ArrayList<>(List.of("simulate", "--out", data.toString()));
        words.addAll(List.of(options.split(" ", -1)));
        return TimedProcess.flatCorr(main, heap, words, log);
    }

    private TimedProcess median(Launch run) throws IOException {
        List<TimedProcess> times = new ArrayList<>();
        for (int i = 0; i < repeats; i++) {
            times.add(run.start());
        }
        times.sort(Comparator.comparingDouble(TimedProcess::seconds));
        return times.get(repeats / 2);
    }

    private void row(String name, String heap, TimedProcess time, String comparison) {
        lines.add(Text.format(
                "| %s | %s | %.2f | %.1f | %.1f | %s |",
                name, heap, time.seconds(), time.userSeconds(), time.seconds() / floor, comparison));
    }

    private List<String> files(String kind, int count) throws IOException {
        try (Stream<Path> files = Files.list(data.resolve(kind))) {
            return files.map(Path::toString)
                    .filter(name -> name.endsWith(".fits"))
                    .sorted()
                    .limit(count)
                    .toList();
        }
    }

    private static void delete(Path tree) throws IOException {
        if (Files.exists(tree)) {
            try (Stream<Path> paths = Files.walk(tree)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }
}
