package org.flatcorr.io.calibration;

import java.nio.file.Path;
import org.flatcorr.analysis.calibration.DetectorCalibration;
import org.flatcorr.analysis.calibration.MapStyle;
import org.flatcorr.analysis.calibration.PixelPolynomials;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;

/** What the user is told of a file of polynomials. */
final class PolynomialNotes {
    /** A misfit above this is as large as the error of a good gain. */
    private static final double NOTABLE = 1e-3;

    private PolynomialNotes() {}

    /** A line on the polynomials, which are {@code what}. It also warns if they are poor. */
    static String describe(
            String what, Path file, PixelPolynomials polynomials, DetectorCalibration calibration, Delivery delivery) {
        PixelPolynomials.Misfit misfit = polynomials.misfit();
        if (misfit.worst() > NOTABLE) {
            delivery.warn(Text.format(
                    "No polynomial in 32-bit floats follows every curve to 0.1%%: those of %s are off by up to %.2g%%."
                            + " The command correct uses the curves themselves. A range that ends further from"
                            + " saturation is easier to follow.",
                    file.getFileName(), misfit.worst() / Detector.PERCENT));
        }
        boolean perPixel = calibration.linearity().isPresent();
        return Text.format(
                "%s of order %d%s, valid from 0 to %s%.0f DN above the reset level; within %.2g%% of the %s curve (%.2g%% at worst)",
                what,
                polynomials.order(),
                perPixel ? " for each pixel" : "",
                perPixel ? "typically " : "",
                calibration.response().typical().signalMax(),
                misfit.typical() / Detector.PERCENT,
                !perPixel && calibration.style() == MapStyle.SMOOTH ? "smoothed" : "measured",
                misfit.worst() / Detector.PERCENT);
    }

    /** The largest signal that was measured at each pixel of a row. */
    static float[] validMax(PixelPolynomials.PolynomialRow row) {
        float[] limits = new float[row.curves().length];
        for (int x = 0; x < limits.length; x++) {
            limits[x] = (float) row.curves()[x].signalMax();
        }
        return limits;
    }
}
