package org.flatcorr.io.calibration;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.flatcorr.analysis.calibration.DetectorCalibration;
import org.flatcorr.analysis.calibration.PixelBias;
import org.flatcorr.analysis.calibration.PixelPolynomials;
import org.flatcorr.analysis.calibration.PolynomialForm;
import org.flatcorr.base.Workers;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.ramp.Geometry;

/**
 * {@code linearity.fits}: for each pixel, the polynomial that undoes the measured non-linearity.
 *
 * <p>No pixel is flagged NO_LIN_CORR, for JWST's pipeline would then ignore the curve that stands in. There is no
 * INV_COEFFS either: given that, the pipeline corrects read by read, at times that leave out any GROUPGAP.
 */
final class LinearityFile {
    static final String NAME = "linearity.fits";

    private final DetectorCalibration calibration;
    private final Geometry geometry;
    private final Delivery delivery;
    private final Workers workers;
    private final PixelPolynomials polynomials;

    LinearityFile(DetectorCalibration calibration, Delivery delivery, Workers workers) {
        this.calibration = calibration;
        this.delivery = delivery;
        this.workers = workers;
        geometry = calibration.geometry();
        polynomials =
                new PixelPolynomials(calibration.response(), PixelBias.SUBTRACTED, PolynomialForm.CORRECTION, geometry);
    }

    void add(ReferenceHeader header) throws IOException {
        delivery.add(NAME, file -> {
            // FITS is written plane by plane, and the coefficients are made row by row.
            try (FileChannel scratch = FileChannel.open(
                            file.resolveSibling(NAME + ".planes"),
                            StandardOpenOption.CREATE_NEW,
                            StandardOpenOption.READ,
                            StandardOpenOption.WRITE,
                            StandardOpenOption.DELETE_ON_CLOSE);
                    FitsWriter fits = new FitsWriter(file)) {
                PlaneStore planes = new PlaneStore(scratch, 0, geometry.height());
                PlaneStore.forEachRow(
                        geometry.height(),
                        y -> {
                            PixelPolynomials.PolynomialRow row = polynomials.row(y);
                            planes.put(y, row.coefficients());
                            planes.put(polynomials.order() + 1, y, PolynomialNotes.validMax(row));
                        },
                        workers,
                        delivery,
                        file);
                fits.beginEmpty(
                        header.cards(NAME, "LinearityModel", "LINEARITY", "Correction of classical non-linearity"));
                write(fits, planes, file);
            }
            return PolynomialNotes.describe("linearity correction", file, polynomials, calibration, delivery);
        });
    }

    private void write(FitsWriter fits, PlaneStore planes, Path file) throws IOException {
        int count = polynomials.order() + 1;
        fits.begin(-32, describe(), geometry.width(), geometry.height(), count);
        for (int plane = 0; plane < count; plane++) {
            copy(planes, plane, fits, file);
        }
        PixelImages images = new PixelImages(geometry);
        images.writeQuality(fits, new FitsCards(), (x, y) -> true, 0);
        FitsCards range = new FitsCards()
                .text("EXTNAME", "VALIDMAX", "")
                .text("BUNIT", "DN", "")
                .comment("The largest F that was measured here. NaN on reference pixels.");
        fits.begin(-32, range, geometry.width(), geometry.height());
        copy(planes, count, fits, file);
        FitsCards standIns = new FitsCards()
                .text("EXTNAME", "STANDIN", "")
                .comment("1: no curve was measured here, and COEFFS holds one from the other pixels.");
        fits.begin(8, standIns, geometry.width(), geometry.height());
        for (int y = 0; y < geometry.height(); y++) {
            fits.write(images.standIns(y, polynomials::isMeasured), 0, geometry.width());
        }
    }

    private void copy(PlaneStore planes, int plane, FitsWriter fits, Path file) throws IOException {
        delivery.report(file, 1);
        float[] row = new float[geometry.width()];
        for (int y = 0; y < geometry.height(); y++) {
            planes.get(plane, y, row);
            fits.write(row, row.length);
        }
    }

    private FitsCards describe() {
        return new FitsCards()
                .text("EXTNAME", "COEFFS", "")
                .real("VALIDMIN", 0, "[DN] start of the valid range of F")
                .real(
                        "VALIDMAX",
                        calibration.response().typical().signalMax(),
                        "[DN] its end, for the detector as a whole")
                .real("INVERR", polynomials.misfit().worst(), "largest relative error of the inversion")
                .comment(
                        "corrected = sum over n of COEFFS[n] * F**n, where F is the signal in DN above the reset level,"
                                + " rising with charge. The identity on reference pixels. Apply it before the IPC deconvolution and the gain.");
    }
}
