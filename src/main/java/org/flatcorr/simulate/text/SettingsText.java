package org.flatcorr.simulate.text;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.flatcorr.base.TextFile;

/** The small text files that describe a simulation, without what editors and spreadsheets add. */
public final class SettingsText {
    /** A {@code #} that does not start a spreadsheet's error value, which must not pass for a comment. */
    private static final String MARK = "#(?!N/A|DIV/0!|VALUE!|REF!|NAME\\?|NUM!|NULL!)";

    private static final Pattern COMMENT = Pattern.compile("(^|\\s)" + MARK + "[^\"]*$|^\\s*" + MARK + ".*");

    private SettingsText() {}

    /** The lines without comments and surrounding spaces. Messages call the file a {@code kind} file. */
    public static List<String> lines(Path file, String kind) {
        return rawLines(file, kind).stream()
                .map(line -> withoutComment(line).strip())
                .toList();
    }

    /** The lines as written, but with plain spaces and minus signs in place of typographic ones. */
    public static List<String> rawLines(Path file, String kind) {
        return TextFile.lines(file, kind + " file").stream()
                .map(line -> line.replace("\uFEFF", "").replace('\u00a0', ' ').replace('\u2212', '-'))
                .toList();
    }

    /** The line up to a {@code #} that starts a comment. */
    public static String withoutComment(String line) {
        return COMMENT.matcher(line).replaceFirst("");
    }
}
