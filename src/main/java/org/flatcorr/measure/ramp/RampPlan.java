package org.flatcorr.measure.ramp;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;

/**
 * What the whole-ramp fit reads.
 *
 * @param range the frames of the flats
 * @param darks what is read of the darks; empty if there are none that can be used
 */
public record RampPlan(FrameRange range, RampDesign flats, Optional<Darks> darks) {
    /**
     * The part of the darks in use.
     *
     * @param stretches the frames of a dark that count as one exposure: all that are used, or two halves
     */
    public record Darks(RampDesign design, List<FrameRange> stretches) {}

    /**
     * Takes from the darks the flats' frames, or as many as they have. A single dark is cut into two halves, so that
     * its fixed pattern still cancels.
     *
     * @param sinceReset the flats' read pattern, timed from the reset
     * @param darkFrames the number of frames that all darks have
     */
    public static RampPlan of(ReadPattern sinceReset, FrameRange range, int darks, int darkFrames) {
        RampDesign flats = RampDesign.forFlats(sinceReset.slice(range));
        int available = darks == 1 ? darkFrames : Math.min(darkFrames, range.last());
        int needed = RampDesign.MIN_FRAMES * (darks == 1 ? 2 : 1);
        int first = Math.min(range.first() - 1, available - needed);
        if (darks == 0 || first < 0 || (darks == 1 && !sinceReset.isPeriodic())) {
            return new RampPlan(range, flats, Optional.empty());
        }
        int count = Math.min(range.count(), (available - first) / (darks == 1 ? 2 : 1));
        int timed = Math.min(first, sinceReset.frames() - count);
        return new RampPlan(
                range,
                flats,
                Optional.of(new Darks(
                        RampDesign.forDarks(sinceReset.slice(timed + 1, timed + count)),
                        IntStream.range(0, darks == 1 ? 2 : 1)
                                .mapToObj(k -> new FrameRange(first + k * count + 1, first + (k + 1) * count))
                                .toList())));
    }
}
