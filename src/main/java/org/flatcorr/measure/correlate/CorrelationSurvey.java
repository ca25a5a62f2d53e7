package org.flatcorr.measure.correlate;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.survey.InputChecks;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.RampSample;
import org.flatcorr.measure.survey.UsableFrames;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Region;

/** The first look at the exposures of a correlation: the {@link InputChecks} of a characterization, and saturation. */
public final class CorrelationSurvey {
    private final Exposures exposures;
    private final List<LightCurve> flats;
    private final Digitizer digitizer;

    private CorrelationSurvey(Exposures exposures, List<LightCurve> flats, Digitizer digitizer) {
        this.exposures = exposures;
        this.flats = flats;
        this.digitizer = digitizer;
    }

    /**
     * Checks a sample of a region's pixels, in exposures that have passed {@link InputChecks#checkShapes}. Flats at
     * different lamp levels are refused too.
     */
    public static CorrelationSurvey of(Exposures exposures, Region region, Progress progress, Consumer<String> warn) {
        List<LightCurve> curves = Stream.concat(exposures.flats().stream(), exposures.darks().stream())
                .map(ramp -> new LightCurve(RampSample.of(ramp, region, progress)))
                .toList();
        List<LightCurve> flats = curves.subList(0, exposures.flats().size());
        Digitizer digitizer =
                RampSample.digitizer(curves.stream().map(LightCurve::sample).toList());
        InputChecks checks = new InputChecks(flats, curves.subList(flats.size(), curves.size()));
        checks.checkLight(digitizer, warn);
        checks.checkOneLevel();
        return new CorrelationSurvey(exposures, flats, digitizer);
    }

    /**
     * The frames from {@code first} to the last before saturation sets in, in any flat; two frames at the least. The
     * flats must have a frame after {@code first}. No margin is kept, since the mask finds single pixels that fill
     * early.
     */
    public FrameRange unsaturatedRange(int first) {
        int frames = exposures.pattern().frames();
        int onset = flats.stream()
                .mapToInt(curve -> new UsableFrames(curve, frames, first, digitizer).onset())
                .min()
                .orElseThrow();
        return new FrameRange(first, Math.max(first + 1, onset - 1));
    }
}
