package org.flatcorr.job.command;

import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.calibration.DetectorCalibration;
import org.flatcorr.analysis.calibration.MapStyle;
import org.flatcorr.base.Workers;
import org.flatcorr.io.calibration.CalibrationFormat;
import org.flatcorr.option.OptionException;
import org.flatcorr.report.Report;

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
    public static final Option<CalibrationFormat> FORMAT = Option.of(
            "format",
            Syntax.choice(CalibrationFormat.class),
            CalibrationFormat.JWST,
            "Who the files are for: JWST's pipeline (FITS), Roman's programs (ASDF), or solid-waffle's tools.");
    public static final Option<Path> LINEARITY = Option.of(
            "linearity",
            Syntax.folder("DIR"),
            "A result of the command linearity, whose curve for each pixel then replaces the super-pixels'.");
    public static final Option<Boolean> UNIFORM = Option.flag(
            "uniform",
            "Gives every pixel the detector-wide gain and linearity, which are less noisy than its super-pixel's.");
    public static final Option<Boolean> SMOOTH = Option.flag(
            "smooth",
            "Lays smooth surfaces through the super-pixels' values, with steps between channels if the data show them.");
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
        return "Writes a result's gain, IPC, linearity and brighter-fatter kernel as calibration files.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(
                RESULT,
                OutputOptions.OUT,
                FORMAT,
                LINEARITY,
                UNIFORM,
                SMOOTH,
                HEADER,
                AnalysisOptions.THREADS,
                OutputOptions.OVERWRITE);
    }

    @Override
    public Optional<Option<?>> operand() {
        return Optional.of(RESULT);
    }

    @Override
    public List<CalibrationFiles.Written> run(OptionValues values, Host host) {
        CalibrationFiles.ExportPlan plan = new CalibrationFiles.ExportPlan(
                values.get(FORMAT),
                values.all(HEADER),
                values.get(OutputOptions.OUT),
                values.get(OutputOptions.OVERWRITE),
                values.get(RESULT),
                values.find(LINEARITY),
                Report::html);
        MapStyle style = style(values);
        Result result = ResultFolder.read(plan.resultFolder(), Study.CHARACTERIZE);
        CalibrationFiles.missing(result).ifPresent(quantity -> {
            throw new InputException("The result " + plan.resultFolder() + " has no value of " + quantity.key()
                    + ", which the calibration files need. See its warnings, and characterize again.");
        });
        Optional<Result> linearity = plan.linearityFolder().map(folder -> linearity(folder, result, plan));
        result.warnings().forEach(warning -> host.warn("From the result: " + warning));
        linearity.ifPresent(found -> found.warnings().forEach(warning -> host.warn("From the linearity: " + warning)));
        try (Workers workers = new Workers(AnalysisOptions.threads(values), host)) {
            return CalibrationFiles.write(
                    new DetectorCalibration(result, style, linearity), plan, workers, host, host::warn);
        }
    }

    @Override
    public String describe(List<CalibrationFiles.Written> files) {
        return files.stream().map(file -> file.file() + ": " + file.contents()).collect(Collectors.joining("\n"));
    }

    private static MapStyle style(OptionValues values) {
        if (values.get(UNIFORM) && values.get(SMOOTH)) {
            throw new OptionException(SMOOTH, "Options uniform and smooth ask for different maps. Give one of them.");
        }
        return values.get(UNIFORM) ? MapStyle.UNIFORM : values.get(SMOOTH) ? MapStyle.SMOOTH : MapStyle.SUPERPIXELS;
    }

    private static Result linearity(Path folder, Result result, CalibrationFiles.ExportPlan plan) {
        Result linearity = ResultFolder.read(folder, Study.LINEARITY);
        DetectorCalibration.mismatch(result, linearity).ifPresent(cause -> {
            throw new OptionException(
                    LINEARITY,
                    "The linearity " + folder + " does not belong with the result " + plan.resultFolder() + ": it "
                            + cause + ". Give --linearity a result of the same pixels of the same detector.");
        });
        return linearity;
    }
}
