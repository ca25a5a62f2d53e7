package org.flatcorr.io.calibration;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;

/** {@code ipc.fits} and {@code bfe.fits}: the detector-wide kernels. */
final class KernelFiles {
    static final String IPC = "ipc.fits";
    static final String BFE = "bfe.fits";

    private static final int RADIUS = Kernel.MEASURED_RADIUS;
    private static final String LAYOUT = "Axis 1 is dx and axis 2 is dy, each rising from -2 to 2.";

    private KernelFiles() {}

    /** Writes the IPC kernels, and says what the file holds. */
    static String writeIpc(Path file, Result result, Ipc ipc, ReferenceHeader header) throws IOException {
        FitsCards couplings = new FitsCards();
        addEstimate(couplings, "ALPHAH", result, Quantities.ALPHA_H);
        addEstimate(couplings, "ALPHAV", result, Quantities.ALPHA_V);
        addEstimate(couplings, "ALPHAD", result, Quantities.ALPHA_D);
        addEstimate(couplings, "NLIPCH", result, Quantities.NLIPC_H);
        addEstimate(couplings, "NLIPCV", result, Quantities.NLIPC_V);
        Kernel inverse = deconvolution(ipc);
        try (FitsWriter fits = new FitsWriter(file)) {
            fits.beginEmpty(
                    header.cards(IPC, "IPCModel", "IPC", "IPC kernels: deconvolution in SCI, forward in FORWARD"));
            writeKernel(
                    fits,
                    inverse,
                    new FitsCards()
                            .text("EXTNAME", "SCI", "")
                            .text("KERNEL", "DECONVOLUTION", "convolve an image with it to remove IPC"));
            writeKernel(
                    fits,
                    ipc.kernel(),
                    new FitsCards()
                            .text("EXTNAME", "FORWARD", "")
                            .text("KERNEL", "FORWARD", "convolve an image with it to add IPC")
                            .add(couplings));
        }
        return Text.format(
                "IPC deconvolution kernel in SCI (centre %.4f), forward kernel in FORWARD (centre %.4f)",
                inverse.at(0, 0), ipc.kernel().at(0, 0));
    }

    /** Writes the brighter-fatter kernels, and says what the file holds. */
    static String writeBfe(Path file, Result result, ReferenceHeader header) throws IOException {
        boolean separated = result.find(Quantities.BFE.at(0, 0)).isPresent();
        try (FitsWriter fits = new FitsWriter(file)) {
            fits.beginEmpty(header.cards(BFE, "ReferenceFileModel", "BFE", "Brighter-fatter kernel"));
            if (separated) {
                FitsCards cards = new FitsCards();
                addEstimate(cards, "SUMA", result, Quantities.SUM_A);
                writeMeasured(
                        fits,
                        result,
                        Quantities.BFE,
                        "BFE",
                        cards.comment(
                                "The kernel a', free of IPC. The area kernel a is a' with SUMA added at zero lag."));
            }
            writeMeasured(
                    fits,
                    result,
                    Quantities.IPNL,
                    "IPNL",
                    new FitsCards()
                            .comment(
                                    "[K^2 a' + K K']: the kernel a' convolved twice with the IPC kernel K, plus non-linear IPC."));
        }
        return separated
                ? "brighter-fatter kernel in BFE, centre " + result.estimate(Quantities.BFE.at(0, 0))
                        + " ppm/e; as blurred by IPC in IPNL"
                : "brighter-fatter kernel as blurred by IPC in IPNL, centre "
                        + result.estimate(Quantities.IPNL.at(0, 0)) + " ppm/e; only the ramp fit frees it of IPC";
    }

    /** K⁻¹ cut to 5×5; an {@link InputException} if that is too small for it. */
    static Kernel deconvolution(Ipc ipc) {
        Kernel inverse = ipc.inverse(RADIUS);
        if (!(inverse.convolve(ipc.kernel()).plus(Kernel.point(-1)).largestMagnitude() < 0.01)) {
            throw new InputException(Text.format(
                    "The result's IPC of %.1f%% is too large for a 5x5 deconvolution"
                            + " kernel. Check the result's warnings.",
                    ipc.mean() / Detector.PERCENT));
        }
        return inverse;
    }

    private static void writeMeasured(
            FitsWriter fits, Result result, Quantities.KernelQuantities kernel, String name, FitsCards cards)
            throws IOException {
        FitsCards values = new FitsCards()
                .text("EXTNAME", name, "")
                .text("BUNIT", "ppm/e", "")
                .text("SIGNCONV", "dA/A(x,y) = a(dx,dy) * Q(x+dx,y+dy)", "")
                .add(cards)
                .comment("Sign: a(dx,dy) is the fractional change of a pixel's area per electron in the pixel at"
                        + " (x+dx,y+dy). The centre is negative: a full pixel shrinks. " + LAYOUT);
        writeKernel(
                fits,
                Kernel.of(RADIUS, (dx, dy) -> result.estimate(kernel.at(dx, dy)).value()),
                values);
        FitsCards errors = new FitsCards()
                .text("EXTNAME", name + "_ERR", "standard errors")
                .text("BUNIT", "ppm/e", "");
        writeKernel(
                fits,
                Kernel.of(RADIUS, (dx, dy) -> result.estimate(kernel.at(dx, dy)).error()),
                errors);
        if (!Double.isNaN(result.estimate(kernel.at(0, 0)).systematic())) {
            writeKernel(
                    fits,
                    Kernel.of(
                            RADIUS,
                            (dx, dy) -> result.estimate(kernel.at(dx, dy)).systematic()),
                    new FitsCards()
                            .text("EXTNAME", name + "_SYS", "systematic errors")
                            .text("BUNIT", "ppm/e", ""));
        }
    }

    static void writeKernel(FitsWriter fits, Kernel kernel, FitsCards cards) throws IOException {
        float[] values = floats(kernel);
        fits.begin(-32, cards, 2 * kernel.radius() + 1, 2 * kernel.radius() + 1);
        fits.write(values, values.length);
    }

    /** A kernel's values with dx the faster axis. */
    static float[] floats(Kernel kernel) {
        List<Lag> lags = Lag.within(kernel.radius());
        float[] values = new float[lags.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) kernel.at(lags.get(i));
        }
        return values;
    }

    private static void addEstimate(FitsCards cards, String key, Result result, Quantity quantity) {
        result.find(quantity).map(Column::detector).ifPresent(estimate -> {
            String unit = "[" + quantity.unit() + "] ";
            cards.real(key, estimate.value(), unit + quantity.description())
                    .real(key + "_E", estimate.error(), unit + "its standard error");
            if (!Double.isNaN(estimate.systematic())) {
                cards.real(key + "_S", estimate.systematic(), unit + "its systematic error");
            }
        });
    }
}
