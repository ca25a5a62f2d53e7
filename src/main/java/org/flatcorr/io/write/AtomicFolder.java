package org.flatcorr.io.write;

import java.util.ArrayList;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;

/**
 * Files that appear in a folder together or not at all.
 *
 * <p>They are written to a hidden staging folder. Where the target does not exist, one rename makes it. Otherwise the
 * staging folder is renamed as ready, and its files then take the place of the earlier ones, the marker last. If the
 * process dies among those few renames, {@link #recover} completes them. No other file of the target is touched.
 * Those renames happen under a {@link FolderLock}, so that no reader or other writer takes part in them.
 */
public final class AtomicFolder {
    /** Writes the files of an output. */
    @FunctionalInterface
    public interface Filler {
        /** Writes each file straight into {@code staging}, or into one of the output's subfolders there. */
        void fill(Path staging) throws IOException;
    }

    /** Reads the files of an output. */
    @FunctionalInterface
    public interface OutputLoader<T> {
        T load() throws IOException;
    }

    private static final String HIDDEN = ".flatcorr-";
    private static final String CLEARED = HIDDEN + "cleared";

    private AtomicFolder() {}

    /** Throws an {@link InputException} unless {@link #write} can be expected to work. Creates nothing. */
    public static void checkWritable(Path target, FolderContents contents, boolean overwrite) {
        Path existing = target.toAbsolutePath();
        while (!Files.exists(existing, LinkOption.NOFOLLOW_LINKS) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        String cannot = "Cannot write to the output folder " + target + ": ";
        if (!Files.isDirectory(existing)) {
            throw new InputException(cannot + existing + " is not a folder. Choose another output folder.");
        }
        try {
            Files.delete(Files.createDirectory(existing.resolve(HIDDEN + "probe-" + unique())));
            if (Files.isDirectory(target)) {
                recover(target, contents);
                checkReplaceable(target, contents, overwrite);
            }
        } catch (IOException e) {
            throw new InputException(
                    cannot + existing + " cannot be written (" + reason(e) + "). Choose another output folder.", e);
        }
    }

    /** Has {@code filler} write the files, then puts them in {@code target}. On failure the target is as it was. */
    public static void write(Path target, FolderContents contents, boolean overwrite, Filler filler) {
        checkWritable(target, contents, overwrite);
        Path folder = target.toAbsolutePath();
        boolean isNew = !Files.isDirectory(folder);
        Path home = isNew ? folder.getParent() : folder;
        String prefix = HIDDEN + "partial-" + tag(isNew ? folder.getFileName() + contents.marker() : contents.marker());
        Path staging = home.resolve(prefix + unique());
        Thread onExit = new Thread(() -> discard(staging));
        Runtime.getRuntime().addShutdownHook(onExit);
        try {
            Files.createDirectories(home);
            list(home, name -> name.startsWith(prefix)).forEach(AtomicFolder::discardOthers);
            filler.fill(Files.createDirectory(staging));
            for (Path file : files(staging)) {
                try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                    channel.force(false);
                }
            }
            if (Files.isDirectory(folder)) {
                FolderLock.hold(lockFile(folder, contents), () -> {
                    complete(folder, contents);
                    checkReplaceable(target, contents, overwrite);
                    move(staging, ready(folder, contents));
                    complete(folder, contents);
                });
            } else {
                move(staging, folder);
            }
        } catch (IOException e) {
            boolean lost = e instanceof NoSuchFileException gone
                    && String.valueOf(gone.getFile()).startsWith(staging.toString())
                    && Files.notExists(staging);
            throw lost ? overtaken(target, e) : failure(target, e);
        } finally {
            discard(staging);
            forget(onExit);
        }
    }

    /** What {@code loader} makes of one whole output. If that is replaced meanwhile, it loads the new one. */
    public static <T> T read(Path folder, FolderContents contents, OutputLoader<T> loader) throws IOException {
        while (true) {
            recover(folder, contents);
            List<Object> before = edition(folder, contents);
            try {
                T loaded = loader.load();
                if (isStill(before, folder, contents)) {
                    return loaded;
                }
            } catch (IOException | RuntimeException e) {
                if (isStill(before, folder, contents)) {
                    throw e;
                }
            }
        }
    }

    private static boolean isStill(List<Object> edition, Path folder, FolderContents contents) throws IOException {
        recover(folder, contents);
        return edition.equals(edition(folder, contents));
    }

    /** What tells one marker from the next, and so one output from the next; empty if there is none. */
    private static List<Object> edition(Path folder, FolderContents contents) {
        try {
            BasicFileAttributes marker =
                    Files.readAttributes(folder.resolve(contents.marker()), BasicFileAttributes.class);
            return List.of(String.valueOf(marker.fileKey()), marker.lastModifiedTime(), marker.size());
        } catch (IOException e) {
            return List.of();
        }
    }

    /** Waits for a replacement that is under way, or completes one that was cut short. Otherwise it changes nothing. */
    public static void recover(Path folder, FolderContents contents) throws IOException {
        if (Files.isDirectory(ready(folder, contents))) {
            FolderLock.hold(lockFile(folder, contents), () -> complete(folder, contents));
        }
    }

    /** Moves the files that are ready into place. The caller holds the lock. */
    private static void complete(Path folder, FolderContents contents) throws IOException {
        Path ready = ready(folder, contents);
        if (!Files.isDirectory(ready)) {
            return;
        }
        Path marker = ready.resolve(contents.marker());
        if (Files.exists(marker)) {
            if (!Files.exists(ready.resolve(CLEARED))) {
                Files.deleteIfExists(folder.resolve(contents.marker()));
                for (Path earlier : owned(folder, contents)) {
                    Files.delete(earlier);
                }
                Files.createFile(ready.resolve(CLEARED));
            }
            for (Path file : files(ready)) {
                if (!file.equals(marker) && !file.equals(ready.resolve(CLEARED))) {
                    Path place = folder.resolve(ready.relativize(file));
                    if (!Files.isDirectory(place.getParent())) {
                        Files.createDirectory(place.getParent());
                    }
                    move(file, place);
                }
            }
            move(marker, folder.resolve(contents.marker()));
        }
        discard(ready);
    }

    private static void checkReplaceable(Path target, FolderContents contents, boolean overwrite) throws IOException {
        boolean marked = Files.exists(target.resolve(contents.marker()));
        for (Path subfolder : list(target, contents.subfolders()::containsKey)) {
            // A link could lead to another disk, to which no file can be renamed.
            if (!Files.isDirectory(subfolder, LinkOption.NOFOLLOW_LINKS) || !Files.isWritable(subfolder)) {
                throw new InputException("The output folder " + target + " holds " + subfolder.getFileName()
                        + ", which is not a plain folder that can be written. Rename it, or choose another folder.");
            }
        }
        for (Path file : list(target, contents::owns)) {
            if (Files.isDirectory(file) || (contents.needsMarker() && !marked)) {
                throw new InputException("The output folder " + target + " holds " + file.getFileName()
                        + ", which is not part of an earlier result and would be replaced. Choose another folder.");
            }
            if (!overwrite) {
                throw new InputException("The output folder " + target + " already holds a result ("
                        + (marked ? contents.marker() : file.getFileName())
                        + "). Choose another folder, or replace the result with --overwrite.");
            }
        }
    }

    private static UncheckedIOException failure(Path target, IOException e) {
        return new UncheckedIOException(
                "Could not write to " + target + ": " + reason(e)
                        + ". Any earlier result there is unchanged. Make room, or choose another folder.",
                e);
    }

    private static InputException overtaken(Path target, IOException e) {
        return new InputException(
                "Another run began to write to " + target + ", so this one's files were not kept."
                        + " Give each run an output folder of its own.",
                e);
    }

    private static String reason(IOException e) {
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        return e instanceof FileSystemException failed && failed.getReason() != null
                ? failed.getReason()
                : e.getMessage();
    }

    static Path ready(Path folder, FolderContents contents) {
        return folder.resolve(HIDDEN + "ready-" + tag(contents.marker()));
    }

    static Path lockFile(Path folder, FolderContents contents) {
        return folder.resolve(HIDDEN + "lock-" + tag(contents.marker()));
    }

    /** Stands for a name of any length. */
    private static String tag(String name) {
        return UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)) + "-";
    }

    private static String unique() {
        return Long.toHexString(new Random().nextLong());
    }

    private static void move(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }

    private static List<Path> list(Path folder, Predicate<String> names) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> names.test(file.getFileName().toString()))
                    .sorted()
                    .toList();
        }
    }

    /** The files of a staging folder, and of its subfolders. */
    private static List<Path> files(Path staging) throws IOException {
        List<Path> files = new ArrayList<>();
        for (Path entry : list(staging, name -> true)) {
            files.addAll(Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS) ? files(entry) : List.of(entry));
        }
        return files;
    }

    /** The files of an earlier output, in its subfolders too. */
    private static List<Path> owned(Path folder, FolderContents contents) throws IOException {
        List<Path> owned = new ArrayList<>(list(folder, contents::owns));
        for (Path subfolder : list(folder, contents.subfolders()::containsKey)) {
            if (Files.isDirectory(subfolder, LinkOption.NOFOLLOW_LINKS)) {
                Predicate<Path> own = contents.subfolders().get(subfolder.getFileName().toString());
                list(subfolder, name -> true).stream().filter(own).forEach(owned::add);
            }
        }
        return owned;
    }

    /** Its writer may be alive. Renaming it first makes that one fail, where it might have published half its files. */
    private static void discardOthers(Path staging) {
        Path taken = staging.resolveSibling(staging.getFileName() + "x");
        try {
            move(staging, taken);
            discard(taken);
        } catch (IOException e) {
            // Its writer has published or removed it.
        }
    }

    private static void discard(Path staging) {
        try {
            if (Files.isDirectory(staging, LinkOption.NOFOLLOW_LINKS)) {
                for (Path file : list(staging, name -> true)) {
                    discard(file);
                    Files.deleteIfExists(file);
                }
                Files.deleteIfExists(staging);
            }
        } catch (IOException e) {
            // What is left is hidden, and the next write to this folder removes it.
        }
    }

    private static void forget(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
            // Java is already shutting down, and runs the hook.
        }
    }
}
