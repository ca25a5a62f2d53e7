package org.flatcorr.analysis.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.GridChoice;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.base.Version;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.noise.PinkModel;
import org.flatcorr.fit.noise.StripeFit;
import org.flatcorr.measure.noise.DarkSet;
import org.flatcorr.measure.noise.NoisePass;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.FramesUsed;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.quantity.NoiseQuantities;
import org.flatcorr.result.section.noise.DarkTable;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.stats.Estimate;

/** Darks in, a {@link Result} of their noise out. See docs/noise.md. */
public final class NoiseAnalysis {
    /** A dark current this many σ below 0 shows that the values fall with charge. */
    private static final double SIGMAS = 4;

    /** With this many steps in all darks, 98% of the simulator's telegraph pixels are found. With 33, 80% are. */
    private static final int AMPLE_STEPS = 50;

    private final OptionValues values;
    private final Optional<Result> flats;
    private final Progress progress;
    private final Consumer<String> listener;
    private final Set<String> warnings = new LinkedHashSet<>();

    /**
     * The darks, and what else is known of them.
     *
     * @param warnings of the reading of their files
     * @param polarity if the user gave it
     * @param flats a characterization of the same detector
     */
    public record DarkInput(
            List<Ramp> darks,
            PixelMask mask,
            List<String> warnings,
            Optional<Polarity> polarity,
            Optional<Result> flats) {}

    private NoiseAnalysis(OptionValues values, Optional<Result> flats, Progress progress, Consumer<String> listener) {
        this.values = values;
        this.flats = flats;
        this.progress = progress;
        this.listener = listener;
    }

    /** Measures with the {@link NoiseOptions} among {@code values}, and tells {@code warn} each warning once it is known. */
    public static Result run(DarkInput input, OptionValues values, Progress progress, Consumer<String> warn) {
        try (Workers workers = new Workers(AnalysisOptions.threads(values), progress)) {
            return new NoiseAnalysis(values, input.flats(), progress, warn).result(input, workers);
        }
    }

    private Result result(DarkInput input, Workers workers) {
        progress.report("Checking the exposures", 0);
        input.warnings().forEach(this::warn);
        DarkChoice choice = new DarkChoice(input.darks(), values, this::warn);
        Ramp first = input.darks().get(0);
        flats.ifPresent(result -> checkSameArray(result, first));
        Grid grid = GridChoice.ofAnySize(values, first);
        Optional<Polarity> polarity = input.polarity()
                .or(() -> flats.flatMap(
                                result -> result.provenance().flats().stream().findFirst())
                        .map(Provenance.Input::polarity))
                .or(() -> DarkPolarity.of(first, choice.frames()));
        DarkSet set = choice.sound(turned(input.darks(), polarity.orElse(first.polarity())), workers, progress);
        Result result = measure(input, choice, set, grid, workers, polarity.isEmpty())
                .or(() -> measure(input, choice, reversed(set), grid, workers, false))
                .orElseThrow();
        result.warnings().forEach(this::warn);
        return result.withWarningsFirst(warnings.stream()
                .filter(warning -> !result.warnings().contains(warning))
                .toList());
    }

    private static DarkSet reversed(DarkSet set) {
        Polarity other = set.polarity() == Polarity.ASCENDING ? Polarity.DESCENDING : Polarity.ASCENDING;
        return new DarkSet(turned(set.darks(), other), set.frames(), set.times(), set.quantum(), set.references());
    }

    /** Empty if the polarity was a guess, and the dark current shows that it was wrong. */
    private Optional<Result> measure(
            DarkInput input, DarkChoice choice, DarkSet set, Grid grid, Workers workers, boolean guessed) {
        NoisePass pass = NoisePass.run(set, workers, progress);
        double error = Math.sqrt(pass.trends().rateVariance() / set.darks().size());
        return guessed
                        && set.references().exist()
                        && StatUtils.mean(pass.trends().rates()) < -SIGMAS * error
                ? Optional.empty()
                : Optional.of(fit(input, choice, set, grid, pass, workers));
    }

    private Result fit(DarkInput input, DarkChoice choice, DarkSet set, Grid grid, NoisePass pass, Workers workers) {
        progress.report("Fitting", 0);
        NoiseUnits known = NoiseUnits.of(values, flats, set.darks().get(0));
        ReadPattern whole = Ramp.shortest(set.darks()).pattern();
        PinkModel model = new PinkModel(
                pass.order(),
                set.times(),
                values.get(SimulationOptions.ROW_OVERHEAD),
                values.get(SimulationOptions.FRAME_OVERHEAD),
                StatUtils.max(whole.reads(whole.frames())) - whole.reads(1)[0] + 1);
        PixelFlags flags = new PixelFlags(pass, set, input.mask(), values.get(NoiseOptions.OUTLIER_SIGMA), workers);
        checkUsable(pass, flags, grid.region(), set);
        Optional<StripeFit> stripes = pass.spectra().map(spectra -> new StripeFit(spectra, model));
        PixelVariances variances = new PixelVariances(pass, set, flags, stripes);
        RegionTallies[] cells = new RegionTallies[grid.count()];
        workers.forEach(
                cells.length,
                (i, worker) ->
                        cells[i] = RegionTallies.of(grid.cell(i), set.geometry().width(), pass, flags, variances));
        PixelPlanes planes = PixelPlanes.of(pass, set, flags, variances, known, workers);
        OptionValues used = values.with(NoiseOptions.RESET_FRAME, choice.resetFrame())
                .with(NoiseOptions.RANGE, set.frames())
                .with(AnalysisOptions.GRID, new AnalysisOptions.GridSize(grid.columns(), grid.rows()))
                .with(AnalysisOptions.ROI, grid.region())
                .withAll(
                        NoiseOptions.GAIN,
                        known.gain().stream().map(Estimate::value).toList())
                .withAll(NoiseOptions.FRAME_TIME, known.frameTime().stream().toList());
        Result result = new Result(
                provenance(set, used),
                grid,
                Arrays.stream(cells)
                        .map(cell -> new SuperPixel(
                                cell.ordinary() > 0 ? SuperPixel.OK : "no ordinary pixels", cell.ordinary()))
                        .toList(),
                Column.sorted(new PixelColumns(pass, set, variances, List.of(cells), stripes, known).columns()),
                Optional.empty(),
                List.of(planes.section(), table(pass, set)),
                List.of());
        if (stripes.isPresent()) {
            result = ChannelSections.withStripes(result, pass, stripes.get(), model, planes, known);
        }
        if (pass.codes().isPresent()) {
            result = ChannelSections.withCodes(result, pass.codes().get(), workers);
        }
        return result.with(SimulatorSettings.of(result, set, known, used))
                .with(new FramesUsed(notes(result, set, known)))
                .withWarnings(DarkWarnings.of(result, pass, set, values.get(NoiseOptions.ALLOW_LIGHT)));
    }

    private static List<Ramp> turned(List<Ramp> darks, Polarity polarity) {
        return darks.stream()
                .map(dark -> new Ramp(
                        dark.name(),
                        dark.layout(),
                        dark.geometry(),
                        dark.pattern(),
                        dark.frameTime(),
                        polarity,
                        dark.stated(),
                        dark.pixels()))
                .toList();
    }

    private void checkSameArray(Result result, Ramp dark) {
        Geometry theirs = result.provenance().geometry();
        Geometry own = dark.geometry();
        if (theirs.width() != own.width() || theirs.height() != own.height()) {
            throw new OptionException(
                    NoiseOptions.FLATS_RESULT,
                    Text.format(
                            "Option flats-result names a result for an array of %dx%d pixels, but %s has %dx%d. Give the"
                                    + " result of this array, or its gain with --gain.",
                            theirs.width(), theirs.height(), dark.name(), own.width(), own.height()));
        }
    }

    /** Unlike a characterization, noise takes super-pixels of any size. */
    private static void checkUsable(NoisePass pass, PixelFlags flags, Region region, DarkSet set) {
        int width = set.geometry().width();
        for (int y = region.y(); y < region.yEnd(); y++) {
            for (int pixel = y * width + region.x(); pixel < y * width + region.xEnd(); pixel++) {
                if (flags.at(pixel) == 0
                        && pass.pixels().moved(pixel)
                        && pass.pixels().clean(pixel) > 1) {
                    return;
                }
            }
        }
        throw new InputException(
                "No pixel of " + set.darks().get(0).name() + " and the other darks can be used: all are"
                        + " masked, constant, or undefined or at a limit of the converter in some frame. Give raw darks, or leave"
                        + " out such frames with --range.");
    }

    private Provenance provenance(DarkSet set, OptionValues used) {
        return new Provenance(
                Version.NUMBER,
                values.get(AnalysisOptions.NAME),
                List.of(),
                set.darks().stream().map(Provenance.Input::of).toList(),
                set.geometry(),
                used.asSettings(Stream.concat(Stream.of(NoiseOptions.FLATS_RESULT), NoiseOptions.CHOICES.stream())
                        .toList()));
    }

    private static DarkTable table(NoisePass pass, DarkSet set) {
        return new DarkTable(
                set.darks().stream().map(Ramp::name).toList(),
                pass.trends().rates(),
                pass.trends().offsets(),
                IntStream.rangeClosed(0, set.steps())
                        .mapToDouble(pass.moments()::time)
                        .toArray(),
                pass.trends().meanRamp());
    }

    private static List<String> notes(Result result, DarkSet set, NoiseUnits known) {
        List<String> notes = new ArrayList<>();
        notes.add("Frames " + set.frames().first() + " to " + set.frames().last() + " were used, with values that "
                + (set.polarity() == Polarity.ASCENDING ? "rise" : "fall") + " with charge.");
        if (known.gain().isEmpty()) {
            notes.add("Option --gain or --flats-result gives the values in electrons too.");
        } else if (known.frameTime().isEmpty()) {
            notes.add("Option --frame-time gives the currents in e/s too.");
        }
        if (result.find(NoiseQuantities.TELEGRAPH_PIXELS).isEmpty()) {
            notes.add("Telegraph pixels take " + NoisePass.TELEGRAPH_FRAMES
                    + " frames to tell. Here they count as noisy.");
        } else if (set.darks().size() * set.steps() < AMPLE_STEPS) {
            notes.add("With so few frames in all, a tenth or more of the telegraph pixels may go unflagged.");
        }
        if (result.find(NoiseQuantities.CODE_WIDTHS).isEmpty()) {
            notes.add("Code widths are not measured: "
                    + (set.holdsCodes()
                            ? "the darks fill too few codes."
                            : "the values are not single reads of a 16-bit converter."));
        }
        return notes;
    }

    private void warn(String warning) {
        if (warnings.add(warning)) {
            listener.accept(warning);
        }
    }
}
