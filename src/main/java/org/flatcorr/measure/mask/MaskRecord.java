package org.flatcorr.measure.mask;

import java.util.Arrays;
import java.util.BitSet;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.MaskCause;
import org.flatcorr.result.section.MaskImage;

/** For each pixel of the array, the first reason for which it was left out. Each tile is noted by one thread at a time. */
public final class MaskRecord {
    /** For a measurement whose masks are of no interest. */
    public static final MaskRecord NONE = new MaskRecord(0, 0);

    private final int width;
    private final int height;
    private final byte[] causes;

    /** The pixels that {@link #beforeTheFlats} gives, by row. */
    private final BitSet[] early;

    private MaskRecord(int width, int height) {
        this.width = width;
        this.height = height;
        causes = new byte[width * height];
        early = new BitSet[height];
        Arrays.setAll(early, y -> new BitSet());
    }

    /** Starts with what is known beforehand: only {@code measured} is, and of that not the user's {@code bad} pixels. */
    public static MaskRecord of(Geometry geometry, Region measured, PixelMask bad) {
        MaskRecord record = new MaskRecord(geometry.width(), geometry.height());
        Arrays.fill(record.causes, MaskCause.OUTSIDE.code());
        int end = measured.xEnd();
        for (int y = measured.y(); y < measured.yEnd(); y++) {
            Arrays.fill(record.causes, y * record.width + measured.x(), y * record.width + end, (byte) 0);
            for (int x = bad.nextBad(measured.x(), y, end); x < end; x = bad.nextBad(x + 1, y, end)) {
                record.causes[y * record.width + x] = MaskCause.GIVEN.code();
                record.early[y].set(x);
            }
        }
        return record;
    }

    /** The pixels that the user gave, and those that are noisy in a dark. It may be asked once those are all noted. */
    public PixelMask beforeTheFlats() {
        return new PixelMask() {
            @Override
            public boolean isBad(int x, int y) {
                return early[y].get(x);
            }

            @Override
            public int nextBad(int x, int y, int end) {
                int next = early[y].nextSetBit(x);
                return next < 0 ? end : Math.min(next, end);
            }
        };
    }

    /** Notes a pixel that is noisy in a dark. */
    void noteNoisy(Tile tile, int cell) {
        int pixel = tile.pixel(cell, width);
        if (causes[pixel] == 0) {
            causes[pixel] = MaskCause.NOISY.code();
            BitSet row = early[pixel / width];
            synchronized (row) {
                row.set(pixel % width);
            }
        }
    }

    /** Gives a cause to the pixel in a cell of a tile's plane, unless it has one. */
    private void note(Tile tile, int cell, MaskCause cause) {
        if (causes.length > 0) {
            int pixel = tile.pixel(cell, width);
            causes[pixel] = causes[pixel] == 0 ? cause.code() : causes[pixel];
        }
    }

    /** The record as it stands. It is not copied. */
    public MaskImage image() {
        return new MaskImage(width, height, causes);
    }

    /** Follows the masks of one tile after another, for tiles whose planes have up to this size. */
    public Log newLog(int planeSize) {
        return new Log(planeSize);
    }

    /** Notes what a tile's masks lose. */
    public final class Log {
        private final short[] unnoted;
        private final short[] left;

        private Log(int planeSize) {
            unnoted = new short[planeSize];
            left = new short[planeSize];
        }

        /** Starts on a tile with these pixels. */
        public void start(short[] allowed) {
            System.arraycopy(allowed, 0, unnoted, 0, unnoted.length);
        }

        /** Gives a cause to the pixels that are not in {@code mask}, and were in all masks before it. */
        public void lost(Tile tile, short[] mask, MaskCause cause) {
            int end = tile.length();
            Shorts.and(unnoted, mask, left, end);
            for (int i = 0, skip; (skip = Arrays.mismatch(unnoted, i, end, left, i, end)) >= 0; ) {
                i += skip;
                unnoted[i] = 0;
                note(tile, i, cause);
            }
        }
    }
}
