package org.flatcorr.job.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.flatcorr.base.InputException;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Study;

/** A result of {@code characterize} that another study builds on, and that its output must not replace. */
final class InputResult {
    private InputResult() {}

    /** Opens it by its folder or its summary. Messages call it {@code what}. */
    static Result read(Path path, String what, OptionValues values) {
        Result result = ResultFolder.read(path, Study.CHARACTERIZE);
        Path folder = Files.isDirectory(path) ? path : path.toAbsolutePath().getParent();
        values.find(OutputOptions.OUT).filter(out -> isSame(folder, out)).ifPresent(out -> {
            throw new OptionException(
                    OutputOptions.OUT,
                    "Option out is " + out + ", which would replace " + what + ". Give another folder.");
        });
        return result;
    }

    private static boolean isSame(Path folder, Path out) {
        try {
            return Files.exists(out) && Files.isSameFile(folder, out);
        } catch (IOException e) {
            throw new InputException(
                    "The folder " + out + " cannot be examined (" + e + "). Check its permissions.", e);
        }
    }
}
