package org.flatcorr.plugin.view;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.result.Result;

/** A result, and the folder that holds it. */
public record SavedResult(Result result, Path folder) {
    public static final Option<Path> OUT = Option.of(
            OutputOptions.OUT.name(),
            OutputOptions.OUT.syntax(),
            "The folder for the result and its report. Default: a new one in the temporary folder.");

    public static List<Option<?>> withOptionalOut(List<Option<?>> options) {
        return options.stream()
                .<Option<?>>map(option -> option.key().equals(OUT.key()) ? OUT : option)
                .toList();
    }

    /** The folder that was asked for, else one that does not exist yet. */
    public static Path folder(OptionValues values) {
        return values.find(OUT)
                .orElseGet(() -> Path.of(
                        System.getProperty("java.io.tmpdir"),
                        "flatcorr-" + UUID.randomUUID().toString().substring(0, 8)));
    }

    /** Runs a job that must be told where to write. */
    public static SavedResult of(OptionValues values, Function<OptionValues, Result> job) {
        Path folder = folder(values);
        return new SavedResult(job.apply(values.with(OUT, folder)), folder);
    }

    /** What titles call the result: the detector's name, else the folder's. */
    String name() {
        String detector =
                result.provenance().detector().replaceAll("\\p{Cc}", " ").strip();
        return detector.isEmpty()
                ? String.valueOf(folder.toAbsolutePath().normalize().getFileName())
                : detector;
    }

    /** The folder's report, unless it has been deleted. */
    Optional<Path> report() {
        return Optional.of(folder.resolve(ResultFolder.REPORT).toAbsolutePath()).filter(Files::isRegularFile);
    }
}
