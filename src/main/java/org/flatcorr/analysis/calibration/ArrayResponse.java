package org.flatcorr.analysis.calibration;

import java.util.function.IntFunction;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Result;

/** The response curve of every light-sensitive pixel. Any number of threads may use it. */
public interface ArrayResponse {
    /** The curves of a characterization, or an {@link InputException} if the detector's cannot be inverted. */
    static ArrayResponse of(Result result, MapStyle style) {
        SuperPixelResponse cells = new SuperPixelResponse(result, style == MapStyle.UNIFORM);
        return style == MapStyle.SMOOTH ? new SmoothResponse(result, cells) : cells;
    }

    /** The detector-wide curve, which stands in where there is no other. */
    PixelCurve typical();

    /** The curves of row y, by column. What it gives for reference pixels has no meaning. */
    IntFunction<PixelCurve> row(int y);

    /** Whether the curve was measured at this pixel or in its super-pixel, and is no stand-in. */
    boolean isMeasured(int x, int y);

    /** Whether many pixels have the same curve, as the same object, so that what is made of it is worth keeping. */
    boolean sharesCurves();

    /** Cells whose central pixels have every kind of curve between them, or else a fair sample. */
    Grid sample();
}
