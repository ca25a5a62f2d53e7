package org.flatcorr.io.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Lets one thread of one process at a time change an output folder.
 *
 * <p>Between processes it is the system's lock on a hidden file, which ends with the process that holds it. The holder
 * deletes that file, and then writes a byte to it. A process that was waiting for the same file finds the byte, and
 * starts again with a new file.
 */
final class FolderLock {
    /** A change to the folder. */
    @FunctionalInterface
    interface LockedStep {
        void run() throws IOException;
    }

    /** The system's locks are held by whole processes, so the threads of this one take turns here. */
    private static final Object THREADS = new Object();

    private FolderLock() {}

    /** Waits for the lock on {@code file}, and runs the step under it. */
    static void hold(Path file, LockedStep step) throws IOException {
        synchronized (THREADS) {
            boolean done = false;
            while (!done) {
                done = attempt(file, step);
            }
        }
    }

    private static boolean attempt(Path file, LockedStep step) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            lock(channel);
            if (channel.size() > 0 && file.toFile().length() == 0) {
                return false;
            }
            try {
                step.run();
            } finally {
                retire(file, channel);
            }
            return true;
        }
    }

    /** Closing the channel ends the lock. Some clusters' file systems have no locks, and must still take results. */
    private static void lock(FileChannel channel) throws IOException {
        try {
            channel.lock();
        } catch (IOException e) {
            if (!channel.isOpen()) {
                throw e; // The wait was interrupted.
            }
        }
    }

    private static void retire(Path file, FileChannel channel) {
        try {
            Files.delete(file);
            channel.write(ByteBuffer.allocate(1));
        } catch (IOException e) {
            // The step has had its turn, and a lock file that stays behind is used again.
        }
    }
}
