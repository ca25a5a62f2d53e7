package org.flatcorr.io.read;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.flatcorr.ramp.PixelSource;

/**
 * A ramp as its file describes it, before options and detection have their say. With one frame, it may be one read of
 * a ramp that is spread over files.
 *
 * @param width all stored columns, with any reference output
 * @param timing asked for only if no option replaces it, so that an option can get past wrong times in a file
 * @param seconds the time of a lone read, where its header has one
 */
record StoredRamp(
        String name,
        String layout,
        int width,
        int height,
        Pixels pixels,
        Supplier<Timing> timing,
        Readout readout,
        OptionalDouble seconds) {
    /** Where the frames are. */
    interface Pixels {
        int frames();

        /** A source of the first {@code width} columns of {@code ramp}. */
        PixelSource open(StoredRamp ramp, int width, Storage storage);
    }

    /** Frames in stores. */
    record Planes(List<Plane> list) implements Pixels {
        @Override
        public int frames() {
            return list.size();
        }

        @Override
        public PixelSource open(StoredRamp ramp, int width, Storage storage) {
            return new PlaneSource(storage, list, ramp.width(), width, ramp.height());
        }
    }

    /** A ramp of which nothing is known but its pixels. */
    static StoredRamp bare(String name, String layout, int width, int height, Pixels pixels) {
        return new StoredRamp(
                name,
                layout,
                width,
                height,
                pixels,
                () -> Timing.even(pixels.frames()),
                Readout.UNKNOWN,
                OptionalDouble.empty());
    }

    /** The name of one of the {@code count} ramps in a file. */
    static String nameOf(String file, int index, int count) {
        return count == 1 ? file : file + " (integration " + (index + 1) + ")";
    }

    int frames() {
        return pixels.frames();
    }
}
