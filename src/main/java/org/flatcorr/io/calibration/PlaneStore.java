package org.flatcorr.io.calibration;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.flatcorr.base.Workers;

/**
 * A big-endian array in a file, whose rows may be written in any order and by several threads. That lets all the
 * coefficients of a pixel be computed together, though they go to different planes.
 *
 * @param start the place of its first byte
 * @param height the rows of one plane
 */
record PlaneStore(FileChannel channel, long start, int height) {
    /** Makes and stores one row of some arrays. */
    @FunctionalInterface
    interface RowTask {
        void write(int y) throws IOException;
    }

    /** Runs a task for each row of {@code file}'s arrays. */
    static void forEachRow(int rows, RowTask task, Workers workers, Delivery delivery, Path file) throws IOException {
        AtomicInteger done = new AtomicInteger();
        try {
            workers.forEach(rows, (y, worker) -> {
                try {
                    task.write(y);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                delivery.report(file, (double) done.incrementAndGet() / rows);
            });
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    void put(int plane, int y, float[] row) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(row.length * Float.BYTES);
        bytes.asFloatBuffer().put(row);
        put(plane, y, bytes);
    }

    /** Stores one row of each plane. */
    void put(int y, float[][] rows) throws IOException {
        for (int plane = 0; plane < rows.length; plane++) {
            put(plane, y, rows[plane]);
        }
    }

    void put(int y, int[] row) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(row.length * Integer.BYTES);
        bytes.asIntBuffer().put(row);
        put(0, y, bytes);
    }

    void put(int y, byte[] row) throws IOException {
        put(0, y, ByteBuffer.wrap(row));
    }

    /** Reads back a row of floats. */
    void get(int plane, int y, float[] row) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(row.length * Float.BYTES);
        while (bytes.hasRemaining()) {
            if (channel.read(bytes, place(plane, y, bytes)) < 0) {
                throw new EOFException("a row was never stored");
            }
        }
        bytes.flip().asFloatBuffer().get(row);
    }

    private void put(int plane, int y, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            channel.write(bytes, place(plane, y, bytes));
        }
    }

    private long place(int plane, int y, ByteBuffer row) {
        return start + ((long) plane * height + y) * row.capacity() + row.position();
    }
}
