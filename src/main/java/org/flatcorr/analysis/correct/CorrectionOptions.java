package org.flatcorr.analysis.correct;

import java.util.List;
import java.util.Set;
import org.flatcorr.option.Option;
import org.flatcorr.option.Syntax;

/** The options that say how a ramp is corrected. */
public final class CorrectionOptions {
    public static final Option<Set<CorrectionStep>> STEPS = Option.of(
            "steps",
            CorrectionStep.SYNTAX,
            "What to correct. With gain the values are electrons, and else DN. Default: all that the calibration allows.");
    public static final Option<Double> SATURATION = Option.of(
            "saturation",
            Syntax.real(1, 1e9),
            "The signal since the reset, in DN, from which a pixel counts as saturated. Default: each pixel's own level if the"
                    + " calibration has it, else 10% past the end of the measured response.");
    public static final Option<EdgeLight.EdgeRule> EDGES = Option.of(
            "edges",
            Syntax.choice(EdgeLight.EdgeRule.class),
            EdgeLight.EdgeRule.PEAKED,
            "How the light on a pixel's edge is found: by interpolating its logarithm, which suits narrow stars, or as the"
                    + " mean of the two pixels, as other pipelines do.");
    public static final Option<Double> RESET_FRAME = Option.of(
            "reset-frame",
            Syntax.real(-100_000, 100_000),
            "The frame at which the pixels are empty; 0 is one frame time before the first read. Default: from the header,"
                    + " else as in the calibration's flats.");

    public static final List<Option<?>> ALL = List.of(STEPS, SATURATION, EDGES, RESET_FRAME);

    private CorrectionOptions() {}
}
