package org.flatcorr.io.corrected;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.flatcorr.analysis.correct.Corrections;
import org.flatcorr.base.InputException;
import org.flatcorr.io.calibration.CalibrationFiles;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Study;

/** Opens what {@code correct} is given as its calibration. */
public final class CalibrationFolder {
    private CalibrationFolder() {}

    /** From a folder that {@code export}, {@code characterize} or {@code linearity} wrote; else an {@link InputException}. */
    public static Corrections open(Path folder) {
        Path exported = folder.resolve(CalibrationFiles.RESULT);
        // A result may have been exported into its own folder. Only the copy knows that export's options.
        if (holdsResult(exported) && (!holdsResult(folder) || Files.exists(folder.resolve(CalibrationFiles.INDEX)))) {
            Path perPixel = folder.resolve(CalibrationFiles.LINEARITY);
            Result copy = ResultFolder.read(exported, Study.CHARACTERIZE);
            checkNotOutdated(copy, folder);
            return new Corrections(
                    folder.toString(),
                    Optional.of(copy),
                    Optional.of(perPixel)
                            .filter(CalibrationFolder::holdsResult)
                            .map(path -> ResultFolder.read(path, Study.LINEARITY)));
        }
        if (Files.isDirectory(folder) && !holdsResult(folder)) {
            throw new InputException(
                    Files.exists(folder.resolve("gain.fits"))
                            ? "The calibration " + folder
                                    + " lacks the folder result, which exports have had since release 1.1.0. Export the result again, or give the result folder itself."
                            : folder
                                    + " is no calibration. Give a folder that export, characterize or linearity wrote.");
        }
        return of(folder.toString(), ResultFolder.read(folder));
    }

    /** From one result, which messages call {@code name}. */
    public static Corrections of(String name, Result result) {
        return switch (result.provenance().study()) {
            case CHARACTERIZE -> new Corrections(name, Optional.of(result), Optional.empty());
            case LINEARITY -> new Corrections(name, Optional.empty(), Optional.of(result));
            default ->
                throw new InputException("The result " + name + " was written by "
                        + result.provenance().study().command()
                        + ", and corrects nothing. Give a folder that export, characterize or linearity wrote.");
        };
    }

    /** A folder that holds both a characterization and the export of another one could mean either. */
    private static void checkNotOutdated(Result copy, Path folder) {
        boolean differs = ResultFolder.provenance(folder)
                .filter(provenance -> provenance.study() == Study.CHARACTERIZE)
                .map(provenance -> ResultFolder.read(folder).estimate(Quantities.GAIN))
                .filter(gain -> !gain.equals(copy.estimate(Quantities.GAIN)))
                .isPresent();
        if (differs) {
            throw new InputException(
                    "The calibration " + folder
                            + " holds one result and the export of another. Export the one that you mean to a folder of its own.");
        }
    }

    private static boolean holdsResult(Path folder) {
        return Files.exists(folder.resolve("summary.json"));
    }
}
