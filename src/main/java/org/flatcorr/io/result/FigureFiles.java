package org.flatcorr.io.result;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The figures of a report as SVG files. Each is cut out of the page, where it is a self-contained {@code svg} element
 * whose id is its name. So the files are what the page shows, and nothing is drawn twice.
 */
final class FigureFiles {
    static final String FOLDER = "figures";

    private static final String ENDING = ".svg";
    private static final Pattern START = Pattern.compile("<svg id=\"([a-z0-9_]+)\"");
    private static final String END = "</svg>";

    private FigureFiles() {}

    static void write(String page, Path staging) throws IOException {
        for (Matcher start = START.matcher(page); start.find(); ) {
            String name = start.group(1) + ENDING;
            // Programs that keep to SVG 1.1 find an image only by xlink.
            String rest = page.substring(start.end(), page.indexOf(END, start.end()))
                    .replace(" href=\"", " xlink:href=\"");
            Path file = Files.createDirectories(staging.resolve(FOLDER)).resolve(name);
            Files.write(file, (head(name) + rest + END + "\n").getBytes(StandardCharsets.UTF_8));
        }
    }

    /** Whether FlatCorr wrote a file under this name. A user's own figure, or a renamed copy, is to be kept. */
    static boolean isOwn(Path file) {
        String name = file.getFileName().toString();
        if (!name.endsWith(ENDING) || !Files.isRegularFile(file)) {
            return false;
        }
        byte[] head = head(name).getBytes(StandardCharsets.UTF_8);
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(head, in.readNBytes(head.length));
        } catch (IOException e) {
            return false;
        }
    }

    private static String head(String name) {
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- FlatCorr figure " + name + " -->\n"
                + "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\"";
    }
}
