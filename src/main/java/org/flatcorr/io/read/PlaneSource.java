package org.flatcorr.io.read;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.flatcorr.ramp.PixelSource;

/** The pixels of a ramp whose frames lie uncompressed in stores. Columns past {@code width} are left out. */
final class PlaneSource implements PixelSource {
    private final Storage storage;
    private final List<Plane> planes;
    private final int storedWidth;
    private final int width;
    private final int height;
    private final boolean unsigned16;
    private final AtomicBoolean closed = new AtomicBoolean();

    PlaneSource(Storage storage, List<Plane> planes, int storedWidth, int width, int height) {
        this.storage = storage;
        this.planes = planes;
        this.storedWidth = storedWidth;
        this.width = width;
        this.height = height;
        this.unsigned16 = planes.stream().allMatch(plane -> plane.encoding().isUnsigned16());
        storage.retain();
    }

    @Override
    public boolean isUnsigned16() {
        return unsigned16;
    }

    @Override
    public void read(int frame, int y, int rows, float[] out) {
        Objects.checkFromIndexSize(y, rows, height);
        Plane plane = planes.get(frame);
        int rowBytes = storedWidth * plane.encoding().type().bytes;
        int step = ReadBuffer.BYTES / rowBytes;
        ReadBuffer buffer = storage.borrowBuffer();
        for (int done = 0; done < rows; done += step) {
            int count = Math.min(step, rows - done);
            ByteBuffer bytes = fill(buffer, plane, y + done, count, rowBytes);
            for (int row = 0; row < count; row++) {
                plane.encoding().decode(bytes, row * rowBytes, out, (done + row) * width, width);
            }
        }
        storage.giveBack(buffer);
    }

    @Override
    public void readUnsigned16(int frame, int y, int rows, short[] out) {
        if (!unsigned16) {
            throw new UnsupportedOperationException("not an unsigned 16-bit source");
        }
        Objects.checkFromIndexSize(y, rows, height);
        Plane plane = planes.get(frame);
        int rowBytes = storedWidth * Short.BYTES;
        int step = ReadBuffer.BYTES / rowBytes;
        ReadBuffer buffer = storage.borrowBuffer();
        for (int done = 0; done < rows; done += step) {
            int count = Math.min(step, rows - done);
            fill(buffer, plane, y + done, count, rowBytes);
            for (int row = 0; row < count; row++) {
                buffer.shorts().get(row * storedWidth, out, (done + row) * width, width);
            }
            plane.encoding().toUnsigned16(out, done * width, (done + count) * width);
        }
        storage.giveBack(buffer);
    }

    private static ByteBuffer fill(ReadBuffer buffer, Plane plane, int y, int rows, int rowBytes) {
        try {
            return buffer.fill(plane.store(), plane.offset() + (long) y * rowBytes, rows * rowBytes);
        } catch (Refusal refusal) {
            throw refusal.about(plane.file());
        }
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            storage.close();
        }
    }
}
