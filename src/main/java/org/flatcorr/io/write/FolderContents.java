package org.flatcorr.io.write;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The files that one kind of output owns in its folder.
 *
 * @param marker the file that says that the output is whole: the first to go and the last to arrive
 * @param names the other files' names
 * @param needsMarker whether users' own files may have such names, so that they are replaced only beside a marker
 */
public record FolderContents(String marker, Predicate<String> names, boolean needsMarker) {
    /** An output with fixed file names. */
    public static FolderContents named(String marker, String... others) {
        return new FolderContents(marker, List.of(others)::contains, false);
    }

    /** An output whose other files match a regular expression that a user's data could match too. */
    public static FolderContents matching(String marker, String regex) {
        return new FolderContents(marker, Pattern.compile(regex).asMatchPredicate(), true);
    }

    boolean owns(String name) {
        return name.equals(marker) || names.test(name);
    }
}
