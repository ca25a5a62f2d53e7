package org.flatcorr.io.read.frame;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.ramp.PixelSource;
import org.flatcorr.ramp.Region;

/** The pixels of a ramp: one area of each of its frames. It keeps their storage open until it is closed. */
public final class FrameSource implements PixelSource {
    private final Storage storage;
    private final List<Frame> frames;
    private final Region area;
    private final boolean unsigned16;
    private final AtomicBoolean closed = new AtomicBoolean();

    public FrameSource(Storage storage, List<Frame> frames, Region area) {
        this.storage = storage;
        this.frames = frames;
        this.area = area;
        this.unsigned16 = frames.stream().allMatch(Frame::isUnsigned16);
        storage.retain();
    }

    @Override
    public boolean isUnsigned16() {
        return unsigned16;
    }

    @Override
    public void read(int plane, int y, int rows, float[] out) {
        ReadBuffer buffer = storage.borrowBuffer();
        frames.get(plane).read(band(y, rows), out, buffer);
        storage.giveBack(buffer);
    }

    @Override
    public void readUnsigned16(int plane, int y, int rows, short[] out) {
        if (!unsigned16) {
            throw new UnsupportedOperationException("not an unsigned 16-bit source");
        }
        ReadBuffer buffer = storage.borrowBuffer();
        frames.get(plane).readUnsigned16(band(y, rows), out, buffer);
        storage.giveBack(buffer);
    }

    private Region band(int y, int rows) {
        Objects.checkFromIndexSize(y, rows, area.height());
        return new Region(area.x(), area.y() + y, area.width(), rows);
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            storage.close();
        }
    }
}
