package org.flatcorr.io.result;

import com.google.gson.JsonParseException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.io.write.AtomicFolder;
import org.flatcorr.io.write.FolderContents;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.section.Sections;

/** A result on disk. {@code docs/results.md} describes the files. */
public final class ResultFolder {
    /** The format that this release writes, and the newest that it reads. */
    static final int FORMAT_VERSION = 1;

    static final String SUMMARY = "summary.json";
    public static final String REPORT = "report.html";

    static final String SUPER_PIXELS = "superpixels.csv";
    static final String MAPS = "maps.fits";

    /** What {@code batch} made the result from. It goes when anything else replaces the result. */
    private static final String STAMP = "batch_stamp.txt";

    private static final String STAGE = "Writing the result";

    /** The files of a result. */
    public static final FolderContents CONTENTS = FolderContents.named(
                    SUMMARY,
                    Stream.concat(
                                    Stream.of(SUPER_PIXELS, MAPS, REPORT, STAMP),
                                    Sections.KINDS.stream().flatMap(kind -> kind.files().stream()))
                            .toArray(String[]::new))
            .withSubfolder(FigureFiles.FOLDER, FigureFiles::isOwn);

    private ResultFolder() {}

    /** Throws an {@link InputException} if the folder cannot be written, or holds a result that is to be kept. */
    public static void checkWritable(Path folder, boolean overwrite) {
        AtomicFolder.checkWritable(folder, CONTENTS, overwrite);
    }

    /** Writes all of a result, with its report and that page's figures, or nothing. */
    public static void write(Result result, Path folder, boolean overwrite, String reportHtml, Progress progress) {
        write(result, folder, overwrite, reportHtml, staging -> {}, progress);
    }

    /** The same, with a step between the writing of the files and their appearance. If it fails, they do not appear. */
    public static void write(
            Result result,
            Path folder,
            boolean overwrite,
            String reportHtml,
            AtomicFolder.Filler last,
            Progress progress) {
        write(result, folder, overwrite, () -> reportHtml, last, 1, progress);
    }

    /** The same, drawing the report while other {@code threads} write the numbers. */
    public static void write(
            Result result,
            Path folder,
            boolean overwrite,
            Supplier<String> report,
            AtomicFolder.Filler last,
            int threads,
            Progress progress) {
        progress.report(STAGE, 0);
        List<AtomicFolder.Filler> parts = List.of(
                staging -> writeReport(report.get(), staging),
                staging -> SummaryWriter.write(result, staging, progress),
                staging -> SuperPixelTable.write(result, staging.resolve(SUPER_PIXELS), progress),
                staging -> MapFiles.write(result, staging));
        AtomicFolder.write(folder, CONTENTS, overwrite, staging -> {
            fillAll(parts, staging, threads, progress);
            progress.checkCancelled();
            last.fill(staging);
        });
        progress.report(STAGE, 1);
    }

    private static void writeReport(String html, Path staging) throws IOException {
        Files.write(staging.resolve(REPORT), html.getBytes(StandardCharsets.UTF_8));
        FigureFiles.write(html, staging);
    }

    private static void fillAll(List<AtomicFolder.Filler> parts, Path staging, int threads, Progress progress)
            throws IOException {
        try (Workers workers = new Workers(threads, progress)) {
            workers.forEach(parts.size(), (part, worker) -> {
                try {
                    parts.get(part).fill(staging);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /** The last step that gives a result the text that {@link #stamp} gives back. */
    public static AtomicFolder.Filler stamping(String stamp) {
        return staging -> Files.write(staging.resolve(STAMP), stamp.getBytes(StandardCharsets.UTF_8));
    }

    /** The stamp that the folder's result was written with, if it has one. */
    public static Optional<String> stamp(Path folder) {
        try {
            AtomicFolder.recover(folder, CONTENTS);
            return Optional.of(Files.readString(folder.resolve(STAMP)));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** Takes back the stamp, before files elsewhere that it vouches for are replaced. */
    public static void removeStamp(Path folder) throws IOException {
        Files.deleteIfExists(folder.resolve(STAMP));
    }

    /** Where a folder's result came from, read from its summary alone; empty if that cannot be read. */
    public static Optional<Provenance> provenance(Path folder) {
        try {
            return Optional.of(new SummaryReader(folder.resolve(SUMMARY)).provenance());
        } catch (IOException | RuntimeException e) {
            return Optional.empty();
        }
    }

    /** Opens a result that {@code study} must have written. */
    public static Result read(Path path, Study study) {
        Result result = read(path);
        Study found = result.provenance().study();
        if (found != study) {
            throw new InputException("The result " + path + " was written by " + found.command() + ". Give one that "
                    + study.command() + " wrote.");
        }
        return result;
    }

    /** Opens a result folder, given its path or that of its summary. Anything else is an {@link InputException}. */
    public static Result read(Path path) {
        Path folder = path.endsWith(SUMMARY) && Files.isRegularFile(path)
                ? path.toAbsolutePath().getParent()
                : path;
        if (!Files.isDirectory(folder)) {
            throw new InputException("The result folder " + folder
                    + (Files.exists(folder) ? " is not a folder." : " does not exist.")
                    + " Give a folder that holds " + SUMMARY + ".");
        }
        FolderReader reader = new FolderReader(folder);
        try {
            return AtomicFolder.read(folder, CONTENTS, reader::read);
        } catch (AccessDeniedException e) {
            throw new InputException(
                    "The result in " + folder + " cannot be opened: permission is denied for " + e.getFile()
                            + ". If it was being replaced, let a user who may write there open it once.",
                    e);
        } catch (NoSuchFileException e) {
            throw new InputException(
                    folder + " has no " + reader.file().getFileName() + ", so it is not a whole FlatCorr result."
                            + " Give a folder that a characterization wrote.",
                    e);
        } catch (IOException
                | UncheckedIOException
                | JsonParseException
                | IllegalArgumentException
                | IllegalStateException
                | UnsupportedOperationException e) {
            String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new InputException(
                    reader.file() + " is damaged, or is not FlatCorr's (" + cause
                            + "). Restore it, or characterize again.",
                    e);
        }
    }
}
