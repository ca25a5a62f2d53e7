package org.flatcorr.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeSet;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.flatcorr.base.Version;
import org.flatcorr.plugin.start.JavaCheck;
import org.flatcorr.plugin.start.OldJavaService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the jars hold decides whether they clash with a host's libraries, and whether an update site can serve them. */
class JarsIT {
    private static final String FIJI = "FlatCorr_.jar";
    private static final String STANDALONE = "FlatCorr_standalone.jar";
    private static final String INDEX = "META-INF/json/org.scijava.plugin.Plugin";

    /** The version of Java 8's class files. */
    private static final int JAVA_8 = 52;

    private static List<String> entries(String jar, String ending) throws IOException {
        try (ZipFile zip = new ZipFile("target/" + jar)) {
            return zip.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.endsWith(ending))
                    .toList();
        }
    }

    private static byte[] bytes(String jar, String name) throws IOException {
        try (ZipFile zip = new ZipFile("target/" + jar)) {
            assertNotNull(zip.getEntry(name), jar + " has no " + name);
            return zip.getInputStream(zip.getEntry(name)).readAllBytes();
        }
    }

    private static String text(String jar, String name) throws IOException {
        return new String(bytes(jar, name), UTF_8);
    }

    private static Attributes manifest(String jar) throws IOException {
        try (JarFile file = new JarFile("target/" + jar)) {
            return file.getManifest().getMainAttributes();
        }
    }

    @Test
    void fijisJarHoldsOnlyClassesUnderOurName() throws Exception {
        assertEquals(
                List.of(),
                entries(FIJI, ".class").stream()
                        .filter(name -> !name.startsWith("org/flatcorr/"))
                        .toList());
    }

    @Test
    void theStandaloneJarHidesItsFitsLibrary() throws Exception {
        List<String> classes = entries(STANDALONE, ".class");
        assertTrue(classes.stream().anyMatch(name -> name.startsWith("org/flatcorr/shaded/nom/tam/")));
        assertTrue(classes.stream().noneMatch(name -> name.startsWith("nom/tam/")));
    }

    @ParameterizedTest
    @ValueSource(strings = {FIJI, STANDALONE})
    void eachJarSaysWhatItIs(String jar) throws Exception {
        assertEquals("FlatCorr", manifest(jar).getValue("Implementation-Title"));
        assertEquals(Version.NUMBER, manifest(jar).getValue("Implementation-Version"));
        assertEquals(List.of("META-INF/maven/org.flatcorr/flatcorr/pom.xml"), entries(jar, "/pom.xml"));
        assertTrue(
                text(jar, "META-INF/maven/org.flatcorr/flatcorr/pom.properties").contains(Version.NUMBER));
        assertEquals(Files.readString(Path.of("CITATION.cff")), text(jar, "META-INF/flatcorr/CITATION.cff"));
    }

    @Test
    void theVersionedJarIsFijis() throws Exception {
        assertEquals(
                -1, Files.mismatch(Path.of("target", FIJI), Path.of("target", "FlatCorr_-" + Version.NUMBER + ".jar")));
    }

    @ParameterizedTest
    @ValueSource(strings = {FIJI, STANDALONE})
    void javaEightCanLoadEveryWayIn(String jar) throws Exception {
        TreeSet<String> classes = new TreeSet<>(List.of(
                JavaCheck.class.getName(),
                OldJavaService.class.getName(),
                manifest(STANDALONE).getValue("Main-Class")));
        assertTrue(text(jar, INDEX).contains(OldJavaService.class.getName()));
        assertTrue(classes.addAll(Pattern.compile("org\\.flatcorr\\.[\\w.]+")
                .matcher(text(jar, "plugins.config"))
                .results()
                .map(found -> found.group())
                .toList()));
        for (String name : classes) {
            byte[] file = bytes(jar, name.replace('.', '/') + ".class");
            assertEquals(JAVA_8, ByteBuffer.wrap(file).getShort(6), name);
        }
    }

    @Test
    void theSourcesAndTheJavadocOfTheApiHaveJars() throws Exception {
        assumeTrue(System.getProperty("quick") == null, "-Dquick makes no jars of sources and Javadoc");
        String name = "flatcorr-" + Version.NUMBER;
        assertTrue(text(name + "-sources.jar", "org/flatcorr/cli/Main.java").contains("class Main"));
        assertTrue(text(name + "-javadoc.jar", "org/flatcorr/api/Request.html").contains("Request"));
        assertFalse(entries(name + "-javadoc.jar", ".html").contains("org/flatcorr/cli/Main.html"));
    }
}
