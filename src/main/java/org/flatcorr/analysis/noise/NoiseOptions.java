package org.flatcorr.analysis.noise;

import java.nio.file.Path;
import java.util.List;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.option.Option;
import org.flatcorr.option.Syntax;
import org.flatcorr.simulate.settings.SimulationOptions;

/** The options of {@code noise}. */
public final class NoiseOptions {
    public static final Option<Path> FLATS_RESULT = Option.of(
            "flats-result",
            Syntax.folder("RESULT"),
            "A result of characterize for this detector, which gives the gain, the polarity and the IPC.");
    public static final Option<Double> GAIN = Option.of(
            "gain", Syntax.real(0.001, 1000), "Gain in e/DN. Default: from flats-result, else values stay in DN.");
    public static final Option<Double> FRAME_TIME = Option.of(
            "frame-time",
            Syntax.real(1e-6, 1e4),
            "Seconds from read to read. Default: from the header, else times stay in frame times.");
    public static final Option<FrameRange> RANGE = Option.of(
            "range",
            FrameRange.SYNTAX,
            "The frames to use, from 1. Default: all from the reset on that every dark has.");
    public static final Option<Double> RESET_FRAME = Option.of(
            "reset-frame",
            AnalysisOptions.RESET_FRAME.syntax(),
            "The frame at which the pixels are empty; 0 is one frame time before the first read. Default: from the"
                    + " header, else 1.");
    public static final Option<Double> OUTLIER_SIGMA = Option.of(
            "outlier-sigma",
            Syntax.real(3, 1000),
            6.0,
            "A pixel is hot, dead or noisy if it lies this many robust standard deviations from its super-pixel's median.");
    public static final Option<Boolean> ALLOW_LIGHT = Option.flag(
            "allow-light", "Measures the darks however bright they are, as those of a warm detector may be.");

    /** Those that say how to measure. */
    public static final List<Option<?>> CHOICES = List.of(
            AnalysisOptions.NAME,
            GAIN,
            FRAME_TIME,
            RANGE,
            RESET_FRAME,
            AnalysisOptions.GRID,
            AnalysisOptions.ROI,
            SimulationOptions.ROW_OVERHEAD,
            SimulationOptions.FRAME_OVERHEAD,
            OUTLIER_SIGMA,
            ALLOW_LIGHT);

    private NoiseOptions() {}
}
