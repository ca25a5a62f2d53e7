package org.flatcorr.ramp;

/**
 * The stored pixels of one ramp: all that a reader of a new layout has to provide. Rows are as wide as the ramp's
 * geometry, planes are indexed from 0 in order of time, and nothing is flipped or inverted. Any number of threads may
 * read at once. A failure is an {@code InputException} that names the file.
 */
public interface PixelSource extends AutoCloseable {
    /** Fills the start of {@code out} with {@code rows} whole rows from row {@code y}, in DN; NaN where undefined. */
    void read(int plane, int y, int rows, float[] out);

    /** Whether every value is a defined integer from 0 to 65535, so that {@link #readUnsigned16} may be used. */
    default boolean isUnsigned16() {
        return false;
    }

    /** As {@link #read}, with each value as an unsigned 16-bit integer. This is the fast path. */
    default void readUnsigned16(int plane, int y, int rows, short[] out) {
        throw new UnsupportedOperationException("not an unsigned 16-bit source");
    }

    /** Releases files and deletes temporary ones. It may be called more than once. */
    @Override
    default void close() {}
}
