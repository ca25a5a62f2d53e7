package org.flatcorr.job.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flatcorr.base.InputException;
import org.flatcorr.io.calibration.CalibrationFiles;
import org.flatcorr.io.calibration.ReferenceHeader;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Study;

/** Calibration files from a result folder. */
public final class ExportJob implements Job<List<CalibrationFiles.Written>> {
    public static final Option<Path> RESULT = Option.of("result", Syntax.folder("RESULT"), "The result folder.");
    public static final Option<Boolean> UNIFORM = Option.flag(
            "uniform",
            "Gives every pixel the detector-wide gain and linearity, which are less noisy than its super-pixel's.");
    static final Option<ReferenceHeader.Card> HEADER = Option.many(
            "header",
            ReferenceHeader.SYNTAX,
            "Keywords for the primary headers, such as INSTRUME=NIRCAM or USEAFTER=2026-01-01T00:00:00.");

    @Override
    public String name() {
        return "export";
    }

    @Override
    public String summary() {
        return "Writes a result's gain, IPC, linearity and brighter-fatter kernel as FITS calibration files.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(RESULT, OutputOptions.OUT, UNIFORM, HEADER, OutputOptions.OVERWRITE);
    }

    @Override
    public Optional<Option<?>> operand() {
        return Optional.of(RESULT);
    }

    @Override
    public List<CalibrationFiles.Written> run(OptionValues values, Host host) {
        Path out = values.get(OutputOptions.OUT);
        Result result = ResultFolder.read(values.get(RESULT), Study.CHARACTERIZE);
        CalibrationFiles.missing(result).ifPresent(quantity -> {
            throw new InputException("The result " + values.get(RESULT) + " has no value of " + quantity.key()
                    + ", which the calibration files need. See its warnings, and characterize again.");
        });
        result.warnings().forEach(warning -> host.warn("From the result: " + warning));
        if (ReferenceHeader.lacksPlace(result.provenance(), values.all(HEADER))) {
            host.warn("The result does not say where its pixels lie on the detector, so the files put them at its"
                    + " corner. Give their place with --header SUBSTRT1=COLUMN SUBSTRT2=ROW, counted from 1.");
        }
        return CalibrationFiles.write(
                result, out, values.get(OutputOptions.OVERWRITE), values.get(UNIFORM), values.all(HEADER), host);
    }

    @Override
    public String describe(List<CalibrationFiles.Written> files) {
        return files.stream().map(file -> file.file() + ": " + file.contents()).collect(Collectors.joining("\n"));
    }
}
