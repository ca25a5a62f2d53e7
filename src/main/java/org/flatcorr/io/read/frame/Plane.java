package org.flatcorr.io.read.frame;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Store;
import org.flatcorr.ramp.Region;

/** A frame whose rows lie uncompressed in a store: the first at {@code offset}, and each {@code rowStep} bytes on. */
public record Plane(String file, Store store, long offset, long rowStep, Encoding encoding) implements Frame {
    /** A frame with nothing between its rows. */
    public static Plane packed(String file, Store store, long offset, int width, Encoding encoding) {
        return new Plane(file, store, offset, (long) width * encoding.type().bytes, encoding);
    }

    /** This frame and those that follow it, each {@code frameStep} bytes on. */
    public List<Frame> run(long frameStep, int count) {
        return new AbstractList<>() {
            @Override
            public Frame get(int index) {
                return new Plane(file, store, offset + Objects.checkIndex(index, count) * frameStep, rowStep, encoding);
            }

            @Override
            public int size() {
                return count;
            }
        };
    }

    @Override
    public boolean isUnsigned16() {
        return encoding.isUnsigned16();
    }

    @Override
    public Optional<Frame> asUnsigned() {
        return encoding.isSigned16()
                ? Optional.of(
                        new Plane(file, store, offset, rowStep, Encoding.plain(Encoding.Type.UINT16, encoding.order())))
                : Optional.empty();
    }

    @Override
    public void read(Region area, float[] out, ReadBuffer buffer) {
        int width = area.width();
        for (int done = 0; done < area.height(); ) {
            int rows = fill(buffer, area, done);
            for (int row = 0; row < rows; row++, done++) {
                encoding.decode(buffer.bytes(), (int) (row * rowStep), out, done * width, width);
            }
        }
    }

    @Override
    public void readUnsigned16(Region area, short[] out, ReadBuffer buffer) {
        int width = area.width();
        for (int done = 0; done < area.height(); ) {
            int rows = fill(buffer, area, done);
            for (int row = 0; row < rows; row++, done++) {
                buffer.words(
                        (int) (row * rowStep), encoding.order(), encoding.unsigningBits(), out, done * width, width);
            }
        }
    }

    /** Reads as many of the area's rows after the first {@code done} as the buffer holds, and says how many. */
    private int fill(ReadBuffer buffer, Region area, int done) {
        int size = encoding.type().bytes;
        int rows = (int) Math.min(area.height() - done, Math.max(1, ReadBuffer.BYTES / rowStep));
        try {
            buffer.fill(
                    store,
                    offset + (area.y() + done) * rowStep + (long) area.x() * size,
                    (int) ((rows - 1) * rowStep) + area.width() * size);
        } catch (Refusal refusal) {
            throw refusal.about(file);
        }
        return rows;
    }
}
