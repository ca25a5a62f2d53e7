package org.flatcorr.measure.noise;

import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.measure.bias.ReferencePixels;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;

/**
 * The darks that are measured. They are alike, and have one polarity.
 *
 * @param frames those that are used of each
 * @param times the reads of those frames, timed from the reset
 * @param quantum the step in which the values move, in DN; 0 if they are continuous
 */
public record DarkSet(
        List<Ramp> darks, FrameRange frames, ReadPattern times, double quantum, ReferencePixels references) {
    public Geometry geometry() {
        return darks.get(0).geometry();
    }

    public Polarity polarity() {
        return darks.get(0).polarity();
    }

    public int steps() {
        return frames.count() - 1;
    }

    /** Whether the stored values are the converter's own codes. */
    public boolean holdsCodes() {
        return quantum <= 1
                && darks.stream().allMatch(Ramp::isUnsigned16)
                && IntStream.rangeClosed(1, times.frames()).allMatch(frame -> times.readCount(frame) == 1);
    }
}
