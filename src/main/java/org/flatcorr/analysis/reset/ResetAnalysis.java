package org.flatcorr.analysis.reset;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.GridChoice;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.base.Version;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.reset.ShareFit;
import org.flatcorr.fit.reset.SignalLine;
import org.flatcorr.measure.reset.ResetLattice;
import org.flatcorr.measure.reset.SiteBlocks;
import org.flatcorr.measure.reset.UnusablePixels;
import org.flatcorr.measure.survey.InputChecks;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.model.Detector;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.quantity.ResetQuantities;
import org.flatcorr.result.section.reset.ResetChannels;
import org.flatcorr.result.section.reset.ResetExposures;
import org.flatcorr.result.section.reset.ShareSet;
import org.flatcorr.result.section.reset.SharesByLevel;
import org.flatcorr.stats.Estimate;

/** IPC from exposures in which a grid of single pixels was reset to another voltage. See docs/single-pixel-reset.md. */
public final class ResetAnalysis {
    /** The options that say how to measure. */
    public static final List<Option<?>> OPTIONS =
            List.of(AnalysisOptions.NAME, AnalysisOptions.GRID, AnalysisOptions.ROI);

    /** No known array couples more than this to a neighbour, in %. */
    private static final double STRONGEST = 10;

    /** An IPC this many standard deviations below zero is no noise. */
    private static final double NEGATIVE_SIGMA = 5;

    /** How far an HxRG's response falls short, per DN: 0.58 ppm/e at 2.06 e/DN (Hirata &amp; Choi 2020). */
    private static final double TYPICAL_BEND = 1.2e-6;

    /** Noise alone makes outliers of far fewer sites than this share. */
    private static final double MANY_OUTLIERS = 0.01;

    /**
     * What is known of the detector beyond the exposures.
     *
     * @param polarityKnown whether the exposures' polarity is more than a default
     * @param geometry the border, the channels and the fast axis, which hold in place of the exposures' own
     */
    public record ResetContext(Optional<FlatsReference> flats, boolean polarityKnown, Geometry geometry) {}

    private final Exposures exposures;
    private final ResetContext context;
    private final List<String> warnings;
    private final List<String> notes = new ArrayList<>();
    private final List<String> faults = new ArrayList<>();
    private final Notices notices;

    private ResetAnalysis(Exposures exposures, ResetContext context) {
        this.exposures = exposures;
        this.context = context;
        warnings = new ArrayList<>(exposures.warnings());
        notices = new Notices(warnings::add, notes::add);
    }

    /** Measures the exposures that stand in place of the flats. One that cannot be used is left out with a warning. */
    public static Result run(Exposures exposures, ResetContext context, OptionValues values, Progress progress) {
        if (exposures.flats().isEmpty()) {
            throw new InputException("There is no exposure. Give at least one with a single-pixel reset.");
        }
        InputChecks.checkAlike(exposures);
        context.flats().ifPresent(flats -> flats.checkFits(exposures.flats().get(0)));
        try (Workers workers = new Workers(AnalysisOptions.threads(values), progress)) {
            return new ResetAnalysis(exposures, context).analyse(values, workers, progress);
        }
    }

    private Result analyse(OptionValues values, Workers workers, Progress progress) {
        Geometry geometry = context.geometry;
        Grid grid = GridChoice.of(values, exposures.flats().get(0));
        Region region = grid.region().intersect(geometry.active());
        if (region.area() == 0) {
            throw new InputException(
                    "The region to analyse has only the flats' reference pixels. Check roi and border.");
        }
        List<FoundGrids.Gridded> found =
                oriented(requireSome(FoundGrids.of(exposures.flats(), region, faults, workers, progress)));
        SiteBlocks blocks = new SiteBlocks(
                grid, geometry, largest(found, ResetLattice::periodX), largest(found, ResetLattice::periodY));
        List<Ramp> darks = unlitDarks(region);
        ResetPass pass = new ResetPass(
                blocks, unusable(blocks, darks, found, workers), context.flats(), workers, notices, faults);
        pass.run(found, progress);
        List<FoundGrids.Gridded> used =
                requireSome(found.stream().filter(pass::used).toList());
        faults.forEach(fault -> warnings.add("Left out: " + fault));

        Provenance provenance = new Provenance(
                Version.NUMBER,
                values.get(AnalysisOptions.NAME),
                used.stream().map(one -> Provenance.Input.of(one.ramp())).toList(),
                darks.stream().map(Provenance.Input::of).toList(),
                geometry,
                values.with(AnalysisOptions.GRID, new AnalysisOptions.GridSize(grid.columns(), grid.rows()))
                        .asSettings(OPTIONS));
        ShareFit fit = new ShareFit(pass.pooled());
        Result result = new Result(
                        provenance, grid, pass.superPixels(), List.of(), Optional.empty(), List.of(), List.of())
                .withColumns(shares(fit, ResetPass.signal(pass.rows(used)), used));
        result = withLevels(withChannels(result, fit), pass.levels());
        checkPlausible(result);
        if (context.flats().isPresent()) {
            context.flats().get().checkRange(FoundGrids.steps(used), notices);
            result = context.flats().get().compare(result, notices);
        } else {
            tellOfNonLinearity(result);
        }
        if (darks.isEmpty()) {
            tellOfHotPixels(pass.rows(used));
        }
        if (geometry.channels() == 1) {
            boolean rows = geometry.fastAxis() == Geometry.Axis.X;
            notes.add("The array is taken to have one channel, read along " + (rows ? "x" : "y")
                    + ", so the trailing is that along " + (rows ? "y" : "x")
                    + ". If it is read otherwise, give --fast-axis and --channels.");
        }
        return result.with(new ResetExposures(pass.rows(used), List.copyOf(notes)))
                .withWarnings(warnings);
    }

    /** The response is not known, so a typical one gives the size of its bias. It is a warning where that exceeds the error. */
    private void tellOfNonLinearity(Result result) {
        Estimate alpha = result.estimate(ResetQuantities.ALPHA);
        double step = Math.abs(result.estimate(ResetQuantities.SIGNAL).value());
        double bias = TYPICAL_BEND * step;
        boolean levels = result.find(ResetQuantities.ALPHA_SLOPE).isPresent();
        if (!levels && bias * Math.abs(alpha.value()) < alpha.error()) {
            notices.note("The signals were not linearized, which at this step matters less than the noise.");
            return;
        }
        notices.warn(Text.format(
                "The signals were not linearized, and the errors leave that out. At a step of %.0f DN, a typical"
                        + " response of %.1f ppm/DN moves every coupling by %.1f%% of itself.%s Give --flats-result to correct that.",
                step,
                TYPICAL_BEND / Detector.PPM,
                bias / Detector.PERCENT,
                levels
                        ? Text.format(
                                " It adds %.3f ppm/DN to spr_alpha_slope, and little to spr_alpha_zero.",
                                alpha.value() * Detector.PERCENT * TYPICAL_BEND / Detector.PPM)
                        : ""));
    }

    /** A hot pixel is left out of a site's background, but what IPC carries to its neighbours is too small to be seen. */
    private void tellOfHotPixels(List<ResetExposures.GridRow> rows) {
        long outliers = rows.stream().mapToLong(row -> row.sites().outliers()).sum();
        long found = rows.stream().mapToLong(row -> row.sites().found()).sum();
        if (outliers > MANY_OUTLIERS * found) {
            notices.note(Text.format(
                    "%.0f%% of the reset pixels were outliers. If hot pixels are the cause, those nearby lower each"
                            + " share a little, which the errors leave out. Give --darks to mask them.",
                    100.0 * outliers / found));
        }
    }

    private List<FoundGrids.Gridded> requireSome(List<FoundGrids.Gridded> left) {
        if (left.isEmpty()) {
            throw new InputException(
                    (faults.size() > 1 ? "None of the " + faults.size() + " exposures can be used. " : "")
                            + faults.get(faults.size() - 1));
        }
        return left;
    }

    /** Without light nothing shows which way charge moves the values. The couplings do not depend on it. */
    private List<FoundGrids.Gridded> oriented(List<FoundGrids.Gridded> found) {
        if (context.polarityKnown) {
            return found;
        }
        if (FoundGrids.byLevel(found).size() > 1 || context.flats().isPresent()) {
            notes.add("The largest step is taken to add charge. If it does not, give --polarity.");
        }
        return FoundGrids.withLargestStepRising(found);
    }

    private static int largest(List<FoundGrids.Gridded> found, ToIntFunction<ResetLattice> period) {
        return found.stream()
                .map(FoundGrids.Gridded::lattice)
                .mapToInt(period)
                .max()
                .orElseThrow();
    }

    private List<Ramp> unlitDarks(Region region) {
        List<Ramp> unlit = new ArrayList<>();
        for (Ramp dark : exposures.darks()) {
            UnusablePixels.light(dark, region)
                    .ifPresentOrElse(
                            rate -> warnings.add(Text.format(
                                    "The dark %s has light in it, %.0f DN a frame, and was left out. Take it out of --darks.",
                                    dark.name(), rate)),
                            () -> unlit.add(dark));
        }
        return unlit;
    }

    /** A dark current is harmless if it adds less than the noise between the two frames of every exposure. */
    private UnusablePixels unusable(
            SiteBlocks blocks, List<Ramp> darks, List<FoundGrids.Gridded> found, Workers workers) {
        double harmless = found.stream()
                .mapToDouble(one -> one.lattice().noise()
                        / UnusablePixels.duration(one.ramp(), one.lattice().frames()))
                .min()
                .orElseThrow();
        UnusablePixels unusable = UnusablePixels.find(blocks, exposures.mask(), darks, harmless, workers);
        if (unusable.count() > 0) {
            notes.add(Text.format(
                    "%.2g%% of the pixels were masked beforehand.",
                    100.0 * unusable.count() / blocks.region().area()));
        }
        return unusable;
    }

    private List<Column> shares(ShareFit fit, double signal, List<FoundGrids.Gridded> used) {
        List<Quantity> quantities = new ArrayList<>(ResetQuantities.SHARES);
        if (used.stream().allMatch(one -> one.lattice().reach() > 1)) {
            quantities.addAll(ResetQuantities.FAR_SHARES);
        }
        List<Column> columns = new ArrayList<>();
        for (Quantity quantity : quantities) {
            Column column = fit.column(quantity);
            columns.add(context.flats()
                    .map(flats -> flats.withResponseError(column, signal))
                    .orElse(column));
        }
        columns.add(Column.withoutMap(ResetQuantities.SIGNAL, new Estimate(signal, Double.NaN)));
        return columns;
    }

    private static Result withChannels(Result result, ShareFit fit) {
        Optional<Estimate> asymmetry = fit.channelAsymmetry();
        if (asymmetry.isEmpty()) {
            return result;
        }
        return result.withColumns(List.of(Column.withoutMap(ResetQuantities.CHANNEL_ASYMMETRY, asymmetry.get())))
                .with(new ResetChannels(
                        ShareSet.of(quantity -> fit.inChannels(quantity, channel -> channel % 2 == 0)),
                        ShareSet.of(quantity -> fit.inChannels(quantity, channel -> channel % 2 == 1)),
                        IntStream.range(0, result.provenance().geometry().channels())
                                .mapToObj(own -> fit.inChannels(ResetQuantities.FAST_ODD, channel -> channel == own))
                                .toList()));
    }

    private Result withLevels(Result result, List<SharesByLevel.StepLevel> levels) {
        if (levels.size() < 2) {
            return result;
        }
        double[] signals =
                levels.stream().mapToDouble(SharesByLevel.StepLevel::signal).toArray();
        Function<Quantity, SignalLine> line = quantity -> SignalLine.through(
                signals,
                levels.stream().map(level -> level.shares().get(quantity)).toList());
        SignalLine alpha = line.apply(ResetQuantities.ALPHA);
        SignalLine trailing = line.apply(ResetQuantities.TRAILING);
        if (alpha.isBent() || trailing.isBent()) {
            notes.add(
                    "The "
                            + (!trailing.isBent()
                                    ? "IPC is"
                                    : alpha.isBent() ? "IPC and the trailing are" : "trailing is")
                            + " not straight against the step, so the line's errors were widened to the scatter. Quote the levels' own values.");
        }
        return result.withColumns(List.of(
                        Column.withoutMap(ResetQuantities.ALPHA_ZERO, alpha.atZero()),
                        slope(ResetQuantities.ALPHA_SLOPE, alpha, result, ResetQuantities.ALPHA),
                        slope(ResetQuantities.TRAILING_SLOPE, trailing, result, ResetQuantities.TRAILING)))
                .with(new SharesByLevel(
                        levels,
                        ShareSet.of(quantity -> line.apply(quantity).atZero()),
                        ShareSet.of(quantity -> line.apply(quantity).slope())));
    }

    private Column slope(Quantity quantity, SignalLine line, Result result, Quantity of) {
        double coupling = result.estimate(of).value();
        double signal = result.estimate(ResetQuantities.SIGNAL).value();
        double systematic =
                context.flats().map(flats -> flats.slopeError(coupling, signal)).orElse(Double.NaN);
        return Column.withoutMap(quantity, line.slope().withSystematic(systematic));
    }

    private void checkPlausible(Result result) {
        Estimate alpha = result.estimate(ResetQuantities.ALPHA);
        if (alpha.value() > STRONGEST || alpha.pull(0) < -NEGATIVE_SIGMA) {
            warnings.add(
                    "An IPC of " + alpha + "% is not that of a raw exposure. The reset pixels may be saturated, their"
                            + " values may wrap around 16 bits, or the files may have been corrected for IPC.");
        }
    }
}
