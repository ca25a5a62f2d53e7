package org.flatcorr.io.read.store;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;

/**
 * The open files, the temporary file and the read buffers that a set of ramps shares. Everything is released when its
 * creator and every pixel source that {@linkplain #retain retained} it have closed it.
 */
public final class Storage implements AutoCloseable {
    /** Files past this many are opened for each read, so that no number of files exhausts the descriptors. */
    private static final int HELD_FILES = 64;

    private static final int LOCKS = 251;

    private final Progress progress;
    private final ReadWarnings warnings = new ReadWarnings();
    private final List<AutoCloseable> resources = new ArrayList<>();
    private final Object[] locks = Stream.generate(Object::new).limit(LOCKS).toArray();
    private final AtomicLong compressedTotal = new AtomicLong();
    private final AtomicLong compressedDone = new AtomicLong();
    private final ConcurrentLinkedQueue<ReadBuffer> buffers = new ConcurrentLinkedQueue<>();
    private final AtomicLong temporaryEnd = new AtomicLong();
    private final Bookmarks bookmarks = new Bookmarks();
    private FileChannel temporary;
    private int users = 1;

    public Storage(Progress progress) {
        this.progress = progress;
    }

    public Progress progress() {
        return progress;
    }

    public ReadWarnings warnings() {
        return warnings;
    }

    public Bookmarks bookmarks() {
        return bookmarks;
    }

    /** One of a fixed set of locks, for things that are too many to have one each. */
    Object lock(long key) {
        return locks[Math.floorMod(key, LOCKS)];
    }

    /** Announces bytes that will pass through {@link #reported} streams. */
    public void expectCompressed(long bytes) {
        compressedTotal.addAndGet(bytes);
    }

    /** The same stream, with its progress shown. */
    InputStream reported(InputStream compressed) {
        return new FilterInputStream(compressed) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = in.read(into, offset, length);
                long done = compressedDone.addAndGet(Math.max(0, count));
                if (done >> 20 != (done - count) >> 20) {
                    progress.report("Decompressing", (double) done / (double) Math.max(done, compressedTotal.get()));
                }
                return count;
            }
        };
    }

    public synchronized void closeLater(AutoCloseable resource) {
        resources.add(resource);
    }

    public synchronized Store open(Path path) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
            if (!attributes.isRegularFile()) {
                throw Refusal.unusable("it is not a regular file, but a folder, pipe or device", "Give a file on disk");
            }
            long size = attributes.size();
            if (resources.size() >= HELD_FILES) {
                return new FileStore(path, size, Optional.empty());
            }
            FileChannel channel = FileChannel.open(path);
            resources.add(channel);
            return new FileStore(path, size, Optional.of(channel));
        } catch (IOException e) {
            throw Refusal.unreadable(e);
        }
    }

    /** Sets aside {@code length} bytes of the temporary file, and gives their position. */
    long reserve(long length) {
        return temporaryEnd.getAndAdd(length);
    }

    void writeTemporary(long position, ByteBuffer from) {
        try {
            FileChannel channel = temporary();
            for (long next = position; from.hasRemaining(); ) {
                int count = channel.write(FileStore.piece(from), next);
                from.position(from.position() + count);
                next += count;
            }
        } catch (IOException e) {
            throw temporaryFailure(e);
        }
    }

    void readTemporary(long position, ByteBuffer into) {
        try {
            FileStore.fill(temporary(), position, into);
        } catch (IOException e) {
            throw temporaryFailure(e);
        }
    }

    /** Unix unlinks the file as it is opened, and Windows deletes it with its handle: not even a kill leaves it. */
    private synchronized FileChannel temporary() throws IOException {
        if (temporary == null) {
            temporary = FileChannel.open(
                    Files.createTempFile(temporaryFolder(), "flatcorr", ".tmp"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            resources.add(temporary);
        }
        return temporary;
    }

    /** Java ignores TMPDIR on Linux, where clusters rely on it. */
    private static Path temporaryFolder() {
        String folder = System.getProperty("java.io.tmpdir");
        String preferred = System.getenv("TMPDIR");
        return Path.of(folder.equals("/tmp") && preferred != null && !preferred.isEmpty() ? preferred : folder);
    }

    private static UncheckedIOException temporaryFailure(IOException cause) {
        return new UncheckedIOException(
                "Compressed input cannot be expanded into the temporary folder " + temporaryFolder() + " ("
                        + Refusal.detail(cause) + "). Free some space there, or choose another folder with TMPDIR or"
                        + " JAVA_OPTS=-Djava.io.tmpdir=DIR.",
                cause);
    }

    public ReadBuffer borrowBuffer() {
        ReadBuffer buffer = buffers.poll();
        return buffer == null ? new ReadBuffer() : buffer;
    }

    public void giveBack(ReadBuffer buffer) {
        buffers.add(buffer);
    }

    public synchronized void retain() {
        users++;
    }

    @Override
    public synchronized void close() {
        if (--users == 0) {
            abandon();
        }
    }

    /** Releases everything now, whoever retains it. */
    public synchronized void abandon() {
        for (AutoCloseable resource : resources) {
            try {
                resource.close();
            } catch (Exception ignored) {
                // Nothing that is kept was written through it.
            }
        }
        resources.clear();
        buffers.clear();
        bookmarks.clear();
    }
}
