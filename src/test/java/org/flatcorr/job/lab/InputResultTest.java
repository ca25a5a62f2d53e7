package org.flatcorr.job.lab;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.flatcorr.Shell;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.result.quantity.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputResultTest {
    @Test
    void noiseDoesNotReplaceTheResultThatItBuildsOn(@TempDir Path lab) {
        Path kept = lab.resolve("kept");
        Shell.ok("simulate", "--out", lab, "--size", "136", "--frames", "12");
        Shell.ok("characterize", "--flats", lab.resolve("flats"), "--darks", lab.resolve("darks"), "--out", kept);
        Shell shell = Shell.run(
                "noise", "--darks", lab.resolve("darks"), "--flats-result", kept, "--out", kept, "--overwrite");

        assertEquals(2, shell.status());
        assertTrue(shell.err().contains("would replace the flats' result"), shell.err());
        assertEquals(Study.CHARACTERIZE, ResultFolder.read(kept).provenance().study());
    }
}
