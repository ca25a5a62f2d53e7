package org.flatcorr.io.read;

import java.util.List;
import java.util.Objects;

/** Where one frame lies: its rows follow one another from {@code offset}. */
record Plane(String file, Store store, long offset, Encoding encoding) {
    /** Frames that follow one another, starting with this one and leaving out the first {@code skipped}. */
    List<Plane> run(long pixelsPerFrame, long skipped, int count) {
        long step = pixelsPerFrame * encoding.type().bytes;
        Plane first = this;
        return new java.util.AbstractList<>() {
            @Override
            public Plane get(int index) {
                Objects.checkIndex(index, count);
                return new Plane(first.file, first.store, first.offset + (skipped + index) * step, first.encoding);
            }

            @Override
            public int size() {
                return count;
            }
        };
    }

    Plane times(double factor) {
        return new Plane(file, store, offset, encoding.times(factor));
    }
}
