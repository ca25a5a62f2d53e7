package org.flatcorr.io.read.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;

/** A file on disk, only ever read. */
final class FileStore implements Store {
    private final Path path;
    private final long size;
    private final Optional<FileChannel> held;

    /** Without a channel that is held open, each read opens the file anew. */
    FileStore(Path path, long size, Optional<FileChannel> held) {
        this.path = path;
        this.size = size;
        this.held = held;
    }

    @Override
    public long available(long wanted) {
        return Math.min(wanted, size);
    }

    @Override
    public void read(long position, ByteBuffer into) {
        try {
            if (held.isPresent()) {
                fill(held.get(), position, into);
            } else {
                try (FileChannel channel = FileChannel.open(path)) {
                    fill(channel, position, into);
                }
            }
        } catch (IOException e) {
            throw Refusal.unreadable(e);
        }
    }

    static void fill(FileChannel channel, long position, ByteBuffer into) throws IOException {
        long next = position;
        while (into.hasRemaining()) {
            int count = channel.read(piece(into), next);
            if (count < 0) {
                throw Refusal.truncated("it became shorter while it was being read");
            }
            into.position(into.position() + count);
            next += count;
        }
    }

    /** The start of what remains. For a buffer in the heap, a channel keeps a native copy as large as it is given. */
    static ByteBuffer piece(ByteBuffer buffer) {
        return buffer.slice(buffer.position(), Math.min(buffer.remaining(), ReadBuffer.BYTES));
    }
}
