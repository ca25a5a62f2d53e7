package org.flatcorr;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** Each package may use only those before it. */
    private static final List<String> LAYERS = List.of(
            "base",
            "option",
            "stats",
            "model",
            "ramp",
            "result",
            "simulate",
            "measure",
            "fit",
            "analysis",
            "io",
            "report",
            "job",
            "verify",
            "api",
            "plugin",
            "cli");

    private static final int MAX_FILES = 20;

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.flatcorr");

    private static String[] packages(List<String> names) {
        return names.stream().map(name -> "org.flatcorr." + name + "..").toArray(String[]::new);
    }

    private static void onlyThese(List<String> users, String... libraries) {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(users))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(libraries)
                .check(CLASSES);
    }

    @Test
    void packagesFollowTheData() {
        for (int i = 1; i < LAYERS.size(); i++) {
            onlyThese(LAYERS.subList(i, LAYERS.size()), packages(List.of(LAYERS.get(i))));
        }
    }

    @Test
    void onlyTheFrontEndsKnowTheirHosts() {
        onlyThese(List.of("plugin"), "org.scijava..");
        onlyThese(List.of("plugin", "io"), "ij..");
        onlyThese(List.of("cli"), "picocli..");
    }

    @Test
    void theModelAndTheFitsSeeNoPixels() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(List.of("model", "fit")))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("net.imglib2..", "java.nio.file..", "org.flatcorr.ramp..")
                .check(CLASSES);
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("org.flatcorr.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void noPackageHasOverTwentyFiles() throws IOException {
        Map<Path, List<Path>> crowded = sourcesByFolder();
        crowded.values().removeIf(files -> files.size() <= MAX_FILES);
        assertEquals(Set.of(), crowded.keySet(), "Split these packages");
    }

    @Test
    void eachPackageSaysWhatItHolds() throws IOException {
        assertEquals(
                List.of(),
                sourcesByFolder().keySet().stream()
                        .filter(folder -> Files.notExists(folder.resolve("package-info.java")))
                        .toList(),
                "Give these packages a package-info.java");
    }

    /** Nested classes count too, so that a name in a stack trace or a search means one thing. */
    @Test
    void noTwoClassesShareAName() {
        Map<String, List<String>> shared = CLASSES.stream()
                .filter(type ->
                        !type.isAnonymousClass() && !type.getSimpleName().equals("package-info"))
                .collect(groupingBy(JavaClass::getSimpleName, TreeMap::new, mapping(JavaClass::getName, toList())));
        shared.values().removeIf(names -> names.size() == 1);
        assertEquals(Map.of(), shared, "Rename these classes");
    }

    private static Map<Path, List<Path>> sourcesByFolder() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src", "main", "java"))) {
            return files.filter(file -> file.toString().endsWith(".java"))
                    .collect(groupingBy(Path::getParent, TreeMap::new, toList()));
        }
    }

    @Test
    void noStaticIsReassigned() {
        fields().that().areStatic().should().beFinal().check(CLASSES);
    }
}
