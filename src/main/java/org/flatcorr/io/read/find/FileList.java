package org.flatcorr.io.read.find;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.TextFile;

/**
 * A text file that names inputs, one on each line, as {@code ls *.fits > flats.txt} writes it. A name may be a file, a
 * folder, a pattern or another list. Empty lines are passed over, and {@code #} starts a comment.
 */
final class FileList {
    /** An argument that starts with this names a list, as in IRAF. */
    static final String MARK = "@";

    /** A larger file is taken for a list only after the {@link #MARK}. It has room for ten thousand long names. */
    private static final int MOST_BYTES_UNMARKED = 1 << 21;

    private static final Pattern COMMENT = Pattern.compile("^\\s*#.*|\\s+#(\\s.*|$)");

    /** A name, within any quotes and before any empty cells that a spreadsheet adds. */
    private static final Pattern NAME = Pattern.compile("(?s)\\s*([\"']?)(.*?)\\1[\\s,;]*");

    /** A name in the list, and its line from 1. */
    private record ListedName(int line, String text) {}

    private final Path file;
    private final List<ListedName> names = new ArrayList<>();

    private FileList(Path file) {
        this.file = file;
        List<String> lines = TextFile.lines(file, "list file");
        for (int i = 0; i < lines.size(); i++) {
            String line = COMMENT.matcher(lines.get(i).replace("\uFEFF", "").replace('\u00a0', ' '))
                    .replaceFirst("");
            Matcher name = NAME.matcher(line);
            if (name.matches() && !name.group(2).isBlank()) {
                names.add(new ListedName(i + 1, name.group(2).strip()));
            }
        }
    }

    /** The list that an argument names, if it names one. A file whose own name starts with the mark is that file. */
    static Optional<FileList> of(String argument) {
        Optional<Path> literal = InputFile.existing(argument);
        if (literal.isEmpty() && argument.startsWith(MARK)) {
            String name = argument.substring(MARK.length());
            return Optional.of(new FileList(
                    Path.of(name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name)));
        }
        return literal.filter(path -> !InputFile.isImageName(argument)
                        && Files.isRegularFile(path)
                        && path.toFile().length() <= MOST_BYTES_UNMARKED)
                .flatMap(FileList::ifItNamesFiles);
    }

    /** Other text is left to the readers of images: the host knows some formats that are text. */
    private static Optional<FileList> ifItNamesFiles(Path file) {
        try {
            return Optional.of(new FileList(file)).filter(FileList::namesFiles);
        } catch (InputException notText) {
            return Optional.empty();
        }
    }

    private boolean namesFiles() {
        return names.stream()
                .map(name -> name.text.replaceFirst("^" + MARK, ""))
                .anyMatch(name -> InputFile.isImageName(name)
                        || InputFile.isThere(name)
                        || InputFile.isThere(InputListing.beside(file, name)));
    }

    /**
     * The files, in the list's order. Relative names start from the list's folder, or from the working folder if none
     * of them is found there. {@code outer} holds the lists that led to this one.
     */
    List<InputFile> files(List<Path> outer) {
        Path self = file.toAbsolutePath().normalize();
        if (names.isEmpty() || outer.contains(self)) {
            throw new InputException("The list file " + file + (names.isEmpty() ? " names no file." : " names itself.")
                    + " Give one exposure on each line.");
        }
        List<Path> chain = Stream.concat(outer.stream(), Stream.of(self)).toList();
        List<String> relative = names.stream()
                .map(name -> local(name.text))
                .filter(name -> !InputListing.beside(file, name).equals(name))
                .toList();
        boolean fromWorkingFolder = relative.stream().noneMatch(name -> isThere(InputListing.beside(file, name)))
                && relative.stream().anyMatch(FileList::isThere);
        List<InputFile> files = new ArrayList<>();
        for (ListedName name : names) {
            try {
                String text = local(name.text);
                files.addAll(InputFile.expand(fromWorkingFolder ? text : InputListing.beside(file, text), chain));
            } catch (InputException e) {
                throw new InputException(file + ", line " + name.line + ": " + e.getMessage(), e);
            }
        }
        return files;
    }

    /** A list that was written on Windows has backslashes between its folders. */
    private static String local(String name) {
        return isThere(name) ? name : name.replace('\\', File.separatorChar);
    }

    private static boolean isThere(String name) {
        return InputFile.isThere(name) || (name.startsWith(MARK) && InputFile.isThere(name.substring(MARK.length())));
    }
}
