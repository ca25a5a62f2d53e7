package org.flatcorr.plugin.help;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.flatcorr.base.Version;
import org.flatcorr.plugin.dialog.Resource;
import org.junit.jupiter.api.Test;

class HelpTest {
    @Test
    void aboutGivesTheVersionAndTheCitation() {
        String about = Help.html("About");
        assertTrue(about.contains("FlatCorr " + Version.NUMBER) && about.contains("PASP 132, 014501"), about);
    }

    @Test
    void everyMacroIsInTheMenu() throws IOException {
        String menu = Resource.text(Help.class, "/plugins.config");
        try (Stream<Path> files = Files.list(Path.of("macros"))) {
            files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".ijm"))
                    .forEach(name -> assertTrue(menu.contains("ExampleMacros:" + name + "\")"), name));
        }
    }
}
