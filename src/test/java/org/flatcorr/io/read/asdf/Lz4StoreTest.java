package org.flatcorr.io.read.asdf;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Chunks that are made up of random sequences, so that every kind of length and distance occurs. */
class Lz4StoreTest {
    private static final int CHUNK = 700_000;

    @TempDir
    Path folder;

    private final Storage storage = new Storage(Progress.SILENT);
    private final Random random = new Random(5);
    private final ByteBuffer plain = ByteBuffer.allocate(6 * CHUNK);
    private final ByteArrayOutputStream file = new ByteArrayOutputStream();

    @AfterEach
    void close() {
        storage.close();
    }

    @Test
    void anyPartCanBeReadInAnyOrder() throws IOException {
        addChunk(0);
        addChunk(0);
        addChunk(0);
        Store store = store();

        for (int read = 0, from = 0; read < 600; read++) {
            // Most reads go on from the last, or from just before its end.
            from = random.nextInt(4) == 0 || from >= plain.position()
                    ? random.nextInt(plain.position())
                    : Math.max(0, from - random.nextInt(2) * 900);
            int to = Math.min(plain.position(), from + 1 + random.nextInt(1 << random.nextInt(21)));
            assertArrayEquals(
                    Arrays.copyOfRange(plain.array(), from, to),
                    store.bytes(from, to - from, "").array());
            from = to;
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 1})
    void aChunkOfAnotherLengthThanStatedIsRefusedBeforeAnyRead(int error) {
        addChunk(0);
        addChunk(error);

        Refusal refusal = assertThrows(Refusal.class, this::store);

        assertTrue(refusal.getMessage().contains("does not expand to its stated length"), refusal.getMessage());
    }

    private Store store() throws IOException {
        return new Lz4Store(
                storage.open(Files.write(folder.resolve("chunks"), file.toByteArray())), 0, file.size(), storage);
    }

    /** Its stated length is off by {@code error}. */
    private void addChunk(int error) {
        int start = plain.position();
        ByteArrayOutputStream block = new ByteArrayOutputStream();
        for (boolean last = false; !last; ) {
            last = plain.position() - start > CHUNK;
            byte[] literals = new byte[length() + (last || plain.position() == start ? 5 : 0)];
            random.nextBytes(literals);
            int match = last ? 0 : length();
            block.write(Math.min(15, literals.length) << 4 | Math.min(15, match));
            continued(literals.length, block);
            block.writeBytes(literals);
            plain.put(literals);
            if (!last) {
                int distance = 1 + random.nextInt(Math.min(plain.position() - start, (2 << random.nextInt(16)) - 1));
                block.write(distance);
                block.write(distance >> 8);
                continued(match, block);
                for (int i = 0; i < match + 4; i++) {
                    plain.put(plain.get(plain.position() - distance));
                }
            }
        }
        file.writeBytes(ByteBuffer.allocate(8)
                .putInt(block.size() + 4)
                .putInt(Integer.reverseBytes(plain.position() - start + error))
                .array());
        file.writeBytes(block.toByteArray());
    }

    private int length() {
        return random.nextInt(random.nextInt(3000) == 0 ? 300_000 : random.nextInt(10) == 0 ? 600 : 17);
    }

    private static void continued(int length, ByteArrayOutputStream block) {
        for (int left = length - 15; left >= 0; left -= 255) {
            block.write(Math.min(255, left));
        }
    }
}
