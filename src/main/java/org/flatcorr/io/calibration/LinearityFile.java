package org.flatcorr.io.calibration;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.model.Detector;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.result.InvertibleResponse;
import org.flatcorr.result.Result;
import org.flatcorr.result.section.ResponseCurve;

/** {@code linearity.fits}: for each pixel, the polynomial that undoes the measured non-linearity. */
final class LinearityFile {
    /** Coefficients of a higher order would be too small for 32-bit floats. */
    private static final int MAX_ORDER = 7;

    private static final double TOLERANCE = 2e-5;
    private static final int NO_LIN_CORR = 20;

    private final Result result;
    private final InvertibleResponse whole;
    private final Map<Integer, InvertibleResponse> curves = new HashMap<>();

    LinearityFile(Result result, boolean uniform) {
        this.result = result;
        whole = ResponseCurve.ofDetector(result);
        if (!whole.isInvertible()) {
            throw new InputException("The result's non-linearity curve does not rise all through its range, so it"
                    + " cannot be inverted. Characterize again with frames that end before saturation.");
        }
        for (int i = 0; i < result.grid().count(); i++) {
            InvertibleResponse curve = uniform ? whole : ResponseCurve.ofSuperPixel(result, i);
            if (result.superPixels().get(i).isGood() && curve.isInvertible()) {
                curves.put(i, curve);
            }
        }
    }

    /** Writes the file, and says what it holds. */
    String write(Path file, ReferenceHeader header, Progress progress) throws IOException {
        int order = 2;
        while (order < MAX_ORDER && whole.largestError(inverse(whole, order)) > TOLERANCE) {
            order++;
        }
        double[] standIn = inverse(whole, order);
        double[][] inverses = new double[result.grid().count()][];
        double worst = whole.largestError(standIn);
        for (Map.Entry<Integer, InvertibleResponse> curve : curves.entrySet()) {
            inverses[curve.getKey()] = inverse(curve.getValue(), order);
            worst = Math.max(worst, curve.getValue().largestError(inverses[curve.getKey()]));
        }
        Geometry geometry = result.provenance().geometry();
        try (FitsWriter fits = new FitsWriter(file)) {
            fits.beginEmpty(header.cards(
                    CalibrationFiles.LINEARITY,
                    "LinearityModel",
                    "LINEARITY",
                    "Correction of classical non-linearity"));
            PixelImages images = new PixelImages(fits, result, progress);
            fits.begin(-32, describe(worst), geometry.width(), geometry.height(), order + 1);
            for (int n = 0; n <= order; n++) {
                int power = n;
                images.plane(i -> inverses[i] == null ? Double.NaN : inverses[i][power], standIn[n], n == 1 ? 1 : 0);
            }
            images.quality(curves::containsKey, NO_LIN_CORR, "NO_LIN_CORR");
            FitsCards range = new FitsCards()
                    .text("EXTNAME", "VALIDMAX", "")
                    .text("BUNIT", "DN", "")
                    .comment("The largest F that was measured here. NaN on reference pixels.");
            fits.begin(-32, range, geometry.width(), geometry.height());
            images.plane(i -> curves.getOrDefault(i, whole).signalMax(), whole.signalMax(), Double.NaN);
        }
        return Text.format(
                "linearity correction of order %d, valid from 0 to %.0f DN above the reset level; within %.2g%% of the measured curve",
                order, whole.signalMax(), whole.largestError(standIn) / Detector.PERCENT);
    }

    private FitsCards describe(double worst) {
        return new FitsCards()
                .text("EXTNAME", "COEFFS", "")
                .real("VALIDMIN", 0, "[DN] start of the valid range of F")
                .real("VALIDMAX", whole.signalMax(), "[DN] its end, for the detector as a whole")
                .real("INVERR", worst, "largest relative error of the inversion")
                .comment(
                        "corrected = sum over n of COEFFS[n] * F**n, where F is the signal in DN above the reset level,"
                                + " rising with charge. The identity on reference pixels. Apply it before the IPC deconvolution and the gain.");
    }

    /** The coefficients as the file holds them. */
    private static double[] inverse(InvertibleResponse curve, int order) {
        return Arrays.stream(curve.inverse(order)).map(value -> (float) value).toArray();
    }
}
