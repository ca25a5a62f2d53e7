package org.flatcorr.simulate.settings;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.flatcorr.base.InputException;

/** The small text files that describe a simulation, in UTF-8 or in UTF-16 with a byte-order mark. */
final class SettingsText {
    private static final int MAX_BYTES = 1 << 22;

    /** A {@code #} that does not start a spreadsheet's error value, which must not pass for a comment. */
    private static final String MARK = "#(?!N/A|DIV/0!|VALUE!|REF!|NAME\\?|NUM!|NULL!)";

    private static final Pattern COMMENT = Pattern.compile("(^|\\s)" + MARK + "[^\"]*$|^\\s*" + MARK + ".*");

    private SettingsText() {}

    /** The lines without comments and surrounding spaces. Messages call the file a {@code kind} file. */
    static List<String> lines(Path file, String kind) {
        return rawLines(file, kind).stream()
                .map(line -> withoutComment(line).strip())
                .toList();
    }

    /** The lines as written, but with plain spaces and minus signs in place of typographic ones. */
    static List<String> rawLines(Path file, String kind) {
        String cannot = "Cannot read the " + kind + " file " + file + ": ";
        if (!Files.isRegularFile(file)) {
            throw new InputException(cannot + "there is no such file. Check its name.");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES);
            // The mark is FE FF or FF FE.
            boolean wide = bytes.length > 1 && bytes[0] + bytes[1] == -3;
            String text = new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
            if (bytes.length == MAX_BYTES || text.indexOf(0) >= 0) {
                throw new InputException(cannot + "it is not a short text file. Give one of under 4 MB, in UTF-8.");
            }
            return text.replace("\uFEFF", "")
                    .replace('\u00a0', ' ')
                    .replace('\u2212', '-')
                    .lines()
                    .toList();
        } catch (IOException e) {
            throw new InputException(cannot + e + ". Check its permissions.", e);
        }
    }

    /** The line up to a {@code #} that starts a comment. */
    static String withoutComment(String line) {
        return COMMENT.matcher(line).replaceFirst("");
    }
}
