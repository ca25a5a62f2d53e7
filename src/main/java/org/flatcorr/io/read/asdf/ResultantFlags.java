package org.flatcorr.io.read.asdf;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.io.read.frame.FlaggedPixels;
import org.flatcorr.io.read.frame.Frame;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.ramp.Region;

/**
 * Roman's {@code resultantdq}, which has a plane of flags for each plane of data, and marks the data that went missing on
 * the way to the ground. A plane that is mostly flagged is lost. In the others, a flag rules out its pixel.
 */
final class ResultantFlags implements FlaggedPixels {
    /** Saturation ends the ramp of a sound pixel, and the analysis finds it by itself. */
    private static final int SATURATED = 2;

    private static final int SAMPLE_ROWS = 15;
    private static final int BAND_ROWS = 16;

    private final StoredRamp flags;
    private final Storage storage;
    private final List<Integer> lost;

    ResultantFlags(StoredRamp flags, Storage storage) {
        this.flags = flags;
        this.storage = storage;
        this.lost = IntStream.range(0, flags.frames().size())
                .filter(plane -> isMostlyFlagged(flags.frames().get(plane)))
                .boxed()
                .toList();
    }

    /** The planes that are lost, counted from 0. */
    List<Integer> lost() {
        return lost;
    }

    @Override
    public BitSet read() {
        BitSet flagged = new BitSet();
        float[] band = new float[flags.width() * BAND_ROWS];
        for (int plane = 0; plane < flags.frames().size(); plane++) {
            storage.progress().checkCancelled();
            for (int y = 0; y < flags.height() && !lost.contains(plane); y += BAND_ROWS) {
                Region rows = new Region(0, y, flags.width(), Math.min(BAND_ROWS, flags.height() - y));
                mark(flags.frames().get(plane), rows, band, flagged);
            }
        }
        return flagged;
    }

    private boolean isMostlyFlagged(Frame plane) {
        BitSet flagged = new BitSet();
        float[] row = new float[flags.width()];
        int rows = Math.min(SAMPLE_ROWS, flags.height());
        for (int i = 0; i < rows; i++) {
            mark(plane, new Region(0, (2 * i + 1) * flags.height() / (2 * rows), row.length, 1), row, flagged);
        }
        return flagged.cardinality() > rows * row.length / 2;
    }

    private void mark(Frame plane, Region rows, float[] scratch, BitSet flagged) {
        ReadBuffer buffer = storage.borrowBuffer();
        plane.read(rows, scratch, buffer);
        storage.giveBack(buffer);
        int count = (int) rows.area();
        for (int i = 0; i < count; i++) {
            if (scratch[i] != 0 && scratch[i] != SATURATED) {
                flagged.set(rows.y() * rows.width() + i);
            }
        }
    }
}
