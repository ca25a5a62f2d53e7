package org.flatcorr.job.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.correct.CorrectedImage;
import org.flatcorr.analysis.correct.CorrectionOptions;
import org.flatcorr.analysis.correct.CorrectionStep;
import org.flatcorr.analysis.correct.Corrections;
import org.flatcorr.base.Text;
import org.flatcorr.base.Workers;
import org.flatcorr.io.corrected.CalibrationFolder;
import org.flatcorr.io.corrected.CorrectedFolder;
import org.flatcorr.io.corrected.ScienceRamps;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;

/** Science ramps without non-linearity, IPC and the brighter-fatter effect. */
public final class CorrectJob implements Job<List<CorrectedFolder.CorrectedOutput>> {
    public static final Option<String> RAMPS =
            Option.many("ramps", ReadOptions.FLATS.syntax(), "The raw ramps: files, folders or glob patterns.");
    public static final Option<Path> CALIBRATION = Option.of(
            "calibration",
            Syntax.folder("DIR"),
            "A folder that export wrote, in any format; or a result of characterize or linearity.");

    /** The options that say how the ramps are read and corrected. */
    public static final List<Option<?>> CHOICES = Stream.of(
                    CorrectionOptions.ALL, List.<Option<?>>of(AnalysisOptions.THREADS), ReadOptions.ALL)
            .flatMap(List::stream)
            .filter(option -> !List.of(
                            ReadOptions.MASK, ReadOptions.BORDER, ReadOptions.CHANNELS, ReadOptions.FAST_AXIS)
                    .contains(option))
            .toList();

    /** A ramp with more than this share of saturated pixels draws a warning. */
    private static final double MANY = 0.01;

    @Override
    public String name() {
        return "correct";
    }

    @Override
    public String summary() {
        return "Corrects science ramps for non-linearity, IPC, the brighter-fatter effect and gain.";
    }

    @Override
    public List<Option<?>> options() {
        return Stream.concat(
                        Stream.of(RAMPS, CALIBRATION, OutputOptions.OUT, OutputOptions.OVERWRITE), CHOICES.stream())
                .toList();
    }

    @Override
    public Optional<Option<?>> operand() {
        return Optional.of(RAMPS);
    }

    @Override
    public List<CorrectedFolder.CorrectedOutput> run(OptionValues values, Host host) {
        values.get(RAMPS);
        Path out = values.get(OutputOptions.OUT);
        Corrections calibration = calibration(values, host);
        try (ScienceRamps ramps = ScienceRamps.open(values.all(RAMPS), calibration, values, host.opener(), host);
                Workers workers = new Workers(AnalysisOptions.threads(values), host)) {
            ramps.warnings().forEach(host::warn);
            List<CorrectedFolder.CorrectedOutput> outputs =
                    new CorrectedFolder(ramps, host).write(out, values.get(OutputOptions.OVERWRITE), workers);
            outputs.forEach(
                    output -> warnOfSaturation(output.file().toString(), output.saturated(), output.pixels(), host));
            return outputs;
        }
    }

    private static void warnOfSaturation(String name, long saturated, long pixels, Host host) {
        double share = (double) saturated / (double) pixels;
        if (share > MANY) {
            host.warn(Text.format(
                    "In %s, %.0f%% of the pixels saturate or pass the end of the measured response, and are NaN from there on."
                            + " Calibrate with flats that reach further, or give --saturation to extrapolate.",
                    name, 100 * share));
        }
    }

    /** Corrects the {@link #RAMPS} among {@code values}, and writes nothing. */
    public static List<CorrectedImage> inMemory(Corrections calibration, OptionValues values, Host host) {
        values.get(RAMPS);
        try (ScienceRamps ramps = ScienceRamps.open(values.all(RAMPS), calibration, values, host.opener(), host);
                Workers workers = new Workers(AnalysisOptions.threads(values), host)) {
            ramps.warnings().forEach(host::warn);
            List<CorrectedImage> images = ramps.inspections().stream()
                    .map(ramp -> CorrectedImage.of(ramps.plan(ramp), workers, host))
                    .toList();
            for (CorrectedImage image : images) {
                warnOfSaturation(image.plan().ramp().name(), image.saturated(), image.saturatedFrom().length, host);
            }
            return images;
        }
    }

    /** Opens the {@link #CALIBRATION}, and passes on its warnings. */
    public static Corrections calibration(OptionValues values, Host host) {
        Corrections calibration = CalibrationFolder.open(values.get(CALIBRATION));
        calibration.warnings().forEach(warning -> host.warn("From the calibration: " + warning));
        return calibration;
    }

    @Override
    public String describe(List<CorrectedFolder.CorrectedOutput> outputs) {
        return outputs.stream()
                .map(output -> line(output.file().toString(), output.steps(), output.saturated()))
                .collect(Collectors.joining("\n"));
    }

    /** What was done to one input. */
    public static String line(String name, Set<CorrectionStep> steps, long saturated) {
        return name + ": " + CorrectionStep.words(steps) + "; in "
                + (steps.contains(CorrectionStep.GAIN) ? "electrons" : "DN") + "; saturated pixels: " + saturated;
    }
}
