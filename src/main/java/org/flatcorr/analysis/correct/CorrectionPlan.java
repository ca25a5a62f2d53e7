package org.flatcorr.analysis.correct;

import java.util.Set;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;

/**
 * What is to be done to one ramp.
 *
 * @param ramp with the calibration's light-sensitive region
 * @param times of its reads, since the reset
 * @param curves they give the limits, even where the linearity is not among the steps
 */
public record CorrectionPlan(
        Ramp ramp,
        Corrections calibration,
        Set<CorrectionStep> steps,
        double resetFrame,
        ReadPattern times,
        Linearizer curves,
        EdgeLight.EdgeRule edges) {
    /** The plan for the {@link CorrectionOptions} among {@code values}; an {@link InputException} if there is none. */
    public static CorrectionPlan of(Ramp ramp, Corrections calibration, OptionValues values) {
        calibration.checkFits(ramp);
        double reset = values.find(CorrectionOptions.RESET_FRAME)
                .orElseGet(() -> ramp.stated().reset().stream()
                        .map(ramp.pattern()::resetFrameAt)
                        .findFirst()
                        .orElse(calibration.resetFrame()));
        if (ramp.frames() - ReadPattern.firstFrameFrom(reset) < 1 || ramp.frames() > Short.MAX_VALUE) {
            throw new InputException(Text.format(
                    "%s ends at frame %d, and the reset is at frame %s. Give a ramp with 2 to %d frames from its reset on, or correct --reset-frame.",
                    ramp.name(), ramp.frames(), Text.number(reset), Short.MAX_VALUE));
        }
        Geometry own = ramp.geometry();
        Geometry geometry = new Geometry(
                own.width(), own.height(), calibration.geometry().active(), own.fastAxis(), own.channelStarts());
        Linearizer curves = calibration.curves();
        return new CorrectionPlan(
                new Ramp(
                        ramp.name(),
                        ramp.layout(),
                        geometry,
                        ramp.pattern(),
                        ramp.frameTime(),
                        ramp.polarity(),
                        ramp.stated(),
                        ramp.pixels()),
                calibration,
                calibration.steps(values),
                reset,
                ramp.pattern().sinceReset(reset),
                values.find(CorrectionOptions.SATURATION)
                        .map(limit -> curves.saturatingAt(limit.floatValue()))
                        .orElse(curves),
                values.get(CorrectionOptions.EDGES));
    }

    /** The same plan for another view of its ramp. */
    public CorrectionPlan with(Ramp view) {
        return new CorrectionPlan(view, calibration, steps, resetFrame, times, curves, edges);
    }

    /** The first frame that is not read before the reset. Earlier ones have no values. */
    public int firstFrame() {
        return ReadPattern.firstFrameFrom(resetFrame);
    }

    /** The variance of the times of a frame's reads. */
    static double variance(ReadPattern times, int frame) {
        return StatUtils.populationVariance(times.reads(frame));
    }
}
