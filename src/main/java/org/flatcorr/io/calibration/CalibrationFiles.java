package org.flatcorr.io.calibration;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.io.write.AtomicFolder;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.io.write.FolderContents;
import org.flatcorr.model.Detector;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Spread;

/** The calibration files of a result, in JWST's reference-file layout where there is one. */
public final class CalibrationFiles {
    static final String GAIN = "gain.fits";
    static final String IPC = "ipc.fits";
    static final String LINEARITY = "linearity.fits";
    static final String BFE = "bfe.fits";

    static final String RESPONSE = "response_curve.csv";

    private static final FolderContents CONTENTS = FolderContents.named(GAIN, IPC, LINEARITY, BFE, RESPONSE);
    private static final String STAGE = "Writing the calibration files";
    private static final int NO_GAIN_VALUE = 19;

    /** A file that was written, and a line on what it holds. */
    public record Written(Path file, String contents) {}

    private CalibrationFiles() {}

    /**
     * Writes the files, all or none. Only a result that has a response curve gets its table.
     *
     * @param uniform whether every pixel gets the detector-wide gain and linearity, not its super-pixel's
     */
    public static List<Written> write(
            Result result,
            Path folder,
            boolean overwrite,
            boolean uniform,
            List<ReferenceHeader.Card> cards,
            Progress progress) {
        ReferenceHeader header = new ReferenceHeader(result, cards);
        List<Written> written = new ArrayList<>();
        AtomicFolder.write(folder, CONTENTS, overwrite, staging -> {
            progress.report(STAGE, 0);
            written.add(new Written(
                    folder.resolve(GAIN), writeGain(staging.resolve(GAIN), result, header, uniform, progress)));
            written.add(new Written(folder.resolve(IPC), KernelFiles.writeIpc(staging.resolve(IPC), result, header)));
            progress.report(STAGE, 0.3);
            written.add(new Written(
                    folder.resolve(LINEARITY),
                    new LinearityFile(result, uniform).write(staging.resolve(LINEARITY), header, progress)));
            written.add(new Written(folder.resolve(BFE), KernelFiles.writeBfe(staging.resolve(BFE), result, header)));
            Optional<ResponseCurve> curve = result.section(ResponseCurve.KIND);
            if (curve.isPresent()) {
                written.add(new Written(
                        folder.resolve(RESPONSE), ResponseTableFile.write(staging.resolve(RESPONSE), curve.get())));
            }
            progress.report(STAGE, 1);
        });
        return written;
    }

    /** What the files need of a result and it lacks, if anything. */
    public static Optional<Quantity> missing(Result result) {
        return Stream.of(
                        Quantities.GAIN,
                        Quantities.ALPHA_H,
                        Quantities.ALPHA_V,
                        Quantities.BETA,
                        Quantities.SIGNAL_MAX,
                        Quantities.IPNL.at(0, 0))
                .filter(quantity -> result.find(quantity)
                        .filter(column -> Double.isFinite(column.detector().value()))
                        .isEmpty())
                .findFirst();
    }

    private static String writeGain(
            Path file, Result result, ReferenceHeader header, boolean uniform, Progress progress) throws IOException {
        Column gain = result.column(Quantities.GAIN);
        Estimate whole = gain.detector();
        boolean mapped = !uniform && gain.hasMap();
        IntPredicate measured = i -> result.superPixels().get(i).isGood() && (!mapped || gain.values()[i] > 0);
        Geometry geometry = result.provenance().geometry();
        try (FitsWriter fits = new FitsWriter(file)) {
            fits.beginEmpty(
                    header.cards(GAIN, "GainModel", "GAIN", "Conversion gain at zero signal, corrected for IPC"));
            PixelImages images = new PixelImages(fits, result, progress);
            FitsCards science = new FitsCards()
                    .text("EXTNAME", "SCI", "")
                    .text("BUNIT", "ELECTRONS/DN", "")
                    .real("GAIN", whole.value(), "detector-wide value")
                    .real("GAINERR", whole.error(), "its standard error");
            if (!Double.isNaN(whole.systematic())) {
                science.real("GAINSYS", whole.systematic(), "its systematic error");
            }
            science.comment("Multiply linearized DN by this. "
                    + (mapped ? "Constant within each super-pixel." : "The detector-wide value everywhere."));
            fits.begin(-32, science, geometry.width(), geometry.height());
            images.plane(i -> mapped && measured.test(i) ? gain.values()[i] : Double.NaN, whole.value(), whole.value());
            if (!mapped || gain.hasErrors()) {
                FitsCards errors = new FitsCards()
                        .text("EXTNAME", "ERR", "")
                        .text("BUNIT", "ELECTRONS/DN", "")
                        .comment(
                                "The standard error of SCI, shared by the pixels of a super-pixel. NaN where not measured.");
                fits.begin(-32, errors, geometry.width(), geometry.height());
                images.plane(
                        i -> !measured.test(i) ? Double.NaN : mapped ? gain.errors()[i] : whole.error(),
                        Double.NaN,
                        Double.NaN);
            }
            images.quality(measured, NO_GAIN_VALUE, "NO_GAIN_VALUE");
        }
        // The paper's fits have no error map. Their detector-wide error comes from the map's scatter.
        double error = gain.hasErrors()
                ? Spread.ofFinite(gain.errors()).median()
                : whole.error() * Math.sqrt(result.goodSuperPixels());
        double noise = error / whole.value() / Detector.PERCENT;
        return "gain " + whole + " e/DN"
                + (mapped && noise > 0
                        ? Text.format("; the map has a noise of about %.2g%% per super-pixel", noise)
                        : "");
    }
}
