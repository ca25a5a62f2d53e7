package org.flatcorr;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** NASA's checker of the FITS standard. */
public final class Fitsverify {
    private Fitsverify() {}

    /** Fails on any error or warning. The calling test is skipped, saying so, if the checker is not installed. */
    public static void check(Path file) throws IOException, InterruptedException {
        Process process;
        try {
            process = new ProcessBuilder("fitsverify", file.toString())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            org.junit.jupiter.api.Assumptions.abort("Skipped: fitsverify is not installed");
            return;
        }
        String report = new String(process.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
        process.waitFor();
        assertTrue(report.contains("found 0 warning(s) and 0 error(s)"), report);
    }
}
