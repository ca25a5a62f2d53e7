package org.flatcorr.io.calibration;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Version;
import org.flatcorr.option.Syntax;

/** A calibration folder in the making: it takes one file after another, and lists them. */
final class Delivery {
    /** Writes one file. */
    @FunctionalInterface
    interface FileMaker {
        /** Returns a line on what the file holds. */
        String write(Path file) throws IOException;
    }

    private final Path staging;
    private final Path folder;
    private final Progress progress;
    private final Consumer<String> listener;
    private final List<CalibrationFiles.Written> written = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** The files go to {@code staging}, and will be moved to {@code folder}. */
    Delivery(Path staging, Path folder, Progress progress, Consumer<String> listener) {
        this.staging = staging;
        this.folder = folder;
        this.progress = progress;
        this.listener = listener;
    }

    void add(String name, FileMaker maker) throws IOException {
        progress.checkCancelled();
        progress.report("Writing " + name, 0);
        written.add(new CalibrationFiles.Written(folder.resolve(name), maker.write(staging.resolve(name))));
        progress.report("Writing " + name, 1);
    }

    /** Says how much of a large file is done. */
    void report(Path file, double fraction) {
        progress.checkCancelled();
        progress.report("Writing " + file.getFileName(), fraction);
    }

    void warn(String warning) {
        warnings.add(warning);
        listener.accept(warning);
    }

    /** Writes the list of the files and the warnings, and returns the former. */
    List<CalibrationFiles.Written> finish(String name, CalibrationFormat format) throws IOException {
        List<String> lines = new ArrayList<>();
        lines.add("Calibration files in the format " + Syntax.word(format) + ", made by FlatCorr " + Version.NUMBER);
        lines.add("");
        written.forEach(file -> lines.add(file.file().getFileName() + ": " + file.contents()));
        warnings.forEach(warning -> lines.add("Warning: " + warning));
        Files.write(staging.resolve(name), (String.join("\n", lines) + "\n").getBytes(StandardCharsets.UTF_8));
        return List.copyOf(written);
    }
}
