package org.flatcorr.io.calibration;

import java.io.IOException;
import java.nio.file.Path;
import org.flatcorr.analysis.calibration.DetectorCalibration;
import org.flatcorr.analysis.calibration.PixelCurve;
import org.flatcorr.base.Text;
import org.flatcorr.base.Version;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.store.TableWriter;

/** The detector-wide IPC and response, as GalSim's {@code applyIPC} and {@code applyNonlinearity} take them. */
final class GalSimFiles {
    static final String KERNEL = "galsim_ipc.fits";
    static final String CURVE = "galsim_nonlinearity.txt";

    private static final int INTERVALS = 256;

    /** The table goes on below zero for so many intervals, since GalSim refuses a noisy value outside it. */
    private static final int NEGATIVE = 8;

    private GalSimFiles() {}

    static void add(DetectorCalibration calibration, Delivery delivery) throws IOException {
        delivery.add(KERNEL, file -> writeKernel(file, calibration.ipc()));
        double gain = calibration.result().estimate(Quantities.GAIN).value();
        delivery.add(CURVE, file -> writeCurve(file, calibration.response().typical(), gain));
    }

    /** GalSim refuses a negative coupling, which noise can give. Its share goes to the centre. */
    private static String writeKernel(Path file, Ipc measured) throws IOException {
        Ipc ipc = new Ipc(
                Math.max(0, measured.horizontal()), Math.max(0, measured.vertical()), Math.max(0, measured.diagonal()));
        double lowest = Math.min(measured.diagonal(), Math.min(measured.horizontal(), measured.vertical()));
        String text = "forward IPC kernel for GalSim's applyIPC"
                + (lowest < 0
                        ? Text.format("; a coupling measured as %.2g%% is set to 0", lowest / Detector.PERCENT)
                        : "");
        try (FitsWriter fits = new FitsWriter(file)) {
            KernelFiles.writeKernel(
                    fits,
                    ipc.kernel(),
                    new FitsCards()
                            .text("CREATOR", "FlatCorr " + Version.NUMBER, "")
                            .text("KERNEL", "FORWARD", "convolve an image with it to add IPC")
                            .comment(text));
        }
        return text;
    }

    private static String writeCurve(Path file, PixelCurve curve, double gain) throws IOException {
        double top = curve.linear().applyAsDouble(curve.signalMax());
        try (TableWriter table = new TableWriter(file)) {
            table.text("# The detector's response, for galsim.LookupTable.from_file and applyNonlinearity.\n");
            table.text("# Columns: the electrons collected, and the signal times the gain of ")
                    .number(gain)
                    .text(" e/DN.\n");
            for (int i = -NEGATIVE; i <= INTERVALS; i++) {
                double linear = top * i / INTERVALS;
                table.number(gain * linear).put(' ');
                table.number(gain * (i <= 0 ? linear : curve.signal().applyAsDouble(linear)))
                        .put('\n');
            }
        }
        return Text.format("forward curve for GalSim's applyNonlinearity, up to %.0f e", gain * top);
    }
}
