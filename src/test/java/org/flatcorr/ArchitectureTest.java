package org.flatcorr;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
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
    void noStaticIsReassigned() {
        fields().that().areStatic().should().beFinal().check(CLASSES);
    }
}
