package org.flatcorr.analysis.linearity;

import java.util.List;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.option.Option;

/** The options of {@code linearity}. */
public final class LinearityOptions {
    public static final Option<FrameRange> RANGE = Option.of(
            "range",
            FrameRange.SYNTAX,
            "Frames to use of each exposure, from 1, as far as it has them. Default: all that are read after the reset.");
    public static final Option<Double> RESET_FRAME = Option.of(
            "reset-frame",
            AnalysisOptions.RESET_FRAME.syntax(),
            "The frame at which the pixels are empty; 0 is one frame time before the first read. It matters little if"
                    + " there are darks. Default: from the header, else from the flats' height above the darks, else 1.");

    /** Every option that can change a result. */
    public static final List<Option<?>> ALL = List.of(
            AnalysisOptions.NAME,
            RANGE,
            RESET_FRAME,
            AnalysisOptions.NO_REFERENCE,
            AnalysisOptions.ROI,
            AnalysisOptions.GRID);

    private LinearityOptions() {}
}
