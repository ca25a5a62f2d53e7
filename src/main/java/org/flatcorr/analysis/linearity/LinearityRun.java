package org.flatcorr.analysis.linearity;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.GridChoice;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.base.Version;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.linearity.CurveModel;
import org.flatcorr.fit.linearity.SharedFit;
import org.flatcorr.measure.linearity.ChosenFrames;
import org.flatcorr.measure.linearity.LinearityPlan;
import org.flatcorr.measure.linearity.PixelSample;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.survey.mend.CheckedRamp;
import org.flatcorr.measure.survey.mend.SingleRamps;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.FramesUsed;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.LinearityQuantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.linearity.LinearityResiduals;
import org.flatcorr.result.section.linearity.PixelLinearity;
import org.flatcorr.stats.Estimate;

/** Flats and darks in, a correction and a saturation level for each pixel out. See docs/linearity.md. */
public final class LinearityRun {
    /** The non-linearity is quoted at about this share of the median pixel's range, which nearly all pixels reach. */
    private static final double QUOTED = 0.8;

    /** Lamp levels disagree if they do so by this many standard deviations, and by {@link #MATTERS}. */
    private static final double SIGMAS = 4;

    /** In %: the straightness that a correction is expected to give. */
    private static final double MATTERS = 0.1;

    /** A smaller share of fitted pixels, in %, draws a warning. Science-grade arrays have under 5% of bad ones. */
    private static final double MOST_FITTED = 90;

    /**
     * A flat must rise by this many times the read noise. Each pixel's steps are divided by its own rate, whose noise bends the
     * curve of fainter flats by up to tens of per cent.
     */
    private static final double ABOVE_NOISE = 25;

    private final Exposures exposures;
    private final OptionValues values;
    private final Progress progress;
    private final Consumer<String> listener;
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Set<String> notes = new LinkedHashSet<>();

    private LinearityRun(Exposures exposures, OptionValues values, Progress progress, Consumer<String> listener) {
        this.exposures = exposures;
        this.values = values;
        this.progress = progress;
        this.listener = listener;
    }

    /** Measures with the {@link LinearityOptions} among {@code values}, and tells {@code warn} each warning at once. */
    public static Result run(Exposures exposures, OptionValues values, Progress progress, Consumer<String> warn) {
        try (Workers workers = new Workers(AnalysisOptions.threads(values), progress)) {
            return new LinearityRun(exposures, values, progress, warn).result(workers);
        }
    }

    private Result result(Workers workers) {
        exposures.warnings().forEach(this::warn);
        Grid grid = GridChoice.ofAnySize(values, exposures.flats().get(0));
        Region region = grid.region().intersect(exposures.geometry().active());
        Notices notices = new Notices(this::warn, notes::add);
        OptionalDouble reset = values.find(LinearityOptions.RESET_FRAME)
                .map(OptionalDouble::of)
                .orElse(OptionalDouble.empty());
        SingleRamps ramps = SingleRamps.of(exposures, region, reset, notices, workers, progress);
        Provenance provenance = provenance(ramps, grid);
        LinearityPlan plan = LinearityPlanner.plan(ramps, region, exposures.mask(), values, notices);
        checkDistinct(plan, provenance);

        SharedFit shared = fit(plan, workers);
        List<ChosenFrames> clear = aboveNoise(plan.flats(), shared.readNoise());
        if (clear.size() < plan.flats().size()) {
            plan = plan.withFlats(clear);
            shared = fit(plan, workers);
        }
        LinearityResiduals residuals = shared.residuals();
        Optional<Estimate> drift = residuals.levels().size() < 2
                ? Optional.empty()
                : Optional.of(shared.drift().times(100 * longest(plan)));
        checkFlats(plan, shared.unused());
        drift.ifPresent(found -> checkLevels(residuals, found));

        CurveModel model = shared.model();
        PixelLinearity linearity = PixelPass.run(plan, model, grid.region(), workers, progress);
        double quoted = BigDecimal.valueOf(QUOTED * shared.typicalTop())
                .round(new MathContext(2))
                .doubleValue();
        PixelMeans means = new PixelMeans(linearity, grid, quoted, workers);
        if (!(means.mean(LinearityQuantities.FITTED) > 0)) {
            throw noSteps(plan);
        }
        checkPixels(means);

        // The loss is 1 − measured/linear, so a share of the linear signal moves it by that share of the rest.
        double rest = 100 - means.mean(LinearityQuantities.NONLINEARITY);
        List<Column> columns = new ArrayList<>();
        columns.add(means.column(LinearityQuantities.NONLINEARITY, rest * shared.error(quoted)));
        columns.add(plain(LinearityQuantities.QUOTED_SIGNAL, quoted));
        columns.add(plain(LinearityQuantities.SCATTER, rest * model.scatter(quoted)));
        columns.add(plain(LinearityQuantities.BEFORE, pooled(residuals, LinearityResiduals.LevelSteps::rmsBefore)));
        columns.add(plain(LinearityQuantities.AFTER, pooled(residuals, LinearityResiduals.LevelSteps::rmsAfter)));
        drift.ifPresent(found -> columns.add(Column.withoutMap(LinearityQuantities.DRIFT, found)));
        Stream.of(
                        LinearityQuantities.SATURATION,
                        LinearityQuantities.RANGE,
                        LinearityQuantities.PIXEL_ERROR,
                        LinearityQuantities.FITTED,
                        LinearityQuantities.SATURATED)
                .filter(quantity -> !Double.isNaN(means.mean(quantity)))
                .forEach(quantity -> columns.add(means.column(quantity, Double.NaN)));
        return new Result(
                provenance,
                grid,
                means.superPixels(),
                Column.sorted(columns),
                Optional.empty(),
                List.of(linearity, residuals, new FramesUsed(List.copyOf(notes))),
                List.copyOf(warnings));
    }

    private SharedFit fit(LinearityPlan plan, Workers workers) {
        return SharedFit.of(PixelSample.of(plan, workers, progress), workers, progress)
                .orElseThrow(() -> noSteps(plan));
    }

    private static InputException noSteps(LinearityPlan plan) {
        return new InputException("No pixel of " + names(plan.flats())
                + " has three sound steps before it saturates. Take flats with less light or more frames, and check"
                + " --range, --roi and --bad-pixels.");
    }

    /** The flats that rise far enough. It warns of the others, and refuses if they are all. */
    private List<ChosenFrames> aboveNoise(List<ChosenFrames> flats, double readNoise) {
        double least = ABOVE_NOISE * readNoise;
        List<ChosenFrames> faint =
                flats.stream().filter(flat -> flat.rise() < least).toList();
        if (faint.isEmpty()) {
            return flats;
        }
        String text = Text.format(
                "The signal is too faint to show a curve in %s: it rises by %.0f DN, which is under %.0f times the noise of"
                        + " a read. Take flats with more light or more frames, and check --range.",
                names(faint), faint.get(0).rise(), ABOVE_NOISE);
        if (faint.size() == flats.size()) {
            throw new InputException(text);
        }
        warn(text + " The other flats are used.");
        return flats.stream().filter(flat -> flat.rise() >= least).toList();
    }

    private static String names(List<ChosenFrames> flats) {
        return LinearityPlanner.names(flats.stream().map(ChosenFrames::ramp).toList());
    }

    private static Column plain(Quantity quantity, double value) {
        return Column.withoutMap(quantity, new Estimate(value, Double.NaN));
    }

    /** The rms over the bins of all levels, each weighted by its precision. */
    private static double pooled(LinearityResiduals residuals, ToDoubleFunction<LinearityResiduals.LevelSteps> rms) {
        double sum = 0;
        double weights = 0;
        for (LinearityResiduals.LevelSteps level : residuals.levels()) {
            double weight = level.signal().length / Math.pow(level.rmsNoise(), 2);
            sum += weight * Math.pow(rms.applyAsDouble(level), 2);
            weights += weight;
        }
        return Math.sqrt(sum / weights);
    }

    /** The time from the reset to the last frame of the longest flat. */
    private static double longest(LinearityPlan plan) {
        return plan.flats().stream()
                .mapToDouble(flat -> flat.times().time(flat.frames().length - 1))
                .max()
                .orElseThrow();
    }

    /** A flat that is given twice would pass its noise off as the pixels' own curves. */
    private void checkDistinct(LinearityPlan plan, Provenance provenance) {
        Set<String> used = plan.flats().stream().map(flat -> flat.ramp().name()).collect(Collectors.toSet());
        Map<String, String> seen = new HashMap<>();
        for (Provenance.Input flat : provenance.flats()) {
            String twin = used.contains(flat.name()) ? seen.putIfAbsent(flat.identity(), flat.name()) : null;
            if (twin != null) {
                warn(flat.name() + " has the same values as " + twin
                        + ", and seems to be a copy. The noise that they share"
                        + " passes for differences between pixels. Give each exposure once.");
                return;
            }
        }
    }

    private void checkFlats(LinearityPlan plan, int[] unused) {
        if (unused.length > 0) {
            warn("The pixels saturate within the first steps of "
                    + names(IntStream.of(unused).mapToObj(plan.flats()::get).toList())
                    + ", which says nothing of the curve. Take flats with less light.");
        }
        if (plan.flats().size() - unused.length == 1) {
            warn("Only one flat gives the curve, so any flicker of its lamp or bias passes for non-linearity, and the"
                    + " errors may be too small. Give more --flats.");
        }
    }

    private void checkLevels(LinearityResiduals residuals, Estimate drift) {
        String causes =
                " The correction is a compromise. Look for a lamp that drifts or warms up, charge trapping, or a"
                        + " drifting bias.";
        if (Math.abs(drift.pull(0)) > SIGMAS && Math.abs(drift.value()) > MATTERS) {
            warn("The lamp levels disagree about the curve, as if the light changed by " + drift
                    + "% during the longest flat." + causes);
            return;
        }
        for (LinearityResiduals.LevelSteps level : residuals.levels()) {
            int bins = level.signal().length;
            double chiSquared = bins * Math.pow(level.rmsAfter() / level.rmsNoise(), 2);
            // The root of χ² scatters by 1/√2 about that of its degrees of freedom.
            if (level.rmsAfter() > MATTERS && Math.sqrt(chiSquared) > Math.sqrt(bins) + SIGMAS / Math.sqrt(2)) {
                warn(Text.format(
                                "The lamp levels disagree about the curve: the corrected steps at %.0f DN per frame still"
                                        + " scatter by %.2f%%, where noise would give %.2f%%.",
                                level.rate(), level.rmsAfter(), level.rmsNoise())
                        + causes);
                return;
            }
        }
    }

    private void checkPixels(PixelMeans means) {
        double fitted = means.mean(LinearityQuantities.FITTED);
        double saturated = means.mean(LinearityQuantities.SATURATED);
        if (fitted < MOST_FITTED) {
            warn(Text.format(
                    "Only %.0f%% of the pixels have a curve of their own. The others are dead, unlit, undefined, or full"
                            + " too soon, as the plane FLAGS says. If only a part is lit, give --roi.",
                    fitted));
        }
        if (saturated < fitted / 2) {
            notes.add("Most pixels never saturate in these flats. They are flagged, and have no saturation level. Their"
                    + " correction holds up to the highest signal that they reached.");
        }
    }

    private Provenance provenance(SingleRamps ramps, Grid grid) {
        OptionValues used = values.with(LinearityOptions.RESET_FRAME, ramps.resetFrame())
                .with(AnalysisOptions.GRID, new AnalysisOptions.GridSize(grid.columns(), grid.rows()))
                .with(AnalysisOptions.ROI, grid.region());
        return new Provenance(
                Version.NUMBER,
                values.get(AnalysisOptions.NAME),
                inputs(ramps.flats()),
                inputs(ramps.darks()),
                exposures.geometry(),
                used.asSettings(LinearityOptions.ALL));
    }

    private static List<Provenance.Input> inputs(List<CheckedRamp> ramps) {
        return ramps.stream().map(CheckedRamp::ramp).map(Provenance.Input::of).toList();
    }

    private void warn(String warning) {
        if (warnings.add(warning)) {
            listener.accept(warning);
        }
    }
}
