package org.flatcorr.job.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.Characterization;
import org.flatcorr.analysis.HotPixelOptions;
import org.flatcorr.analysis.diffusion.Diffusion;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.io.waffle.WaffleConfig;
import org.flatcorr.io.waffle.WaffleTables;
import org.flatcorr.io.write.AtomicFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.report.Report;
import org.flatcorr.report.TextSummary;
import org.flatcorr.result.Result;

/** A solid-waffle configuration file, run unchanged. */
public final class RunJob implements Job<RunJob.RunOutcome> {
    public static final Option<Path> CONFIG =
            Option.of("config", Syntax.file("CONFIG"), "The solid-waffle configuration file.");

    public static final Option<Path> OUT = Option.of(
            OutputOptions.OUT.name(),
            OutputOptions.OUT.syntax(),
            "The folder to write to. Default: the one in the file's OUTPUT line.");

    /** The options that a configuration file has no key for. */
    public static final List<Option<?>> OVERRIDES = Stream.concat(
                    ReadOptions.ALL.stream(), Stream.of(AnalysisOptions.THREADS))
            .toList();

    /**
     * What a run made.
     *
     * @param folder FlatCorr's own result folder
     * @param tables solid-waffle's files
     * @param visible what the visible-light part made, if the configuration has one
     */
    public record RunOutcome(Result result, Path folder, List<Path> tables, Optional<VisibleOutcome> visible) {}

    /** The result of the visible flats, and its folder. */
    public record VisibleOutcome(Result result, Path folder) {}

    @Override
    public String name() {
        return "run";
    }

    @Override
    public String summary() {
        return "Runs a solid-waffle configuration file. Writes solid-waffle's tables and a result folder, in place of earlier ones.";
    }

    @Override
    public List<Option<?>> options() {
        return Stream.concat(Stream.<Option<?>>of(CONFIG, OUT), OVERRIDES.stream())
                .toList();
    }

    @Override
    public Optional<Option<?>> operand() {
        return Optional.of(CONFIG);
    }

    @Override
    public RunOutcome run(OptionValues values, Host host) {
        WaffleConfig config = WaffleConfig.read(values.get(CONFIG));
        return run(values.find(OUT).map(config::writingTo).orElse(config), values, staging -> {}, host);
    }

    @Override
    public String describe(RunOutcome outcome) {
        return TextSummary.of(outcome.result())
                + outcome.visible()
                        .map(visible -> "\nVisible light\n" + TextSummary.of(visible.result()))
                        .orElse("")
                + "\nWrote "
                + Stream.concat(outcome.tables().stream(), outcome.visible().map(VisibleOutcome::folder).stream())
                        .map(Path::toString)
                        .collect(Collectors.joining(", "))
                + " and "
                + outcome.folder();
    }

    /**
     * The tables appear only once the result folder is written, so that a full disk leaves both as they were. That
     * folder appears last, so that what {@code stamping} adds to it vouches for the tables too.
     */
    public static RunOutcome run(WaffleConfig config, OptionValues overrides, AtomicFolder.Filler stamping, Host host) {
        config.warnings().forEach(host::warn);
        WaffleTables tables = new WaffleTables(config);
        tables.checkWritable();
        ResultFolder.checkWritable(config.resultFolder(), true);
        config.visible().ifPresent(run -> ResultFolder.checkWritable(config.visibleFolder(), true));
        OptionValues values = config.options().overriddenBy(overrides);
        Result result = analyse(config, values, host).withWarningsFirst(config.warnings());
        Optional<Result> visible = config.visible().map(run -> visible(config, values, run.over(values), host));
        AtomicFolder.Filler last = staging -> {
            stamping.fill(staging);
            ResultFolder.removeStamp(config.resultFolder());
            if (visible.isPresent()) {
                ResultFolder.write(
                        visible.get(),
                        config.visibleFolder(),
                        true,
                        Report.html(visible.get()),
                        inner -> tables.write(result, visible),
                        host);
            } else {
                tables.write(result, visible);
            }
        };
        ResultFolder.write(result, config.resultFolder(), true, Report.html(result), last, host);
        return new RunOutcome(
                result,
                config.resultFolder(),
                tables.files(),
                visible.map(found -> new VisibleOutcome(found, config.visibleFolder())));
    }

    /**
     * The visible flats are set against a ramp fit of the infrared ones, whatever CHAR says. The quantum yield is a small
     * difference between the two, and the biases of the paper's fits cancel only if both have them.
     */
    private static Result visible(WaffleConfig config, OptionValues infrared, OptionValues visible, Host host) {
        try (Exposures flats = RampFiles.openExposures(visible, host.opener(), host)) {
            Result held;
            try (Exposures exposures = RampFiles.openExposures(infrared, host.opener(), host)) {
                held = Characterization.run(exposures, Diffusion.choicesAmong(infrared), host);
            }
            Result result = new Diffusion(held, "LIGHT").measure(flats, visible, host, host::warn);
            return CharacterizeJob.withReadSettings(result, visible);
        } catch (OptionException e) {
            throw new OptionException(e.option(), config.explainVisible(e), e);
        }
    }

    /** solid-waffle follows hot pixels up to the length of the shortest exposure, which only the open files tell. */
    private static Result analyse(WaffleConfig config, OptionValues values, Host host) {
        try (Exposures exposures = RampFiles.openExposures(values, host.opener(), host)) {
            int frames = Stream.concat(exposures.flats().stream(), exposures.darks().stream())
                    .mapToInt(Ramp::frames)
                    .min()
                    .orElseThrow();
            List<Integer> steps = values.has(HotPixelOptions.CUTS) ? config.hotFrames(frames) : List.of();
            List<String> warnings =
                    config.resetWarning(exposures.flats()).stream().toList();
            warnings.forEach(host::warn);
            return CharacterizeJob.analyse(
                            exposures, steps.isEmpty() ? values : values.with(HotPixelOptions.FRAMES, steps), host)
                    .withWarningsFirst(warnings);
        } catch (OptionException e) {
            throw new OptionException(e.option(), config.explain(e), e);
        }
    }
}
