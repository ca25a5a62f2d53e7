package org.flatcorr.measure.bias;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flatcorr.base.Text;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;

/**
 * Reference pixels that move with the light. If the lit pixels share that shift, it is right to subtract it. If light
 * or signal leaks into the reference pixels alone, it is wrong. The data cannot tell.
 */
final class ReferenceRise {
    /** From this share of the signal we warn. */
    private static final double SHARE = 0.003;

    /** Over the ramp it must also reach this many times the level's scatter from frame to frame, which has slow parts. */
    private static final double SCATTERS = 10;

    private ReferenceRise() {}

    /** {@code lines} are those of each exposure, or none; {@code flatRate} is in counts per frame time. */
    static Optional<String> warning(List<BiasRemoval.Used> exposures, List<EndLines> lines, double flatRate) {
        DoubleSummaryStatistics flats = new DoubleSummaryStatistics();
        DoubleSummaryStatistics darks = new DoubleSummaryStatistics();
        DoubleSummaryStatistics noise = new DoubleSummaryStatistics();
        for (int e = 0; e < lines.size(); e++) {
            ReadPattern times = exposures.get(e).ramp().pattern();
            FrameRange frames = lines.get(e).frames();
            SimpleRegression line = new SimpleRegression();
            for (int frame : frames.frames()) {
                line.addData(times.time(frame), lines.get(e).common(frame));
            }
            (exposures.get(e).role() == Role.FLAT ? flats : darks).accept(line.getSlope());
            noise.accept(Math.sqrt(line.getMeanSquareError()) / times.duration(frames.first(), frames.last()));
        }
        double rate = flats.getAverage() - darks.getAverage();
        boolean apart = flats.getMin() > darks.getMax() || flats.getMax() < darks.getMin();
        if (darks.getCount() == 0
                || !apart
                || !(Math.abs(rate) > Math.max(SHARE * flatRate, SCATTERS * noise.getAverage()))) {
            return Optional.empty();
        }
        return Optional.of(Text.format(
                "The reference pixels move with the light, by %.2f%% of the flats' signal, and not in the darks. That was"
                        + " subtracted, which is right if the lit pixels share it. If light or signal leaks into the"
                        + " reference pixels, the gain is off by as much, and --no-reference mends it.",
                100 * rate / flatRate));
    }
}
