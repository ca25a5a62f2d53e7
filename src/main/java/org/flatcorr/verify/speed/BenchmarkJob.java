package org.flatcorr.verify.speed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flatcorr.base.InputException;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;

/** Makes its own data, and times whole runs of FlatCorr on them. Only the shell has it, since it starts processes. */
public final class BenchmarkJob implements Job<String> {
    /** The groups of measurements. */
    enum BenchmarkPart {
        REFERENCE,
        FILES,
        SIMULATOR,
        MANY,
        FULL
    }

    private static final Option<Path> SCRATCH = Option.of(
            "scratch",
            Syntax.folder("DIR"),
            "The folder in which data are made, and then deleted. Default: the temporary folder.");

    private static final Option<BenchmarkPart> PARTS = Option.many(
            "parts",
            Syntax.choice(BenchmarkPart.class),
            "What to time. At the full size, reference needs 5 GB of disk, files (compressed, and not cached) 10, simulator 5,"
                    + " many (50 flats and 50 darks) 28, and full (10 and 10, of 66 frames) 45. Default: reference, files and simulator.");

    private static final Option<Integer> SIZE =
            Option.of("size", Syntax.integer(128, 8192), 4096, "The side of the array in pixels.");

    private static final Option<Integer> REPEATS =
            Option.of("repeats", Syntax.integer(1, 99), 3, "Runs of each short job. The median counts.");

    private final Class<?> main;

    /** A benchmark that starts {@code main}, the class of the command line, for each run. */
    public BenchmarkJob(Class<?> main) {
        this.main = main;
    }

    @Override
    public String name() {
        return "benchmark";
    }

    @Override
    public String summary() {
        return "Times the main job and the simulator on data that it makes, against cksum of the same files.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(SCRATCH, PARTS, SIZE, REPEATS);
    }

    @Override
    public String run(OptionValues values, Host host) {
        Path parent = values.find(SCRATCH).orElse(Path.of(System.getProperty("java.io.tmpdir")));
        if (!Files.isDirectory(parent) || !Files.isWritable(parent)) {
            throw new InputException(
                    "The scratch folder " + parent + " does not exist or cannot be written. Give another.");
        }
        List<BenchmarkPart> parts = values.has(PARTS)
                ? values.all(PARTS)
                : List.of(BenchmarkPart.REFERENCE, BenchmarkPart.FILES, BenchmarkPart.SIMULATOR);
        try (Workbench bench = new Workbench(main, parent)) {
            return new Benchmark(bench, values.get(SIZE), values.get(REPEATS), host).run(parts);
        } catch (IOException e) {
            throw new UncheckedIOException("The benchmark stopped: " + e.getMessage(), e);
        }
    }

    @Override
    public String describe(String table) {
        return table;
    }
}
