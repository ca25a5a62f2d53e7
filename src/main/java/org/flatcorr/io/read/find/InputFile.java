package org.flatcorr.io.read.find;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.read.store.NaturalOrder;
import org.flatcorr.io.read.store.Refusal;

/**
 * A file, or an image open in the host, that one of the user's arguments stands for.
 *
 * @param argument the file, folder or pattern as it was typed or listed
 * @param named whether the user named this very file, so that it must hold a ramp
 */
public record InputFile(String name, String argument, boolean named) {
    private static final Pattern OUR_FORMATS = Pattern.compile("(?is).*\\.(fits?|fts|fz|asdf|tiff?)(\\.gz|\\.bz2)?");

    private static final Pattern SLOW_TO_OPEN = Pattern.compile("(?is).*\\.(gz|bz2|asdf)");

    /**
     * The files that an argument stands for: in natural order, or in that of a {@link FileList}. A path that exists is
     * never taken for a pattern.
     */
    public static List<InputFile> expand(String argument) {
        return expand(argument, List.of());
    }

    /** The same for a name within {@code lists}, the outermost first. */
    static List<InputFile> expand(String argument, List<Path> lists) {
        try {
            return FileList.of(argument).map(list -> list.files(lists)).orElseGet(() -> find(argument));
        } catch (Refusal refusal) {
            throw refusal.about(argument);
        } catch (InvalidPathException | PatternSyntaxException e) {
            throw Refusal.unusable("no such file or folder, and not a valid pattern", "Check the name")
                    .about(argument);
        }
    }

    Path path() {
        return Path.of(name);
    }

    boolean isOpenImage() {
        return named && name.startsWith(ForeignOpener.IMAGE_PREFIX);
    }

    /** FITS and ASDF are never left to the host, whose readers get them wrong. */
    boolean namedLikeFitsOrAsdf() {
        return !isOpenImage()
                && looksLikeOurs()
                && !name.toLowerCase(Locale.ROOT).contains(".tif");
    }

    /** Its size, if its name says that opening it may mean decompressing it; else 0. */
    long compressedBytes() {
        return SLOW_TO_OPEN.matcher(name).matches() ? new File(name).length() : 0;
    }

    /** Whether its name promises a format that we read, so that failing to read it is an error. */
    boolean looksLikeOurs() {
        return isImageName(name);
    }

    static boolean isImageName(String name) {
        return OUR_FORMATS.matcher(name).matches();
    }

    /** Whether a file or folder has this name, or matches it as a pattern. */
    static boolean isThere(String name) {
        try {
            return !name.isBlank() && (existing(name).isPresent() || !glob(name).isEmpty());
        } catch (Refusal | InvalidPathException | PatternSyntaxException e) {
            return false;
        }
    }

    private static List<InputFile> find(String argument) {
        if (argument.isBlank()) {
            throw new InputException("A file name is empty. Give a file, a folder or a glob pattern.");
        }
        if (argument.startsWith(ForeignOpener.IMAGE_PREFIX)) {
            return List.of(new InputFile(argument, argument, true));
        }
        Optional<Path> literal = existing(argument);
        if (literal.isPresent() && !Files.isDirectory(literal.get())) {
            return List.of(new InputFile(argument, argument, true));
        }
        List<Path> matches = literal.map(List::of).orElseGet(() -> glob(argument));
        if (matches.isEmpty()) {
            throw Refusal.unusable(
                    isPattern(argument) ? "no file has this name or matches it as a pattern" : "no such file or folder",
                    "Check the name");
        }
        List<InputFile> files = collect(matches, argument, 1);
        if (files.stream().noneMatch(InputFile::looksLikeOurs)) {
            files = collect(matches, argument, 2);
        }
        if (files.isEmpty()) {
            throw Refusal.unusable("it holds no files", "Give the folder that holds the ramps");
        }
        List<InputFile> ours = files.stream().filter(InputFile::looksLikeOurs).toList();
        return ours.isEmpty() ? files : ours;
    }

    /** Windows allows no wildcard in a path, and throws. */
    static Optional<Path> existing(String name) {
        try {
            return Optional.of(Path.of(name)).filter(Files::exists);
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    private static List<InputFile> collect(List<Path> paths, String argument, int depth) {
        List<InputFile> files = new ArrayList<>();
        for (Path path : paths) {
            if (!Files.isDirectory(path)) {
                files.add(new InputFile(path.toString(), argument, false));
            } else if (depth > 0) {
                files.addAll(collect(children(path), argument, depth - 1));
            }
        }
        return files;
    }

    /** Matches a pattern one level at a time, so that only the folders on the way are listed. */
    private static List<Path> glob(String pattern) {
        String text = pattern.replace(File.separatorChar, '/');
        if (text.startsWith("~/")) {
            text = System.getProperty("user.home").replace(File.separatorChar, '/') + text.substring(1);
        }
        int fixed = text.lastIndexOf('/') + 1;
        while (fixed > 0 && existing(text.substring(0, fixed)).isEmpty()) {
            fixed = text.lastIndexOf('/', fixed - 2) + 1;
        }
        List<Path> found = List.of(Path.of(text.substring(0, fixed)));
        for (String part : text.substring(fixed).split("/", -1)) {
            found = found.stream()
                    .filter(Files::isDirectory)
                    .flatMap(folder -> matching(folder, part).stream())
                    .toList();
        }
        return found;
    }

    private static List<Path> matching(Path folder, String part) {
        Optional<Path> literal = existing(folder.toString().isEmpty() ? part : folder + "/" + part);
        if (literal.isPresent() || !isPattern(part)) {
            return literal.stream().toList();
        }
        List<Path> children = children(folder);
        List<Path> exact = matching(children, part, name -> name);
        return exact.isEmpty() ? matching(children, part, name -> name.toLowerCase(Locale.ROOT)) : exact;
    }

    private static List<Path> matching(List<Path> paths, String glob, UnaryOperator<String> fold) {
        PathMatcher matcher = FileSystems.getDefault().getPathMatcher("glob:" + fold.apply(glob));
        return paths.stream()
                .filter(path ->
                        matcher.matches(Path.of(fold.apply(path.getFileName().toString()))))
                .toList();
    }

    private static boolean isPattern(String text) {
        return text.chars().anyMatch(c -> "*?[{".indexOf(c) >= 0);
    }

    /** What a folder holds, but for hidden files such as the {@code ._name} companions that macOS leaves. */
    private static List<Path> children(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.filter(path -> !path.getFileName().toString().startsWith("."))
                    .sorted(Comparator.comparing(path -> path.getFileName().toString(), NaturalOrder::compare))
                    .toList();
        } catch (IOException e) {
            throw Refusal.unreadable(e);
        }
    }
}
