package org.flatcorr.measure.linearity;

import java.util.stream.IntStream;
import org.flatcorr.measure.survey.mend.CheckedRamp;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Ramp;

/**
 * The frames of one exposure that are read.
 *
 * @param rate the median pixel's early rate, in DN per frame time
 * @param frames their numbers in the ramp, rising
 */
public record ChosenFrames(Ramp ramp, double rate, int[] frames, StepTimes times) {
    /** The frames at these places among the sound ones of an exposure. */
    public static ChosenFrames of(CheckedRamp checked, int[] places, double resetFrame) {
        double reset = checked.ramp().pattern().clockAt(resetFrame);
        ReadPattern reads = ReadPattern.of(IntStream.of(places)
                .mapToObj(place -> checked.reads().reads(place + 1))
                .toArray(double[][]::new));
        return new ChosenFrames(
                checked.ramp(),
                checked.rate(),
                IntStream.of(places).map(place -> checked.frames()[place]).toArray(),
                new StepTimes(reads.retimed(read -> read - reset)));
    }

    /** What the median pixel would gain from the first of them to the last at its early rate, in DN. */
    public double rise() {
        return rate * (times.time(frames.length - 1) - times.time(0));
    }
}
