package org.flatcorr.measure.correlate;

import java.util.List;
import java.util.function.Function;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.survey.RampSample;
import org.flatcorr.measure.survey.UsableFrames;
import org.flatcorr.measure.survey.mend.FrameNeeds;
import org.flatcorr.measure.survey.mend.Mending;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/**
 * The first look at the exposures of a correlation. They are checked and mended as for a characterization, and must
 * also be of one lamp level.
 *
 * @param mended which exposures and frames are sound, and when the reset was
 */
public record CorrelationSurvey(Mending mended) {
    /** Surveys a sample of a region's pixels, in exposures that have passed {@link InputChecks#checkAlike}. */
    public static CorrelationSurvey of(
            Exposures given, Region region, FrameNeeds needs, Progress progress, Notices notices) {
        Function<List<Ramp>, List<LightCurve>> curves = ramps -> ramps.stream()
                .map(ramp -> new LightCurve(RampSample.of(ramp, region, progress)))
                .toList();
        Mending mended = Mending.of(given, curves.apply(given.flats()), curves.apply(given.darks()), needs, notices);
        mended.checks().checkOneLevel();
        return new CorrelationSurvey(mended);
    }

    /**
     * The frames from the first sound one after the reset to the last before saturation sets in, in any flat; two frames
     * at the least. No margin is kept, since the mask finds single pixels that fill early.
     */
    public FrameRange unsaturatedRange() {
        int first = mended.firstFrame();
        int frames = mended.sound().pattern().frames();
        int onset = mended.checks().flats().stream()
                .mapToInt(curve -> new UsableFrames(curve, frames, first, mended.digitizer()).onset())
                .min()
                .orElseThrow();
        return new FrameRange(first, Math.max(first + 1, onset - 1));
    }
}
