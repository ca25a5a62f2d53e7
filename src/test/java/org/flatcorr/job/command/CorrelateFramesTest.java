package org.flatcorr.job.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.flatcorr.Shell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code correlate} on files with bad frames gives what it gives on the sound ones, and names the fault. */
class CorrelateFramesTest {
    private static final int SIDE = 64;
    private static final int FRAMES = 14;
    private static final int FRAME_BYTES = 2 * SIDE * SIDE;

    @TempDir
    Path folder;

    private void simulate(Object... more) {
        Shell.ok(Stream.concat(
                        Stream.of("simulate", "--out", folder, "--size", SIDE, "--frames", FRAMES), Stream.of(more))
                .toArray());
    }

    private Shell correlate(String flats, String... more) {
        return Shell.ok(Stream.concat(
                        Stream.of(
                                "correlate",
                                "--frames",
                                "2,6,7,11",
                                "--truth",
                                folder.resolve("truth.json"),
                                "--flats",
                                folder + "/flats/" + flats,
                                "--darks",
                                folder.resolve("darks")),
                        Stream.of(more))
                .toArray());
    }

    private static String table(Shell shell) {
        return shell.out().substring(shell.out().indexOf("\n\n"));
    }

    /** Gives each frame of a FITS cube the pixels of another; both count from 1. */
    private void rearrange(String name, IntUnaryOperator source) throws IOException {
        byte[] old = Files.readAllBytes(folder.resolve(name));
        byte[] changed = old.clone();
        int start = old.length - (FRAMES * FRAME_BYTES + 2879) / 2880 * 2880 - FRAME_BYTES;
        for (int frame = 1; frame <= FRAMES; frame++) {
            System.arraycopy(
                    old,
                    start + source.applyAsInt(frame) * FRAME_BYTES,
                    changed,
                    start + frame * FRAME_BYTES,
                    FRAME_BYTES);
        }
        Files.write(folder.resolve(name), changed);
    }

    @Test
    void aFlatWithARepeatedFrameIsNamedAndLeftOut() throws IOException {
        simulate();
        Shell control = correlate("flat_00[13].fits");
        assertFalse(control.err().contains("Warning"), control.err());
        rearrange("flats/flat_002.fits", frame -> frame == 6 ? 5 : frame);
        Shell shell = correlate("*.fits");
        assertTrue(shell.err().contains("flat_002.fits") && shell.err().contains("frame 6"), shell.err());
        assertEquals(table(control), table(shell));
    }

    @Test
    void aFlatThatIsStoredBackwardsIsTurnedRound() throws IOException {
        simulate();
        Shell control = correlate("*.fits");
        rearrange("flats/flat_002.fits", frame -> FRAMES + 1 - frame);
        assertEquals(table(control), table(correlate("*.fits")));
    }

    @Test
    void thePredictionIsTimedFromTheResetThatTheDarksShow() {
        simulate("--reset-frames", 0);
        Shell shell = correlate("*.fits");
        assertTrue(shell.out().contains("Time runs from frame 0"), shell.out());
        assertEquals(table(correlate("*.fits", "--reset-frame", "0")), table(shell));
    }
}
