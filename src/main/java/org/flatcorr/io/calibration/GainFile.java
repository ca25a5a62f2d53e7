package org.flatcorr.io.calibration;

import java.io.IOException;
import java.nio.file.Path;
import org.flatcorr.analysis.calibration.DetectorCalibration;
import org.flatcorr.analysis.calibration.MapStyle;
import org.flatcorr.analysis.calibration.PixelMap;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.model.Detector;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.stats.Estimate;

/** {@code gain.fits}: each pixel's gain at zero signal. */
final class GainFile {
    static final String NAME = "gain.fits";
    static final String DESCRIPTION = "Conversion gain at zero signal, corrected for IPC";

    private GainFile() {}

    /** Writes the file, and says what it holds. */
    static String write(Path file, DetectorCalibration calibration, ReferenceHeader header, Progress progress)
            throws IOException {
        Result result = calibration.result();
        Column gain = result.column(Quantities.GAIN);
        Estimate whole = gain.detector();
        MapStyle style = style(calibration);
        PixelMap map = calibration.map(Quantities.GAIN);
        PixelImages images = new PixelImages(calibration.geometry());
        PixelImages.PixelTest measured = PixelImages.measured(map, result.grid());
        try (FitsWriter fits = new FitsWriter(file)) {
            fits.beginEmpty(header.cards(NAME, "GainModel", "GAIN", DESCRIPTION));
            FitsCards science = new FitsCards()
                    .text("EXTNAME", "SCI", "")
                    .text("BUNIT", "ELECTRONS/DN", "")
                    .real("GAIN", whole.value(), "detector-wide value")
                    .real("GAINERR", whole.error(), "its standard error");
            if (!Double.isNaN(whole.systematic())) {
                science.real("GAINSYS", whole.systematic(), "its systematic error");
            }
            science.comment("Multiply linearized DN by this. "
                    + switch (style) {
                        case SUPERPIXELS -> "Constant within each super-pixel.";
                        case UNIFORM -> "The detector-wide value everywhere.";
                        case SMOOTH -> "A smooth surface through the super-pixels.";
                    });
            images.write(fits, science, map::row, progress);
            if (style == MapStyle.UNIFORM || (style == MapStyle.SUPERPIXELS && gain.hasErrors())) {
                FitsCards cards = new FitsCards()
                        .text("EXTNAME", "ERR", "")
                        .text("BUNIT", "ELECTRONS/DN", "")
                        .comment(
                                "The standard error of SCI, shared by the pixels of a super-pixel. NaN where not measured.");
                images.write(fits, cards, (y, row) -> errors(calibration, measured, y, row), progress);
            }
            images.writeQuality(
                    fits,
                    new FitsCards()
                            .comment("Bit 19 (NO_GAIN_VALUE): not measured here; the "
                                    + (style == MapStyle.SMOOTH ? "surface or the " : "")
                                    + "detector-wide value stands in."),
                    measured,
                    PixelImages.NO_GAIN_VALUE);
        }
        return describe(calibration);
    }

    /** A line on the gain map. */
    static String describe(DetectorCalibration calibration) {
        Column gain = calibration.result().column(Quantities.GAIN);
        Estimate whole = gain.detector();
        double noise = PixelMap.relativeNoise(calibration.result(), Quantities.GAIN) / Detector.PERCENT;
        return "gain " + whole + " e/DN"
                + switch (style(calibration)) {
                    case SUPERPIXELS ->
                        noise > 0 ? Text.format("; the map has a noise of about %.2g%% per super-pixel", noise) : "";
                    case UNIFORM -> "";
                    case SMOOTH ->
                        calibration.map(Quantities.GAIN).hasSteps()
                                ? "; the map is smooth, with steps between the channels"
                                : "; the map is smooth, and the data show no steps between channels";
                };
    }

    private static MapStyle style(DetectorCalibration calibration) {
        return calibration.result().column(Quantities.GAIN).hasMap() ? calibration.style() : MapStyle.UNIFORM;
    }

    private static void errors(DetectorCalibration calibration, PixelImages.PixelTest measured, int y, float[] row) {
        Column gain = calibration.result().column(Quantities.GAIN);
        Grid grid = calibration.result().grid();
        Region active = calibration.geometry().active();
        boolean uniform = style(calibration) == MapStyle.UNIFORM;
        for (int x = 0; x < row.length; x++) {
            row[x] = !active.contains(x, y) || !measured.at(x, y)
                    ? Float.NaN
                    : (float) (uniform ? gain.detector().error() : gain.errors()[grid.indexAt(x, y)]);
        }
    }
}
