package org.flatcorr.io.read.store;

/** The largest input that is read. Each limit is far above real use, and keeps a damaged header from doing harm. */
public final class Limits {
    /** Pixels along one side of an array. */
    public static final int SIDE = 32_768;

    /** Frames in one ramp. */
    public static final int FRAMES = 20_000;

    /** Reads in one ramp, counting each that a group averages. */
    public static final int READS = 200_000;

    /** Ramps in one file. */
    public static final int RAMPS = 10_000;

    /** Frames in one file, counting those of every ramp. */
    public static final int PLANES = 1_000_000;

    /** Bytes in one FITS header, or in the YAML tree of an ASDF file. */
    public static final int HEADER_BYTES = 4 << 20;

    /** Bytes in all the headers of one FITS file. */
    public static final int ALL_HEADER_BYTES = 64 << 20;

    /** Pixels in one compressed tile or strip. */
    public static final int TILE_PIXELS = 1 << 25;

    /** Compressed tiles in one FITS image. */
    static final int TILES = 1 << 27;

    /** Strips or tiles in one plane of a TIFF file. */
    public static final int TIFF_TILES = 1 << 18;

    /** Bytes that one LZ4 chunk expands to. */
    public static final int CHUNK_BYTES = 1 << 28;

    private Limits() {}

    /** The value, if it is from 1 to {@code limit}. */
    public static int checked(long value, int limit, String what) {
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
