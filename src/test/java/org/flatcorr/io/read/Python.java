package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs scripts that write files with outside libraries. */
final class Python {
    private static final String INTERPRETER = "/usr/bin/python3";
    private static final String PROBE = "import shutil, sys, importlib.util as u; sys.exit(not (shutil.which('fpack')"
            + " and all(map(u.find_spec, ['astropy', 'asdf', 'lz4', 'tifffile']))))";

    private Python() {}

    /** The calling test is skipped, saying so, if a tool is not installed. */
    static void run(Path script, Path folder) throws IOException, InterruptedException {
        assumeTrue(
                Files.isExecutable(Path.of(INTERPRETER))
                        && new ProcessBuilder(INTERPRETER, "-c", PROBE).start().waitFor() == 0,
                "Skipped: fpack, or Python with astropy, asdf, lz4 and tifffile, is not installed");
        Process process = new ProcessBuilder(INTERPRETER, script.toString(), folder.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), output);
    }
}
