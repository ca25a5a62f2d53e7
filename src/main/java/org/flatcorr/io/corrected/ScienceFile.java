package org.flatcorr.io.corrected;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.detect.Inspection;
import org.flatcorr.io.read.frame.ForeignOpener;

/**
 * The ramps of one input, which become one output.
 *
 * @param name the file, or that of the first read if each read has one; or else the name of an open image
 * @param file empty for an image
 */
public record ScienceFile(String name, Optional<Path> file, List<Inspection> ramps) {
    /** What follows a file's name in that of one of its ramps. */
    private static final Pattern PART = Pattern.compile("( \\((\\w+ \\d+|first of \\d+ files)\\))+$");

    private static final Pattern EXTENSION = Pattern.compile("(?i)(\\.(asdf|tiff?|ics|ids))?(\\.(gz|bz2|fz))*$");

    /** Groups ramps by their files. Two that would be written to one name are an {@link InputException}. */
    public static List<ScienceFile> of(List<Inspection> ramps) {
        Map<String, List<Inspection>> groups = ramps.stream()
                .collect(Collectors.groupingBy(
                        ramp -> source(ramp.ramp().name()), LinkedHashMap::new, Collectors.toList()));
        Map<String, ScienceFile> byOutput = new LinkedHashMap<>();
        groups.forEach((name, own) -> {
            ScienceFile input = new ScienceFile(name, existing(name), own);
            ScienceFile other = byOutput.put(input.outputName().toLowerCase(Locale.ROOT), input);
            if (other != null
                    || own.stream().map(ramp -> ramp.ramp().name()).distinct().count() < own.size()) {
                throw new InputException(
                        (other == null ? name + " is given twice, and both" : other.name + " and " + name)
                                + " would be written to " + input.outputName()
                                + ". Correct them in separate runs, each with its own output folder.");
            }
        });
        return List.copyOf(byOutput.values());
    }

    /** The input's own name, ending in {@code .fits} unless it is that of a plain FITS file. */
    public String outputName() {
        String last = file.map(path -> path.getFileName().toString())
                .orElse(name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf(File.separatorChar)) + 1)
                        .replaceFirst("^" + ForeignOpener.IMAGE_PREFIX, "")
                        .replaceAll("[^\\p{L}\\p{N}._-]+", "_"));
        String plain = EXTENSION.matcher(last).replaceFirst("");
        return plain.matches("(?is).*\\.(fits?|fts)") ? plain : plain + ".fits";
    }

    private static String source(String name) {
        return existing(name).isPresent() ? name : PART.matcher(name).replaceFirst("");
    }

    private static Optional<Path> existing(String name) {
        try {
            return Optional.of(Path.of(name)).filter(Files::isRegularFile);
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }
}
