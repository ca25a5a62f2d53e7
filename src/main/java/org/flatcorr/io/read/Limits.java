package org.flatcorr.io.read;

/** The largest input that is read. Each limit is far above real use, and keeps a damaged header from doing harm. */
final class Limits {
    /** Pixels along one side of an array. */
    static final int SIDE = 32_768;

    /** Frames in one ramp. */
    static final int FRAMES = 20_000;

    /** Reads in one ramp, counting each that a group averages. */
    static final int READS = 200_000;

    /** Ramps in one file. */
    static final int RAMPS = 10_000;

    /** Frames in one file, counting those of every ramp. */
    static final int PLANES = 1_000_000;

    /** Bytes in one FITS header, or in the YAML tree of an ASDF file. */
    static final int HEADER_BYTES = 4 << 20;

    /** Bytes in all the headers of one FITS file. */
    static final int ALL_HEADER_BYTES = 64 << 20;

    /** Pixels in one compressed tile or strip. */
    static final int TILE_PIXELS = 1 << 25;

    /** Compressed tiles in one FITS image. */
    static final int TILES = 1 << 27;

    /** Strips or tiles in one plane of a TIFF file. */
    static final int TIFF_TILES = 1 << 18;

    /** Bytes that one LZ4 chunk expands to. */
    static final int CHUNK_BYTES = 1 << 28;

    private Limits() {}

    /** The value, if it is from 1 to {@code limit}. */
    static int checked(long value, int limit, String what) {
        if (value > limit) {
            throw Refusal.unusable(
                    "it declares " + value + " " + what + ", and the limit is " + limit,
                    "Check the header, or cut the file into smaller parts");
        }
        if (value < 1) {
            throw Refusal.damaged("it declares " + value + " " + what);
        }
        return (int) value;
    }
}
