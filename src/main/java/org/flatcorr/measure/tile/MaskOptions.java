package org.flatcorr.measure.tile;

import org.flatcorr.option.Method;
import org.flatcorr.option.Option;
import org.flatcorr.option.Syntax;

/** The options that decide which pixels and super-pixels are used. */
public final class MaskOptions {
    public static final Option<Double> SPREAD = Option.of(
            "spread",
            Syntax.real(0.001, 1),
            0.1,
            "Mask width: pixels whose response is further than this fraction from the median are left out.");

    public static final Option<Double> MIN_USABLE = Option.of(
            "min-usable",
            Syntax.real(0.05, 1),
            0.75,
            "A super-pixel with a smaller fraction of usable pixels is rejected.");

    public static final Option<Double> JUMP_SIGMA = Option.of(
                    "jump-sigma",
                    Syntax.real(4.5, 100),
                    5.0,
                    "The ramp fit masks a pixel that jumps by this many standard deviations in one step.")
            .readBy(Method.RAMP_FIT);

    private MaskOptions() {}
}
