package org.flatcorr.job.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.Characterization;
import org.flatcorr.analysis.FittedDetector;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.io.correlation.LagImages;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.measure.correlate.Correlation;
import org.flatcorr.measure.correlate.CorrelationMeasurement;
import org.flatcorr.measure.correlate.CorrelationPlan;
import org.flatcorr.measure.correlate.CorrelationSurvey;
import org.flatcorr.measure.correlate.CorrelationWarnings;
import org.flatcorr.measure.correlate.PixelFlaw;
import org.flatcorr.measure.survey.InputChecks;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.survey.mend.FrameNeeds;
import org.flatcorr.measure.tile.MaskOptions;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.theory.CorrelationModel;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.simulate.settings.DetectorSettings;
import org.flatcorr.simulate.settings.SettingsWarnings;

/** Any C_abcd of the data, beside the model's. */
public final class CorrelateJob implements Job<CorrelateJob.CorrelateOutcome> {
    /**
     * A measurement.
     *
     * @param images the layers measured, error, flats, then darks if they were subtracted, then predicted and deviation
     *     if there is a prediction
     * @param range the frames that decided the mask
     * @param notes from when time was counted, and why frames were left out where no warning has said so
     * @param source where the prediction's detector came from, in words; empty if there is no prediction
     */
    public record CorrelateOutcome(
            LagImages images, Correlation correlation, FrameRange range, List<String> notes, Optional<String> source) {}

    private record Source(CorrelationModel.Subject subject, String words) {}

    static final Option<FrameRange> RANGE = Option.of(
            "range",
            FrameRange.SYNTAX,
            "The frames in which a pixel must be sound to be used. Default: from the reset up to saturation.");
    static final Option<Path> TRUTH =
            Option.of("truth", Syntax.file("FILE"), "Predicts from a simulation's truth.json or settings file.");
    static final Option<Boolean> NO_PREDICTION = Option.flag(
            "no-prediction",
            "Only measures. Otherwise, without result or truth, a ramp fit of the same data predicts.");

    private static final Quantity MEASURED = new Quantity("measured", CorrelationOptions.UNIT, "Flats less darks");
    private static final Quantity ERROR = new Quantity("error", CorrelationOptions.UNIT, "Standard error of measured");
    private static final Quantity FLATS = new Quantity("flats", CorrelationOptions.UNIT, "The flats' correlation");
    private static final Quantity DARKS = new Quantity("darks", CorrelationOptions.UNIT, "The darks' correlation");
    private static final Quantity DEVIATION = new Quantity("deviation", "", "(measured - predicted) / error");

    /** A larger difference between the flats' signal and the detector's means another lamp level. */
    private static final double SAME_LIGHT = 0.01;

    @Override
    public String name() {
        return "correlate";
    }

    @Override
    public String summary() {
        return "Measures the correlation C_abcd of any four frames, and sets the model's beside it.";
    }

    @Override
    public List<Option<?>> options() {
        List<Option<?>> options = new ArrayList<>(List.of(
                ReadOptions.FLATS,
                ReadOptions.DARKS,
                CorrelationOptions.FRAMES,
                CorrelationOptions.SHIFTS,
                CorrelationOptions.RADIUS,
                CorrelationOptions.OUT,
                OutputOptions.OVERWRITE,
                CorrelationOptions.MODEL,
                CorrelationOptions.RESULT,
                TRUTH,
                NO_PREDICTION,
                RANGE,
                AnalysisOptions.ROI,
                AnalysisOptions.RESET_FRAME,
                MaskOptions.SPREAD,
                MaskOptions.JUMP_SIGMA,
                AnalysisOptions.THREADS));
        options.addAll(ReadOptions.ALL);
        return options;
    }

    @Override
    public CorrelateOutcome run(OptionValues values, Host host) {
        CorrelationOptions.checkWritable(values);
        Optional<Source> given = values.get(NO_PREDICTION) ? Optional.empty() : givenDetector(values, host);
        if (values.get(NO_PREDICTION)) {
            values.unread("with no-prediction", CorrelationOptions.MODEL, CorrelationOptions.RESULT, TRUTH)
                    .forEach(host::warn);
        }
        try (Exposures opened = RampFiles.openExposures(values, host.opener(), host)) {
            Set<String> said = new HashSet<>();
            List<String> notes = new ArrayList<>();
            Consumer<String> warn = warning -> {
                said.add(warning);
                host.warn(warning);
            };
            opened.warnings().forEach(warn);
            InputChecks.checkAlike(opened);
            checkLength(opened, values);
            Region region = region(opened, values);
            CorrelationSurvey survey =
                    CorrelationSurvey.of(opened, region, needs(values), host, new Notices(warn, notes::add));
            Exposures exposures = survey.mended().sound();
            OptionValues settled =
                    values.with(AnalysisOptions.RESET_FRAME, survey.mended().resetFrame());
            checkLength(exposures, settled);
            CorrelationPlan plan = plan(survey, region, settled, warn);
            Correlation measured =
                    CorrelationMeasurement.measure(exposures, plan, AnalysisOptions.threads(values), host);
            CorrelationWarnings.of(measured, exposures, plan).forEach(warn);
            Optional<Source> source = values.get(NO_PREDICTION)
                    ? Optional.empty()
                    : given.or(() -> fitted(exposures, values, said, host));
            ReadPattern times = exposures.pattern().sinceReset(CorrelationOptions.resetFrame(settled));
            Optional<Kernel> predicted = source.flatMap(s -> predict(s, measured, plan.range(), times, values, host));
            LagImages images = new LagImages(CorrelationOptions.title(values), layers(measured, predicted));
            CorrelationOptions.write(images, settled.with(RANGE, plan.range()), options());
            notes.removeAll(said);
            return new CorrelateOutcome(
                    images,
                    measured,
                    plan.range(),
                    List.copyOf(notes),
                    source.filter(s -> predicted.isPresent()).map(Source::words));
        }
    }

    /** The frames that must be sound: those of the range, or else those that are correlated. */
    private static FrameNeeds needs(OptionValues values) {
        int first = values.get(CorrelationOptions.FRAMES).first();
        int last = Math.max(first + 1, CorrelationOptions.lastFrame(values));
        return new FrameNeeds(
                values.find(AnalysisOptions.RESET_FRAME).map(OptionalDouble::of).orElse(OptionalDouble.empty()),
                values.find(RANGE).or(() -> Optional.of(new FrameRange(first, last))),
                false);
    }

    /** Refuses flats that end before a frame that is asked for. */
    private static void checkLength(Exposures exposures, OptionValues values) {
        Ramp shortest = Ramp.shortest(exposures.flats());
        int needed = Math.max(
                Math.max(CorrelationOptions.lastFrame(values), AnalysisOptions.firstFrame(values) + 1),
                values.find(RANGE).map(FrameRange::last).orElse(0));
        if (needed > shortest.frames()) {
            throw new InputException("Frame " + needed + " is needed, but " + shortest.name() + " has "
                    + shortest.frames() + ". Lower the options frames, shifts or range.");
        }
    }

    private static Region region(Exposures exposures, OptionValues values) {
        Region active = exposures.geometry().active();
        Region region = values.find(AnalysisOptions.ROI).map(active::intersect).orElse(active);
        int radius = values.get(CorrelationOptions.RADIUS);
        if (Math.min(region.width(), region.height()) <= 2 * radius + 1) {
            throw new InputException("The region has " + region.width() + "x" + region.height()
                    + " light-sensitive pixels, too few for a radius of " + radius + ". Change roi or radius.");
        }
        return region;
    }

    private static CorrelationPlan plan(
            CorrelationSurvey survey, Region region, OptionValues values, Consumer<String> warn) {
        Frames frames = values.get(CorrelationOptions.FRAMES);
        int last = CorrelationOptions.lastFrame(values);
        int first = Math.max(
                survey.mended().firstFrame(), ReadPattern.firstFrameFrom(CorrelationOptions.resetFrame(values)));
        if (frames.first() < first) {
            throw new InputException("Option frames is " + frames + ", but the first sound frame is " + first
                    + ". Give frames from there on.");
        }
        FrameRange range = values.find(RANGE).orElseGet(survey::unsaturatedRange);
        if (frames.first() < range.first() || last > range.last()) {
            String outside = "Frames " + frames.first() + " to " + last + " are not all within ";
            if (values.has(RANGE)) {
                throw new InputException(outside + "the option range. Widen it, or give other frames.");
            }
            warn.accept(outside + "those before saturation, which end at frame " + range.last()
                    + ". Pixels that saturate by frame " + last + " are left out.");
            range = new FrameRange(first, last);
        }
        return new CorrelationPlan(
                frames,
                values.get(CorrelationOptions.SHIFTS),
                values.get(CorrelationOptions.RADIUS),
                region,
                range,
                values.get(MaskOptions.SPREAD),
                values.get(MaskOptions.JUMP_SIGMA));
    }

    private static Optional<Source> givenDetector(OptionValues values, Host host) {
        if (values.has(TRUTH) && values.has(CorrelationOptions.RESULT)) {
            throw new InputException("Options result and truth both describe the detector. Give only one.");
        }
        return values.find(CorrelationOptions.RESULT)
                .map(folder -> new Source(CorrelationOptions.detectorOfResult(folder), "the result in " + folder))
                .or(() -> values.find(TRUTH).map(file -> {
                    OptionValues settings =
                            SimulateJob.withSettings(OptionValues.NONE.with(SimulateJob.SETTINGS, file));
                    SettingsWarnings.units(settings).forEach(warning -> host.warn("In " + file + ": " + warning));
                    return new Source(
                            CorrelationModel.Subject.of(DetectorSettings.truth(settings)), "the settings in " + file);
                }));
    }

    /**
     * The detector that a ramp fit finds in the same exposures. If the fit fails, the measurement stands alone.
     * Warnings that were {@code said} already are not repeated.
     */
    private static Optional<Source> fitted(Exposures exposures, OptionValues values, Set<String> said, Host host) {
        // The ramp fit has options of these names too, which mean something else there.
        OptionValues own =
                values.withAll(CorrelationOptions.FRAMES, List.of()).withAll(CorrelationOptions.MODEL, List.of());
        try {
            Result result = Characterization.run(exposures, own, host);
            result.warnings().stream()
                    .filter(warning -> !said.contains(warning))
                    .forEach(warning -> host.warn("In the ramp fit for the prediction: " + warning));
            return FittedDetector.of(result).map(detector -> new Source(detector, "a ramp fit of the same data"));
        } catch (InputException e) {
            host.warn("There is no prediction without result or truth, because a ramp fit of these data fails: "
                    + e.getMessage());
            return Optional.empty();
        }
    }

    /** The model for the flats, less that for the darks' own shot noise, which was subtracted with their read noise. */
    private static Optional<Kernel> predict(
            Source source, Correlation measured, FrameRange range, ReadPattern times, OptionValues values, Host host) {
        Detector d = source.subject().detector();
        double start = times.time(range.first());
        double end = times.time(range.last());
        double expected = source.subject().meanSignal(end) - source.subject().meanSignal(start);
        if (!(Math.abs(measured.flats().signal() / expected - 1) <= SAME_LIGHT)) {
            host.warn(Text.format(
                    "The flats rise by %.0f DN, but the detector of %s would by %.0f DN, so the prediction is for other light.",
                    measured.flats().signal(), source.words(), expected));
        }
        double darkCharge =
                measured.darks().map(dark -> Math.max(0, dark.signal())).orElse(0.0) * d.gain() / (end - start);
        Detector dark = new Detector(d.gain(), darkCharge, d.ipc(), d.nlIpc(), d.bfe(), d.sumA(), d.nonLinearity());
        try {
            return Optional.of(CorrelationOptions.predict(values, source.subject(), times)
                    .plus(CorrelationOptions.predict(values, CorrelationModel.Subject.of(dark), times)
                            .times(-1)));
        } catch (InputException e) {
            host.warn("There is no prediction. " + e.getMessage());
            return Optional.empty();
        }
    }

    private static List<LagImages.Layer> layers(Correlation measured, Optional<Kernel> predicted) {
        Kernel value = measured.value();
        Kernel error = measured.error();
        List<LagImages.Layer> layers = new ArrayList<>(List.of(
                new LagImages.Layer(MEASURED, value),
                new LagImages.Layer(ERROR, error),
                new LagImages.Layer(FLATS, measured.flats().value())));
        measured.darks().ifPresent(darks -> layers.add(new LagImages.Layer(DARKS, darks.value())));
        predicted.ifPresent(model -> {
            layers.add(new LagImages.Layer(CorrelationOptions.PREDICTED, model));
            layers.add(new LagImages.Layer(
                    DEVIATION,
                    Kernel.of(value.radius(), (dx, dy) -> (value.at(dx, dy) - model.at(dx, dy)) / error.at(dx, dy))));
        });
        return layers;
    }

    @Override
    public String describe(CorrelateOutcome outcome) {
        String leftOut = PixelFlaw.describe(outcome.correlation().masked());
        return outcome.images().title() + ", in DN^2\n"
                + Text.format(
                        "%.2f%% of the pixels are sound in frames %d to %d, and were used.\n",
                        100 * outcome.correlation().usable(),
                        outcome.range().first(),
                        outcome.range().last())
                + (leftOut.isEmpty() ? "" : "Left out are " + leftOut + ".\n")
                + outcome.notes().stream().map(note -> note + "\n").collect(Collectors.joining())
                + outcome.source()
                        .map(words -> "The prediction is from " + words + ".\n")
                        .orElse("")
                + "\n" + outcome.images().text();
    }
}
