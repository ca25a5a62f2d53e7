package org.flatcorr.io.calibration;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.analysis.calibration.DetectorCalibration;
import org.flatcorr.analysis.calibration.MapStyle;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.io.write.FolderContents;
import org.flatcorr.option.Syntax;
import org.flatcorr.result.Result;

/**
 * The copies of the results inside a calibration folder, from which {@code correct} works. Users give their own results
 * the same names, and may export beside them. So only a folder with the setting {@link MapStyle#KEY} is ever replaced.
 */
final class ResultCopies {
    private final DetectorCalibration calibration;
    private final CalibrationFiles.ExportPlan plan;

    /** The subfolders to write or remove. One that is the very result being exported stays as it is. */
    private final List<String> owned = new ArrayList<>();

    /** Throws an {@link InputException} if anything else is in the way. */
    ResultCopies(DetectorCalibration calibration, CalibrationFiles.ExportPlan plan) {
        this.calibration = calibration;
        this.plan = plan;
        inspect(CalibrationFiles.RESULT, Optional.of(plan.resultFolder()));
        inspect(CalibrationFiles.LINEARITY, plan.linearityFolder());
    }

    /** The contents of a folder that has these files and the copies. */
    FolderContents addTo(FolderContents files) {
        FolderContents all = files;
        for (String name : owned) {
            all = all.holding(name, ResultFolder.CONTENTS);
        }
        return all;
    }

    void add(Delivery delivery, Progress progress) throws IOException {
        if (owned.contains(CalibrationFiles.RESULT)) {
            delivery.add(CalibrationFiles.RESULT, folder -> {
                copy(calibration.result(), folder, progress);
                return "the result that the files were made from";
            });
        } else if (calibration.style() != MapStyle.SUPERPIXELS) {
            delivery.warn("The output folder's " + CalibrationFiles.RESULT + " is the original result, and stays as it is."
                    + " So correct would use the super-pixels' own values. Export to another folder to give it the "
                    + Syntax.word(calibration.style()) + " maps.");
        }
        if (calibration.linearity().isPresent() && owned.contains(CalibrationFiles.LINEARITY)) {
            delivery.add(CalibrationFiles.LINEARITY, folder -> {
                copy(calibration.linearity().orElseThrow(), folder, progress);
                return "the per-pixel linearity that they were made from";
            });
        }
    }

    private void copy(Result result, Path folder, Progress progress) {
        Result marked =
                result.withProvenance(result.provenance().with(calibration.style().setting()));
        ResultFolder.write(marked, folder, false, plan.report().apply(result), progress);
    }

    private void inspect(String name, Optional<Path> source) {
        Path place = plan.folder().resolve(name);
        try {
            boolean taken = holdsResultFiles(place);
            if (!taken && source.isEmpty()) {
                return;
            }
            if (!taken || isCopy(place)) {
                owned.add(name);
            } else if (source.isEmpty() || !isSame(source.get(), place)) {
                throw new InputException("The output folder " + plan.folder() + " holds " + name
                        + ", which no export wrote. A calibration folder keeps that name for the " + name
                        + " that it was made from. Choose another output folder.");
            }
        } catch (IOException e) {
            throw new InputException(place + " cannot be read (" + e + "). Choose another output folder.", e);
        }
    }

    private static boolean holdsResultFiles(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return false;
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.anyMatch(
                    file -> ResultFolder.CONTENTS.owns(file.getFileName().toString()));
        }
    }

    private static boolean isCopy(Path folder) {
        return ResultFolder.provenance(folder)
                .flatMap(provenance -> provenance.setting(MapStyle.KEY))
                .isPresent();
    }

    /** A result may be given by its summary. */
    private static boolean isSame(Path source, Path folder) throws IOException {
        return Files.isSameFile(
                Files.isDirectory(source) ? source : source.toAbsolutePath().getParent(), folder);
    }
}
