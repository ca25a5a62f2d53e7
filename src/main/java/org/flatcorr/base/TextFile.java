package org.flatcorr.base;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Text files as editors save them: UTF-8 or UTF-16, with or without a byte-order mark. */
public final class TextFile {
    private static final int MAX_BYTES = 16 << 20;

    private TextFile() {}

    /** The lines of a small file that a user wrote, or an {@link InputException} that calls the file {@code what}. */
    public static List<String> lines(Path file, String what) {
        return lines(file, what, warning -> {});
    }

    /** The same, telling {@code warn} if the encoding had to be guessed. */
    public static List<String> lines(Path file, String what, Consumer<String> warn) {
        String name = "The " + what + " " + file;
        if (Files.isDirectory(file) || !Files.exists(file)) {
            throw new InputException(
                    name + (Files.exists(file) ? " is a folder." : " does not exist.") + " Check the name.");
        }
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            Charset charset = skipMark(in);
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            Optional<String> valid = decode(bytes, charset);
            String text = valid.orElseGet(() -> new String(bytes, Charset.forName("windows-1252")));
            if (bytes.length > MAX_BYTES || text.indexOf(0) >= 0 || text.startsWith("SIMPLE  =")) {
                throw new InputException(name + " is not a text file of at most 16 MB. Check the name.");
            }
            if (valid.isEmpty()) {
                warn.accept(name + " is not valid " + charset
                        + ", and was read as Windows-1252. If a name in it comes out wrong, save it as UTF-8.");
            }
            return text.lines().toList();
        } catch (IOException e) {
            throw new InputException(name + " cannot be read (" + e + "). Check its permissions.", e);
        }
    }

    /** Streams a file of any size. */
    public static Reader open(Path file) throws IOException {
        InputStream in = new BufferedInputStream(Files.newInputStream(file));
        try {
            return new InputStreamReader(in, skipMark(in));
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    private static Optional<String> decode(byte[] bytes, Charset charset) {
        try {
            return Optional.of(
                    charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }

    private static Charset skipMark(InputStream in) throws IOException {
        in.mark(3);
        int first = in.read();
        int second = in.read();
        if (first == 0xFF && second == 0xFE) {
            return StandardCharsets.UTF_16LE;
        }
        if (first == 0xFE && second == 0xFF) {
            return StandardCharsets.UTF_16BE;
        }
        if (first != 0xEF || second != 0xBB || in.read() != 0xBF) {
            in.reset();
        }
        if (first > 0 && second == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return first == 0 && second > 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }
}
