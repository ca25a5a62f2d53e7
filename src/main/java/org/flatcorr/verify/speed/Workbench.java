package org.flatcorr.verify.speed;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.io.simulated.SimulationFolder;

/** A scratch folder, and the processes that a {@link Benchmark} runs on its files. Closing it deletes the folder. */
final class Workbench implements AutoCloseable {
    /** Writes the first file as Roman's archive holds ramps, with the library that the archive uses. */
    private static final String TO_ASDF = """
            import sys, asdf
            from astropy.io import fits
            data = fits.getdata(sys.argv[1]).astype("<u2")
            exposure = {"frame_time": 2.75, "read_pattern": [[k + 1] for k in range(len(data))]}
            tree = {"roman": {"data": data, "meta": {"exposure": exposure}}}
            asdf.AsdfFile(tree).write_to(sys.argv[1] + ".asdf", all_array_compression="lz4")
            """;

    private final Class<?> main;
    private final Path folder;
    private final Path log;

    /** The launcher's, if this Java was started by that. */
    private final List<String> javaOptions = ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .filter(option -> option.startsWith("-XX:") || option.startsWith("-Xlog:"))
            .toList();

    /** It starts {@code main}, the class of the command line, for each run of FlatCorr. */
    Workbench(Class<?> main, Path parent) throws IOException {
        this.main = main;
        folder = Files.createTempDirectory(parent, "flatcorr-benchmark");
        log = folder.resolve("log");
    }

    List<String> javaOptions() {
        return javaOptions;
    }

    /** Simulates ramps into a subfolder, in place of any that it had. */
    TimedProcess simulate(String name, String heap, String options) throws IOException {
        delete(name);
        return flatCorr(
                heap,
                "simulate " + options,
                List.of("--out", folder.resolve(name).toString()));
    }

    /** The ramps that were simulated into a subfolder. */
    RampSet ramps(String name) throws IOException {
        return new RampSet(
                fits(folder.resolve(name).resolve(SimulationFolder.FLATS)),
                fits(folder.resolve(name).resolve(SimulationFolder.DARKS)));
    }

    /** Each set of options has its own result folder. */
    TimedProcess characterize(RampSet ramps, String heap, String options) throws IOException {
        List<String> words =
                new ArrayList<>(List.of("--overwrite", "--out", result(options).toString(), "--flats"));
        words.addAll(names(ramps.flats()));
        words.add("--darks");
        words.addAll(names(ramps.darks()));
        return flatCorr(heap, "characterize " + options, words);
    }

    /** Whether the latest runs with two sets of options gave the same maps, to the bit. */
    boolean sameMaps(String options, String others) throws IOException {
        return Files.mismatch(
                        result(options).resolve("maps.fits"), result(others).resolve("maps.fits"))
                < 0;
    }

    TimedProcess cksum(RampSet ramps) throws IOException {
        return TimedProcess.run(
                Stream.concat(Stream.of("cksum"), names(ramps.all()).stream()).toList(), log);
    }

    /** Waits until the files are on the disk, so that writing them slows no run. */
    void flush(RampSet ramps) throws IOException {
        for (Path file : ramps.all()) {
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                channel.force(false);
            }
        }
    }

    /** Drops flushed files from the system's cache. It needs GNU's dd. */
    void uncache(RampSet ramps) throws IOException {
        for (Path file : ramps.all()) {
            TimedProcess.run(List.of("dd", "if=" + file, "iflag=nocache", "count=0"), log);
        }
    }

    /** Copies in Rice-compressed tiles, made by CFITSIO's fpack. */
    RampSet asRice(RampSet ramps) throws IOException {
        for (Path file : ramps.all()) {
            TimedProcess.run(List.of("fpack", file.toString()), log);
        }
        return ramps.ending(".fz");
    }

    /** Copies in ASDF with lz4, made by Python's astropy, asdf and lz4. */
    RampSet asLz4(RampSet ramps) throws IOException {
        for (Path file : ramps.all()) {
            TimedProcess.run(List.of("python3", "-c", TO_ASDF, file.toString()), log);
        }
        return ramps.ending(".asdf");
    }

    /** Deletes a subfolder, if it is there. */
    void delete(String name) throws IOException {
        if (Files.exists(folder.resolve(name))) {
            try (Stream<Path> paths = Files.walk(folder.resolve(name))) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    @Override
    public void close() throws IOException {
        delete("");
    }

    /** Runs FlatCorr in a new Java with this heap, such as {@code 1g}. Only {@code start} is split at its spaces. */
    private TimedProcess flatCorr(String heap, String start, List<String> rest) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(javaOptions);
        command.addAll(List.of("-Xmx" + heap, "-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(start.split(" ", -1)));
        command.addAll(rest);
        return TimedProcess.run(command, log);
    }

    private Path result(String options) {
        return folder.resolve("result" + options.replaceAll("\\W+", "-"));
    }

    private static List<Path> fits(Path parent) throws IOException {
        try (Stream<Path> files = Files.list(parent)) {
            return files.filter(file -> file.toString().endsWith(".fits"))
                    .sorted()
                    .toList();
        }
    }

    private static List<String> names(List<Path> files) {
        return files.stream().map(Path::toString).toList();
    }
}
