package org.flatcorr.io.calibration;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flatcorr.analysis.calibration.DetectorCalibration;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.io.write.AtomicFolder;
import org.flatcorr.io.write.FolderContents;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.ResponseCurve;

/** A calibration folder. {@code docs/calibration.md} describes its files. */
public final class CalibrationFiles {
    /** The subfolder that holds the result that the files were made from. */
    public static final String RESULT = "result";

    /** The subfolder that holds the result of {@code linearity}, if one was used. */
    public static final String LINEARITY = "linearity";

    /** The list of the files, which also marks the folder as whole. */
    public static final String INDEX = "calibration.txt";

    /** The files of every format, so that an export leaves none of an earlier one. */
    private static final FolderContents FILES = FolderContents.named(
            INDEX,
            Stream.of(
                            List.of(GainFile.NAME, LinearityFile.NAME, KernelFiles.IPC, KernelFiles.BFE),
                            RomanFiles.NAMES,
                            List.of(WaffleExport.SUMMARY, WaffleExport.SETTINGS),
                            List.of(ResponseTableFile.NAME, GalSimFiles.KERNEL, GalSimFiles.CURVE))
                    .flatMap(List::stream)
                    .toArray(String[]::new));

    /** A file that was written, and a line on what it holds. */
    public record Written(Path file, String contents) {}

    /**
     * What to write, and where.
     *
     * @param cards the user's keywords
     * @param resultFolder where the result was read from
     * @param linearityFolder the same for the per-pixel linearity
     * @param report makes the {@code report.html} of a result whose folder has lost it
     */
    public record ExportPlan(
            CalibrationFormat format,
            List<ReferenceHeader.Card> cards,
            Path folder,
            boolean overwrite,
            Path resultFolder,
            Optional<Path> linearityFolder,
            Function<Result, String> report) {}

    private CalibrationFiles() {}

    /** Writes the files, all or none, and tells {@code warn} what is missing or doubtful. */
    public static List<Written> write(
            DetectorCalibration calibration,
            ExportPlan plan,
            Workers workers,
            Progress progress,
            Consumer<String> warn) {
        ReferenceHeader header = new ReferenceHeader(calibration.result(), plan.cards);
        header.checkSize();
        ResultCopies copies = new ResultCopies(calibration, plan);
        List<Written> written = new ArrayList<>();
        AtomicFolder.write(plan.folder, copies.addTo(FILES), plan.overwrite, staging -> {
            Delivery delivery = new Delivery(staging, plan.folder, progress, warn);
            calibration.warning().ifPresent(delivery::warn);
            Result result = calibration.result();
            switch (plan.format) {
                case JWST -> {
                    header.jwstWarnings().forEach(delivery::warn);
                    delivery.add(GainFile.NAME, file -> GainFile.write(file, calibration, header, progress));
                    delivery.add(
                            KernelFiles.IPC, file -> KernelFiles.writeIpc(file, result, calibration.ipc(), header));
                    new LinearityFile(calibration, delivery, workers).add(header);
                }
                case ROMAN -> new RomanFiles(calibration, header, delivery, workers).add();
                case WAFFLE -> WaffleExport.add(calibration, delivery);
            }
            delivery.add(KernelFiles.BFE, file -> KernelFiles.writeBfe(file, result, header));
            Optional<ResponseCurve> curve = result.section(ResponseCurve.KIND);
            if (curve.isPresent()) {
                delivery.add(ResponseTableFile.NAME, file -> ResponseTableFile.write(file, curve.get()));
            }
            GalSimFiles.add(calibration, delivery);
            copies.add(delivery, progress);
            written.addAll(delivery.finish(INDEX, plan.format));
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
}
