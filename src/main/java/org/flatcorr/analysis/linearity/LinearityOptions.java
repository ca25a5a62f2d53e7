package org.flatcorr.analysis.linearity;

import java.util.List;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.Text;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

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

    /** The super-pixels of the maps. They only summarize the pixels, so they may be of any size. */
    static Grid grid(OptionValues values, Ramp flat) {
        Geometry geometry = flat.geometry();
        Region region = values.find(AnalysisOptions.ROI).orElse(geometry.whole());
        if (!region.intersect(geometry.whole()).equals(region)
                || region.intersect(geometry.active()).area() == 0) {
            throw new OptionException(
                    AnalysisOptions.ROI,
                    Text.format(
                            "The region %s is not inside the %dx%d pixels of %s, or has none that see light. Check --roi"
                                    + " and --border.",
                            Text.list(region.x(), region.y(), region.width(), region.height()),
                            geometry.width(),
                            geometry.height(),
                            flat.name()));
        }
        AnalysisOptions.GridSize size = values.find(AnalysisOptions.GRID)
                .orElse(new AnalysisOptions.GridSize(Tiling.pieces(region.width()), Tiling.pieces(region.height())));
        if (size.columns() > region.width() || size.rows() > region.height()) {
            throw new OptionException(
                    AnalysisOptions.GRID,
                    Text.format(
                            "A grid of %dx%d is finer than the %dx%d pixels of %s. Give a coarser --grid.",
                            size.columns(), size.rows(), region.width(), region.height(), flat.name()));
        }
        return new Grid(region, size.columns(), size.rows());
    }
}
