package org.flatcorr.io.write;

import java.nio.file.Path;
import java.util.Map;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The files that one kind of output owns in its folder.
 *
 * @param marker the file that says that the output is whole: the first to go and the last to arrive
 * @param names the other files' names
 * @param needsMarker whether users' own files may have such names, so that they are replaced only beside a marker
 * @param subfolders for each folder that it writes inside its own, which of the files there are its own
 */
public record FolderContents(
        String marker, Predicate<String> names, boolean needsMarker, Map<String, Predicate<Path>> subfolders) {
    /** An output without subfolders. */
    public FolderContents(String marker, Predicate<String> names, boolean needsMarker) {
        this(marker, names, needsMarker, Map.of());
    }

    /** An output with fixed file names. */
    public static FolderContents named(String marker, String... others) {
        return new FolderContents(marker, List.of(others)::contains, false);
    }

    /** An output whose other files match a regular expression that a user's data could match too. */
    public static FolderContents matching(String marker, String regex) {
        return new FolderContents(marker, Pattern.compile(regex).asMatchPredicate(), true);
    }

    /** This output with one subfolder, in which it owns the files that {@code own} accepts. */
    public FolderContents withSubfolder(String name, Predicate<Path> own) {
        return new FolderContents(marker, names, needsMarker, Map.of(name, own));
    }

    boolean owns(String name) {
        return name.equals(marker) || names.test(name);
    }
}
