package org.flatcorr.io.read.find;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;

/** The state of the input files, without reading them. */
public final class InputListing {
    private InputListing() {}

    /** A line for each flat, dark and mask file that the options name, with its size and the time it last changed. */
    public static List<String> of(OptionValues values) {
        List<String> lines = new ArrayList<>();
        for (Option<?> option : List.of(ReadOptions.FLATS, ReadOptions.DARKS, ReadOptions.MASK)) {
            for (InputFile file : values.texts(option).stream()
                    .flatMap(name -> InputFile.expand(name).stream())
                    .toList()) {
                try {
                    Path path = file.path().toRealPath();
                    lines.add(option.key() + ": " + path + ", " + Files.size(path) + " bytes, "
                            + Files.getLastModifiedTime(path));
                } catch (IOException e) {
                    throw Refusal.unreadable(e).about(file.name());
                }
            }
        }
        return lines;
    }

    /** Whether a file, folder, pattern or list stands for any file. */
    public static boolean exists(String argument) {
        try {
            return !InputFile.expand(argument).isEmpty();
        } catch (InputException e) {
            return false;
        }
    }

    /** A file, folder, pattern or list that is named in {@code document}, taken from that file's folder unless absolute. */
    public static String beside(Path document, String argument) {
        if (argument.startsWith(FileList.MARK) && !InputFile.isThere(fromFolderOf(document, argument))) {
            return FileList.MARK + fromFolderOf(document, argument.substring(FileList.MARK.length()));
        }
        return fromFolderOf(document, argument);
    }

    private static String fromFolderOf(Path document, String argument) {
        boolean absolute = argument.startsWith("~/") || new File(argument).isAbsolute();
        return absolute || document.getParent() == null
                ? argument
                : new File(document.getParent().toString(), argument).getPath();
    }
}
