package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Version;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.FitOutcome;
import org.flatcorr.fit.exposures.FaultWarnings;
import org.flatcorr.fit.exposures.Screening;
import org.flatcorr.fit.mechanism.SlopeFit;
import org.flatcorr.fit.paper.PaperFit;
import org.flatcorr.fit.ramp.RampFit;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.paper.PaperPlan;
import org.flatcorr.measure.pedestal.PedestalMeter;
import org.flatcorr.measure.survey.InputChecks;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.survey.RampSample;
import org.flatcorr.measure.survey.mend.Mending;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Fit;
import org.flatcorr.result.FramesUsed;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.section.MechanismSlopes;

/** The main job: flat and dark ramps in, a {@link Result} out. */
public final class Characterization {
    private final Exposures exposures;
    private final OptionValues values;
    private final boolean visible;
    private final Progress progress;
    private final Consumer<String> listener;
    private final Map<Recipe, Measured> earlier;
    private final Set<String> warnings = new LinkedHashSet<>();

    /** What the checks have to say of the frames. */
    private final List<String> notes = new ArrayList<>();

    /** What decides the statistics of given exposures: which pass it is, every setting but the model, and what that asks for. */
    private record Recipe(String stage, List<Setting> settings, Optional<PaperPlan> paper) {}

    private Characterization(
            Exposures exposures,
            OptionValues values,
            boolean visible,
            Progress progress,
            Consumer<String> listener,
            Map<Recipe, Measured> earlier) {
        this.earlier = earlier;
        this.exposures = exposures;
        this.values = values;
        this.visible = visible;
        this.progress = progress;
        this.listener = listener;
    }

    /** Characterizes a detector with the {@link AnalysisOptions} among {@code values}. */
    public static Result run(Exposures exposures, OptionValues values, Progress progress) {
        return run(exposures, values, progress, warning -> {});
    }

    /** The same, telling {@code warn} each of the result's warnings as soon as it is known. */
    public static Result run(Exposures exposures, OptionValues values, Progress progress, Consumer<String> warn) {
        return new Characterization(exposures, values, false, progress, warn, new HashMap<>()).result();
    }

    /**
     * The whole-ramp fit of flats in visible light. Their pairs of electrons pass for a lower gain and more IPC, so the
     * result is that of an apparent detector. It has one more quantity, the tilt. See docs/diffusion.md.
     */
    public static Result ofVisibleLight(
            Exposures exposures, OptionValues values, Progress progress, Consumer<String> warn) {
        return new Characterization(
                        exposures, values.with(AnalysisOptions.FIT, Fit.RAMP), true, progress, warn, new HashMap<>())
                .result();
    }

    /** Characterizes a detector in several ways. Those that differ only in their model share one measurement. */
    public static List<Result> runEach(Exposures exposures, List<OptionValues> ways, Progress progress) {
        Map<Recipe, Measured> earlier = new HashMap<>();
        return ways.stream()
                .map(values ->
                        new Characterization(exposures, values, false, progress, warning -> {}, earlier).result())
                .toList();
    }

    private Result result() {
        Mending input;
        OptionValues settled;
        Result flats;
        try (Workers workers = new Workers(AnalysisOptions.threads(values), progress)) {
            input = checked(workers);
            settled = values.with(AnalysisOptions.RESET_FRAME, input.resetFrame());
            flats = PedestalMeter.addTo(characterize(input, settled, workers), input, workers);
        }
        Result result = HotPixelIpc.measure(
                flats.withWarnings(Plausibility.warnings(
                        flats, input.checks().brightest().sample().isInteger())),
                input,
                settled,
                progress);
        result.warnings().forEach(this::warn);
        return result;
    }

    /** Checks the options and the exposures, on a small sample of their pixels, and sets aside what is not sound. */
    private Mending checked(Workers workers) {
        progress.report("Checking the exposures", 0);
        exposures.warnings().forEach(this::warn);
        InputChecks.checkAlike(exposures);
        AnalysisOptions.warnings(values).forEach(this::warn);
        Region region = GridChoice.of(values, exposures.flats().get(0)).region();
        List<LightCurve> curves =
                lightCurves(region.intersect(exposures.geometry().active()), workers);
        int flats = exposures.flats().size();
        return Mending.of(
                exposures,
                curves.subList(0, flats),
                curves.subList(flats, curves.size()),
                AnalysisOptions.frameNeeds(values),
                new Notices(this::warn, notes::add));
    }

    private Result characterize(Mending input, OptionValues settled, Workers workers) {
        HotPixelIpc.frames(input, settled);
        Geometry geometry = exposures.geometry();
        Grid grid = GridChoice.of(values, exposures.flats().get(0));
        Tiling tiling = Tiling.of(grid, geometry);
        RampFit.Choices choices = AnalysisOptions.rampChoices(values, grid, tiling, geometry);
        TileSelection.Layout layout = GridChoice.layout(values, grid, tiling, geometry);
        Plan plan = new Plan(settled, input, FlatSorting.together(input.sound().flats()), visible, this::warn);
        Measured measured = measureOnce("Measuring", plan, tiling, layout, workers);
        Optional<Screening> ofAll = measured.screening();
        if (ofAll.isPresent() && !ofAll.get().faults().isEmpty()) {
            boolean keep = values.get(AnalysisOptions.KEEP_FLATS);
            ofAll.get().faults().forEach(fault -> warn(FaultWarnings.of(ofAll.get(), fault, keep)));
            if (!keep) {
                plan = new Plan(settled, input, FlatSorting.of(ofAll.get()), visible, this::warn);
                measured = measureOnce("Measuring again, since the flats disagree", plan, tiling, layout, workers);
            }
        }
        measured.warnings().forEach(this::warn);
        progress.report("Fitting", 0);
        Result result = fit(plan, choices, grid, layout, measured, workers)
                .with(new FramesUsed(
                        Stream.concat(plan.notes.stream(), notes.stream()).toList()));
        return ofAll.isPresent() ? result.with(ExposureRows.of(input.all(), ofAll.get(), plan)) : result;
    }

    private Measured measureOnce(String stage, Plan plan, Tiling tiling, TileSelection.Layout layout, Workers workers) {
        return earlier.computeIfAbsent(
                new Recipe(
                        stage,
                        values.withAll(AnalysisOptions.MODEL, List.of()).asSettings(AnalysisOptions.ALL),
                        plan.paperPlan()),
                key -> new Measurement(plan, values, tiling, workers, progress).take(stage, layout));
    }

    private List<LightCurve> lightCurves(Region region, Workers workers) {
        List<Ramp> ramps = Stream.concat(exposures.flats().stream(), exposures.darks().stream())
                .toList();
        LightCurve[] curves = new LightCurve[ramps.size()];
        workers.forEach(
                curves.length,
                (i, worker) -> curves[i] = new LightCurve(RampSample.of(ramps.get(i), region, progress)));
        return List.of(curves);
    }

    private Result fit(
            Plan plan,
            RampFit.Choices choices,
            Grid grid,
            TileSelection.Layout layout,
            Measured measured,
            Workers workers) {
        OptionValues used = plan.asUsed()
                .with(AnalysisOptions.GRID, new AnalysisOptions.GridSize(grid.columns(), grid.rows()))
                .with(AnalysisOptions.ROI, grid.region());
        FitOutcome fit;
        if (plan.ramp.isPresent()) {
            fit = RampFit.run(
                    measured.ramp().orElseThrow(), measured.screening().orElseThrow(), choices, layout, workers);
            used = used.withAll(
                    AnalysisOptions.NLPOLY,
                    fit.curveOrder().stream()
                            .mapToObj(order -> new AnalysisOptions.NlPoly(order, Optional.empty()))
                            .toList());
        } else {
            fit = PaperFit.run(measured.paper(), plan.paper.orElseThrow(), plan.flats.size(), layout, workers);
        }
        TileSelection selection = fit.selection();
        Optional<SlopeFit.Findings> tests = plan.tests.map(settings -> SlopeFit.run(measured.paper(), settings, fit));
        List<Column> columns = new ArrayList<>(fit.columns());
        fit.warnings().forEach(this::warn);
        tests.ifPresent(findings -> {
            columns.addAll(findings.columns());
            findings.warnings().forEach(this::warn);
        });
        List<SuperPixel> superPixels = IntStream.range(0, grid.count())
                .mapToObj(i -> new SuperPixel(
                        selection.rejection(i).map(Rejection::reason).orElse(SuperPixel.OK), selection.usablePixels(i)))
                .toList();
        long rejected =
                superPixels.stream().filter(superPixel -> !superPixel.isGood()).count();
        if (rejected > values.all(AnalysisOptions.DROP).stream().distinct().count()) {
            warn(rejected + " of " + grid.count() + " super-pixels have no values (" + selection.tally() + ").");
        }
        Optional<MechanismSlopes> outcome = tests.map(SlopeFit.Findings::outcome);
        return new Result(
                provenance(plan.input.all(), used),
                grid,
                superPixels,
                inFileOrientation(columns),
                fit.verdict().or(() -> outcome.map(MechanismSlopes::verdict)),
                Stream.of(fit.sections().stream(), outcome.stream(), measured.sections().stream())
                        .<Section>flatMap(some -> some)
                        .toList(),
                List.copyOf(warnings));
    }

    /** The measurement has x along the fast axis, which is y in some instruments' files. */
    private List<Column> inFileOrientation(List<Column> columns) {
        boolean transposed = exposures.geometry().fastAxis() == Geometry.Axis.Y;
        return Column.sorted(
                transposed ? columns.stream().map(Column::transposed).toList() : columns);
    }

    private Provenance provenance(Exposures all, OptionValues used) {
        return new Provenance(
                Version.NUMBER,
                values.get(AnalysisOptions.NAME),
                all.flats().stream().map(Provenance.Input::of).toList(),
                all.darks().stream().map(Provenance.Input::of).toList(),
                exposures.geometry(),
                used.asSettings(AnalysisOptions.ALL));
    }

    private void warn(String warning) {
        if (warnings.add(warning)) {
            listener.accept(warning);
        }
    }
}
