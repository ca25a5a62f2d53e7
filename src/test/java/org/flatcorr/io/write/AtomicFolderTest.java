package org.flatcorr.io.write;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFolderTest {
    private static final FolderContents CONTENTS = FolderContents.matching("truth", "flat\\d");

    @TempDir
    Path home;

    private static void write(Path target, boolean overwrite, String text, String... names) {
        AtomicFolder.write(target, CONTENTS, overwrite, staging -> {
            for (String name : names) {
                Files.writeString(staging.resolve(name), text);
            }
        });
    }

    private static String listing(Path folder) throws IOException {
        StringJoiner all = new StringJoiner(" ");
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.sorted().toList()) {
                all.add(file.getFileName() + "=" + (Files.isDirectory(file) ? "/" : Files.readString(file)));
            }
        }
        return all.toString();
    }

    @Test
    void overwritingReplacesOurFilesAndKeepsTheUsers() throws IOException {
        Files.writeString(home.resolve("notes"), "mine");
        write(home, false, "old", "truth", "flat1", "flat2");
        assertThrows(InputException.class, () -> write(home, false, "new", "truth"));
        write(home, true, "new", "truth", "flat1");
        assertEquals("flat1=new notes=mine truth=new", listing(home));
    }

    @Test
    void aUsersDataWithOurNamesAreNeverReplaced() throws IOException {
        Files.writeString(home.resolve("flat1"), "mine");
        assertThrows(InputException.class, () -> write(home, true, "new", "truth", "flat1"));
        assertEquals("flat1=mine", listing(home));
    }

    @Test
    void aFullDiskChangesNothing() throws IOException {
        write(home.resolve("earlier"), false, "old", "truth", "flat1");
        for (String name : List.of("earlier", "fresh")) {
            String message = assertThrows(
                            UncheckedIOException.class,
                            () -> AtomicFolder.write(home.resolve(name), CONTENTS, true, staging -> {
                                Files.writeString(staging.resolve("flat1"), "new");
                                throw new IOException("No space left on device");
                            }))
                    .getMessage();
            assertTrue(message.contains(name) && message.contains("No space left"), message);
        }
        assertEquals("earlier=/", listing(home));
        assertEquals("flat1=old truth=old", listing(home.resolve("earlier")));
    }

    @Test
    void aReplacementCutShortIsCompleted() throws IOException {
        write(home, false, "old", "truth", "flat1", "flat2");
        Path ready = Files.createDirectory(AtomicFolder.ready(home, CONTENTS));
        Files.writeString(ready.resolve("truth"), "new");
        Files.writeString(ready.resolve("flat1"), "new");
        Files.delete(home.resolve("truth"));
        AtomicFolder.recover(home, CONTENTS);
        assertEquals("flat1=new truth=new", listing(home));
    }

    @Test
    void aFileInTheWayIsNamed() throws IOException {
        Path file = Files.writeString(home.resolve("file"), "mine");
        for (Path target : List.of(file, file.resolve("below"))) {
            String message = assertThrows(
                            InputException.class, () -> AtomicFolder.checkWritable(target, CONTENTS, true))
                    .getMessage();
            assertTrue(message.contains(file + " is not a folder"), message);
        }
    }

    @Test
    void aReaderWaitsForAReplacementThatIsUnderWay() throws Exception {
        write(home, false, "old", "truth", "flat1");
        Files.writeString(
                Files.createDirectory(AtomicFolder.ready(home, CONTENTS)).resolve("truth"), "new");
        FutureTask<String> reading = new FutureTask<>(() -> AtomicFolder.read(home, CONTENTS, () -> listing(home)));
        FolderLock.hold(AtomicFolder.lockFile(home, CONTENTS), () -> {
            new Thread(reading).start();
            assertThrows(TimeoutException.class, () -> reading.get(200, TimeUnit.MILLISECONDS));
            assertEquals("old", Files.readString(home.resolve("flat1")));
        });
        assertEquals("truth=new", reading.get());
    }

    @Test
    void aReaderNeverMixesTwoOutputs() throws IOException {
        write(home, false, "old", "truth", "flat1");
        String both = AtomicFolder.read(home, CONTENTS, () -> {
            String truth = Files.readString(home.resolve("truth"));
            if (truth.equals("old")) {
                write(home, true, "newer", "truth", "flat1");
            }
            return truth + " " + Files.readString(home.resolve("flat1"));
        });
        assertEquals("newer newer", both);
    }

    @Test
    void aWriterThatIsOvertakenPublishesNothing() throws IOException {
        String message = assertThrows(
                        InputException.class,
                        () -> AtomicFolder.write(home, CONTENTS, true, staging -> {
                            Files.writeString(staging.resolve("flat1"), "first");
                            write(home, true, "second", "truth", "flat1");
                            Files.writeString(staging.resolve("truth"), "first");
                        }))
                .getMessage();
        assertTrue(message.contains("Another run"), message);
        assertEquals("flat1=second truth=second", listing(home));
    }
}
