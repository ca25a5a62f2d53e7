package org.flatcorr.io.read;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.io.read.detect.Inspection;
import org.flatcorr.io.read.find.FileOpener;
import org.flatcorr.io.read.find.InputFile;
import org.flatcorr.io.read.frame.StatedReadout;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Region;

/** The pixels to leave out, a bit for each: those of the user's mask, and those that the ramps' own files rule out. */
final class BadPixels {
    /** A file that flags more than this share of its pixels costs enough for the user to want to know. */
    private static final double MANY_FLAGGED = 0.05;

    private BadPixels() {}

    /**
     * The pixels that are not 0 in the file's image. It covers the array, just its light-sensitive pixels, the stored
     * columns with their reference output, or the whole detector around a subarray.
     */
    static PixelMask read(Path file, Inspection like, StatedReadout readout, FileOpener opener) {
        try {
            StoredRamp image =
                    opener.planes(new InputFile(file.toString(), file.toString(), true), List.of("DQ", "MASK"));
            return read(image, like, readout, opener.storage());
        } catch (Refusal refusal) {
            throw refusal.about("The bad-pixel mask " + file);
        }
    }

    /** A mask with every guide window and flagged pixel of the ramps added. {@code settled} has those ramps in order. */
    static PixelMask withFlagged(PixelMask mask, List<StoredRamp> ramps, List<Inspection> settled, Storage storage) {
        Inspection like = settled.get(0);
        int width = like.storedWidth();
        BitSet bad = new BitSet();
        for (StoredRamp ramp : ramps) {
            if (ramp.width() != width) {
                continue; // Ramps of unequal size are refused later.
            }
            BitSet flagged = ramp.exposure().flagged().read();
            double share = (double) flagged.cardinality() / width / ramp.height();
            if (share > MANY_FLAGGED) {
                storage.warnings()
                        .add(
                                ramp.name(),
                                "its resultantdq flags " + Math.round(100 * share)
                                        + "% of the pixels, which are left out of every exposure. Leave the file out to keep them");
            }
            bad.or(flagged);
            ramp.exposure().guideWindow().ifPresent(window -> {
                for (int y = window.y(); y < window.yEnd(); y++) {
                    bad.set(y * width + window.x(), y * width + window.xEnd());
                }
            });
        }
        int first = like.firstColumn();
        return bad.isEmpty() ? mask : (x, y) -> bad.get(y * width + first + x) || mask.isBad(x, y);
    }

    private static PixelMask read(StoredRamp image, Inspection like, StatedReadout readout, Storage storage) {
        Geometry geometry = like.ramp().geometry();
        Region active = geometry.active();
        if (image.frames().size() > 1) {
            throw Refusal.unusable("it has " + image.frames().size() + " planes", "Give one 2-D image");
        }
        Region covered = Stream.of(
                        geometry.whole(),
                        active,
                        new Region(-like.firstColumn(), 0, like.storedWidth(), geometry.height()),
                        readout.wholeDetector().orElse(active))
                .filter(region -> region.width() == image.width() && region.height() == image.height())
                .findFirst()
                .orElseThrow(() -> Refusal.unusable(
                        "its size " + image.size() + " differs from the ramps' " + geometry.width() + "x"
                                + geometry.height(),
                        "Give a mask of this array"));
        int width = geometry.width();
        BitSet bad = new BitSet();
        long badActive = 0;
        float[] row = new float[image.width()];
        ReadBuffer buffer = storage.borrowBuffer();
        Region inside = covered.intersect(geometry.whole());
        for (int y = inside.y(); y < inside.yEnd(); y++) {
            storage.progress().checkCancelled();
            image.frames().get(0).read(new Region(0, y - covered.y(), row.length, 1), row, buffer);
            for (int x = inside.x(); x < inside.xEnd(); x++) {
                if (row[x - covered.x()] != 0) {
                    bad.set(y * width + x);
                    badActive += active.contains(x, y) ? 1 : 0;
                }
            }
        }
        storage.giveBack(buffer);
        if (badActive == active.area()) {
            throw Refusal.unusable("it marks every pixel as bad", "Give a mask that is 0 for good pixels");
        }
        if (badActive > active.area() / 2) {
            storage.warnings()
                    .add(
                            image.name(),
                            "the mask marks " + 100 * badActive / active.area()
                                    + "% of the pixels as bad. It should be 0 for good pixels");
        }
        return (x, y) -> bad.get(y * width + x);
    }
}
