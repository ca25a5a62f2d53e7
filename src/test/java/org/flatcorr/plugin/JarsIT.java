package org.flatcorr.plugin;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** What the two jars hold decides whether they clash with a host's libraries. */
class JarsIT {
    private static List<String> classes(String jar) throws Exception {
        try (ZipFile zip = new ZipFile("target/" + jar)) {
            assertTrue(zip.getEntry("plugins.config") != null, jar);
            assertTrue(zip.getEntry("META-INF/json/org.scijava.plugin.Plugin") != null, jar);
            return zip.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.endsWith(".class"))
                    .toList();
        }
    }

    @Test
    void fijisJarHoldsOnlyClassesUnderOurName() throws Exception {
        assertEquals(
                List.of(),
                classes("FlatCorr_.jar").stream()
                        .filter(name -> !name.startsWith("org/flatcorr/"))
                        .toList());
    }

    @Test
    void theStandaloneJarHidesItsFitsLibrary() throws Exception {
        List<String> classes = classes("FlatCorr_standalone.jar");
        assertTrue(classes.stream().anyMatch(name -> name.startsWith("org/flatcorr/shaded/nom/tam/")));
        assertTrue(classes.stream().noneMatch(name -> name.startsWith("nom/tam/")));
    }
}
