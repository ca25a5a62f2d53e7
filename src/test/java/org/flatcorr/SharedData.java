package org.flatcorr;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Outside test data, which lie in {@code ../shared} and are no part of the project. */
public final class SharedData {
    private SharedData() {}

    /** A file or folder of the outside data. The calling test is skipped, saying so, when it is absent. */
    public static Path path(String name) {
        Path path = Path.of("..", "shared", name).toAbsolutePath().normalize();
        assumeTrue(Files.exists(path), () -> "Skipped: the outside test data " + path + " is absent");
        return path;
    }
}
