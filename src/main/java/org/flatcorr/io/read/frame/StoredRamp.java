package org.flatcorr.io.read.frame;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.flatcorr.io.read.store.Limits;

/**
 * A ramp as its file describes it, before options and detection have their say. With one frame, it may be one read of
 * a ramp that is spread over files.
 *
 * @param width all stored columns, with any reference output
 * @param timing asked for only if no option replaces it, so that an option can get past wrong times in a file
 * @param seconds the time of a lone read, where its header has one
 */
public record StoredRamp(
        String name,
        String layout,
        int width,
        int height,
        List<Frame> frames,
        Supplier<Timing> timing,
        StatedReadout readout,
        OptionalDouble seconds,
        StatedExposure exposure) {
    /** Frames of which nothing is known but their pixels. */
    public static StoredRamp bare(String name, String layout, int width, int height, List<Frame> frames) {
        return new StoredRamp(
                name,
                layout,
                width,
                height,
                frames,
                () -> Timing.even(frames.size()),
                StatedReadout.UNKNOWN,
                OptionalDouble.empty(),
                StatedExposure.NOTHING);
    }

    public StoredRamp withLayout(String other) {
        return new StoredRamp(name, other, width, height, frames, timing, readout, seconds, exposure);
    }

    public StoredRamp withFrames(List<Frame> others) {
        return new StoredRamp(name, layout, width, height, others, timing, readout, seconds, exposure);
    }

    public StoredRamp withExposure(StatedExposure other) {
        return new StoredRamp(name, layout, width, height, frames, timing, readout, seconds, other);
    }

    /** Whether the first frame is an extra one, read as the pixels were reset. */
    public boolean hasResetRead() {
        return exposure.reset().equals(ResetTime.AT_FIRST_FRAME);
    }

    /** A ramp that {@link #hasResetRead}, without that frame. */
    public StoredRamp withoutResetRead() {
        return new StoredRamp(
                name,
                layout,
                width,
                height,
                frames.subList(1, frames.size()),
                () -> timing.get().withoutFirst(),
                readout,
                seconds,
                exposure.with(ResetTime.BEFORE_READ_ONE));
    }

    /**
     * These frames as ramps of {@code length}, which must divide their number, each timed like the first.
     *
     * @param part what such a ramp is called, after the file's name
     */
    public List<StoredRamp> cut(int length, String part, Supplier<Timing> each) {
        int count = Limits.checked(frames.size() / length, Limits.RAMPS, "ramps");
        Supplier<Timing> shared = Timing.once(each);
        List<StoredRamp> ramps = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            ramps.add(new StoredRamp(
                    count == 1 ? name : name + " (" + part + " " + (i + 1) + ")",
                    layout,
                    width,
                    height,
                    frames.subList(i * length, (i + 1) * length),
                    shared,
                    readout,
                    seconds,
                    exposure));
        }
        return ramps;
    }

    /** These frames as evenly read ramps of {@code length}. */
    public List<StoredRamp> cutEvenly(int length) {
        return cut(Limits.checked(length, Limits.FRAMES, "frames"), "ramp", () -> Timing.even(length));
    }

    public String size() {
        return width + "x" + height;
    }
}
