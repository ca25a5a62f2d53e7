package org.flatcorr.plugin;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The entries of {@code plugins.config}. */
final class Menu {
    private static final Pattern ENTRY = Pattern.compile(
            "Plugins>FlatCorr, \"([^\"]+)\", org.flatcorr.plugin.start.MenuStart\\(\"Bridge:([\\w.]+)\"\\)");

    private Menu() {}

    /** Each label with its command's class, named from this package on. A label that is there twice is an error. */
    static Map<String, String> entries() throws IOException {
        try (InputStream in = Bridge.class.getResourceAsStream("/plugins.config")) {
            return ENTRY.matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8))
                    .results()
                    .collect(Collectors.toMap(entry -> entry.group(1), entry -> entry.group(2)));
        }
    }
}
