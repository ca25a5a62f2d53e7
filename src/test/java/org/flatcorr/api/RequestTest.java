package org.flatcorr.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.flatcorr.Shell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RequestTest {
    @TempDir
    Path folder;

    private Request simulated() {
        Shell.ok(
                "simulate",
                "--out",
                folder,
                "--size",
                "256x128",
                "--frames",
                20,
                "--charge-per-frame",
                4000,
                "--darks",
                2);
        return Request.of(List.of(folder.resolve("flats")), List.of(folder.resolve("darks")));
    }

    @Test
    void givesTheShellsNumbersAndSavesThemWhole() {
        Results results =
                simulated().with("grid", "4x2").with("drop", "0,0", "1,1").run();
        assertEquals(2.06, results.get("gain").value(), 4 * results.get("gain").error());
        assertEquals("e/DN", results.get("gain").unit());
        assertEquals(0, results.systematic("gain"), results.get("gain").error());
        assertEquals(Double.NaN, results.systematic("gain_raw"));
        assertEquals(Optional.of("bfe"), results.verdict());
        assertEquals("left out by the user", results.status(1, 1));
        assertTrue(Double.isNaN(results.get("gain", 1, 1).value()));

        results.save(folder.resolve("api"), false);
        Shell.ok(
                "characterize",
                "--flats",
                folder.resolve("flats"),
                "--darks",
                folder.resolve("darks"),
                "--out",
                folder.resolve("shell"),
                "--grid",
                "4x2",
                "--drop",
                "0,0",
                "1,1");
        for (String name : List.of("api", "shell")) {
            Results opened = Results.open(folder.resolve(name));
            assertEquals(results.keys(), opened.keys());
            assertEquals(List.of(4, 2), List.of(opened.columns(), opened.rows()));
            for (String key : results.keys()) {
                assertEquals(results.get(key), opened.get(key));
                assertEquals(results.get(key, 3, 1), opened.get(key, 3, 1));
            }
        }
        assertThrows(BadInputException.class, () -> results.save(folder.resolve("api"), false));
    }

    @Test
    void refusesBadOptionsAndFiles() {
        Request missing = Request.of(List.of(folder.resolve("nothing")), List.of());
        assertThrows(BadInputException.class, () -> missing.with("gird", "4x4"));
        assertThrows(BadInputException.class, () -> missing.with("grid", "four"));
        assertThrows(BadInputException.class, () -> missing.with("grid", "4x4", "2x2"));
        assertTrue(
                assertThrows(BadInputException.class, missing::run).getMessage().contains("nothing"));
        assertThrows(BadInputException.class, () -> Results.open(folder));
    }

    @Test
    void anInterruptCancels() {
        Request request = simulated();
        Thread caller = Thread.currentThread();
        assertThrows(CancellationException.class, () -> request.run((stage, fraction) -> caller.interrupt()));
        assertTrue(Thread.interrupted());
    }
}
