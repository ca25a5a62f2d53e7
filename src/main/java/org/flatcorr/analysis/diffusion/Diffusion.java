package org.flatcorr.analysis.diffusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.Characterization;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.fit.diffusion.EllipseFit;
import org.flatcorr.fit.diffusion.NoiseState;
import org.flatcorr.measure.tile.MaskOptions;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Column;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.FramesUsed;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.Wording;
import org.flatcorr.result.quantity.DiffusionQuantities;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.section.BiasSummary;
import org.flatcorr.result.section.Consistency;
import org.flatcorr.result.section.ExposureTable;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.MaskImage;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.result.section.diagnostics.DataAndModel;
import org.flatcorr.result.section.diffusion.HeldInfrared;
import org.flatcorr.result.section.diffusion.PairFit;
import org.flatcorr.stats.Estimate;

/**
 * Visible flats and an infrared result in, the quantum yield and the charge diffusion out. See docs/diffusion.md.
 *
 * <ol>
 *   <li>{@link Characterization} fits the visible flats as it does any, and finds an apparent gain and IPC;
 *   <li>{@link SuperPixelMatch} sets their shot noise against the infrared one, at equal signal;
 *   <li>{@link PairMaps} turns the excess into the pair kernel, with the errors of both fits;
 *   <li>{@link DiffusionColumns} fits ω and the ellipse to that.
 * </ol>
 */
public final class Diffusion {
    /** The options of a characterization that bear on visible flats. */
    public static final List<Option<?>> OPTIONS = List.of(
            AnalysisOptions.NAME,
            AnalysisOptions.RANGE,
            AnalysisOptions.KEEP_FLATS,
            Option.of(
                    AnalysisOptions.GRID.name(),
                    AnalysisOptions.GRID.syntax(),
                    "Number of super-pixels along x and y. Default: the infrared result's, unless a region is given."),
            Option.of(
                    AnalysisOptions.ROI.name(),
                    AnalysisOptions.ROI.syntax(),
                    "The region to analyse, in pixels from 0. Default: the infrared result's."),
            AnalysisOptions.DROP,
            AnalysisOptions.RESET_FRAME,
            MaskOptions.SPREAD,
            MaskOptions.MIN_USABLE,
            MaskOptions.JUMP_SIGMA,
            AnalysisOptions.NO_REFERENCE);

    /** The status of a super-pixel on which the infrared result has no values. */
    private static final String NO_INFRARED = "no infrared values";

    /** The sections of the visible flats' fit that do not depend on what an electron is. */
    private static final List<SectionKind<?>> KEPT = List.of(
            FramesUsed.KIND,
            Goodness.KIND,
            Consistency.KIND,
            DataAndModel.KIND,
            ExposureTable.KIND,
            MeanRamp.KIND,
            BiasSummary.KIND,
            MaskImage.KIND);

    /** The two responses are compared in this many parts of their common span. */
    private static final int PARTS = 8;

    /** We warn if their ratio changes by this much from the lower half of that span to the upper. A lamp drifts less. */
    private static final double OTHER_RESPONSE = 0.01;

    /** Below this probability the ellipse counts as a poor fit, as the ramp fit does. */
    private static final double POOR = 1e-4;

    private final Result infrared;
    private final String name;

    /** Takes an infrared result and what messages call it, or throws an {@link InputException} if it cannot serve. */
    public Diffusion(Result infrared, String name) {
        InfraredChecks.requireUsable(infrared, name);
        this.infrared = infrared;
        this.name = name;
    }

    /** Measures flats with the {@link #OPTIONS} among {@code values}, and tells {@code warn} each warning. */
    public Result measure(Exposures exposures, OptionValues values, Progress progress, Consumer<String> warn) {
        InfraredChecks.requireSameArray(infrared, name, exposures.flats().get(0));
        Result apparent = Characterization.ofVisibleLight(exposures, choices(values), progress, warn);
        progress.checkCancelled();
        Result result = against(apparent);
        result.warnings().stream().skip(apparent.warnings().size()).forEach(warn);
        return result;
    }

    /** The {@link #OPTIONS} and the threads among some values. The rest of a characterization is left at its defaults. */
    public static OptionValues choicesAmong(OptionValues values) {
        OptionValues chosen =
                OptionValues.NONE.withText(AnalysisOptions.THREADS, values.texts(AnalysisOptions.THREADS));
        for (Option<?> option : OPTIONS) {
            chosen = chosen.withText(option, values.texts(option));
        }
        return chosen;
    }

    /** The user's choices, on the infrared result's grid unless they name another. */
    private OptionValues choices(OptionValues values) {
        OptionValues chosen = choicesAmong(values);
        Grid grid = infrared.grid();
        if (!chosen.has(AnalysisOptions.ROI) && !chosen.has(AnalysisOptions.GRID)) {
            chosen = chosen.with(AnalysisOptions.GRID, new AnalysisOptions.GridSize(grid.columns(), grid.rows()));
        }
        if (chosen.get(AnalysisOptions.NAME).isEmpty()) {
            chosen = chosen.with(AnalysisOptions.NAME, infrared.provenance().detector());
        }
        return chosen.has(AnalysisOptions.ROI) ? chosen : chosen.with(AnalysisOptions.ROI, grid.region());
    }

    /** The result, given that of {@link Characterization#ofVisibleLight}. */
    Result against(Result apparent) {
        FlatNoise visible = new FlatNoise(apparent, Optional.empty());
        FlatNoise held = new FlatNoise(infrared, Optional.of(visible.errors()));
        List<SuperPixelMatch> matches = SuperPixelMatch.all(visible, held);
        if (matches.isEmpty()) {
            throw new OptionException(
                    AnalysisOptions.ROI,
                    "The infrared result " + name
                            + " has no values where the visible flats can be measured. Give a region that it covers as --roi, or characterize the infrared flats there.");
        }
        PairMaps maps = new PairMaps(matches, visible, held);
        HeldInfrared compared = compared(maps, visible, held);
        DiffusionColumns pairs = new DiffusionColumns(
                maps,
                apparent.grid().count(),
                gainDoubt(compared, held),
                held.errors().hasSystematic());
        TrueElectrons electrons = new TrueElectrons(maps, visible, held);
        List<Column> columns = new ArrayList<>(pairs.all());
        columns.addAll(electrons.columns());
        List<Section> sections = new ArrayList<>(List.of(pairs.section(), compared, electrons.levels()));
        sections.add(correlations(pairs.correlations().orElse(Correlations.NONE), apparent));
        KEPT.forEach(kind -> apparent.section(kind).ifPresent(sections::add));
        Result result = new Result(
                provenance(apparent.provenance()),
                apparent.grid(),
                superPixels(apparent, matches),
                Column.sorted(columns),
                Optional.empty(),
                sections,
                apparent.warnings());
        return result.withWarnings(InfraredChecks.warnings(infrared, name, apparent))
                .withWarnings(warnings(result, apparent.goodSuperPixels() - matches.size(), held));
    }

    /** Those of the ellipse, and those among the values of the visible flats' kernel. The two hardly meet. */
    private static Correlations correlations(Correlations ofEllipse, Result apparent) {
        Correlations ofKernel = apparent.section(Correlations.KIND).orElseThrow();
        List<Quantity> listed = Stream.concat(ofEllipse.quantities().stream(), Quantities.BFE.values().stream())
                .toList();
        return new Correlations(
                listed,
                listed.stream()
                        .map(one -> listed.stream()
                                .mapToDouble(other -> (ofEllipse.quantities().contains(one) ? ofEllipse : ofKernel)
                                        .between(one, other))
                                .toArray())
                        .toArray(double[][]::new));
    }

    private HeldInfrared compared(PairMaps maps, FlatNoise visible, FlatNoise held) {
        double[] ratios = new double[PARTS];
        Arrays.setAll(
                ratios,
                part -> maps.mean(match -> {
                    double width = (match.span().high() - match.span().low()) / PARTS;
                    double low = match.span().low() + part * width;
                    FlatNoise.SignalSpan span = new FlatNoise.SignalSpan(low, low + width);
                    return match.overInfrared(other -> held.meanGain(other, span))
                            / match.infrared().meanGain()
                            / (visible.meanGain(match.index(), span)
                                    / match.visible().meanGain());
                }));
        return new HeldInfrared(
                name,
                maps.mean(match -> match.span().low()),
                maps.mean(match -> match.span().high()),
                printed(maps.infrared().state()),
                printed(maps.visible().state()),
                ratios);
    }

    private static double[] printed(NoiseState state) {
        Ipc ipc = state.ipc();
        return new double[] {
            state.gain(),
            ipc.horizontal() / Detector.PERCENT,
            ipc.vertical() / Detector.PERCENT,
            ipc.diagonal() / Detector.PERCENT
        };
    }

    /** Below its first fitted frame the infrared gain is an extrapolation. This is what that adds to its relative error. */
    private double gainDoubt(HeldInfrared compared, FlatNoise held) {
        if (compared.middle() >= held.firstSignal()) {
            return 0;
        }
        ResponseCurve curve = infrared.section(ResponseCurve.KIND).orElseThrow();
        Estimate local = curve.gain().get((int) (compared.middle() / curve.signal()[1]));
        Estimate scale = Wording.estimate(infrared, Quantities.CHARGE_PER_FRAME);
        double excess = Math.pow(local.error() / local.value(), 2) - Math.pow(scale.error() / scale.value(), 2);
        return excess > 0 ? Math.sqrt(excess) : 0;
    }

    private List<String> warnings(Result result, int uncovered, FlatNoise held) {
        List<String> warnings = new ArrayList<>();
        HeldInfrared compared = result.section(HeldInfrared.KIND).orElseThrow();
        Estimate quantumYield = result.estimate(DiffusionQuantities.QUANTUM_YIELD);
        if (quantumYield.value() < -EllipseFit.DETECTED * quantumYield.total()) {
            warnings.add(
                    "The quantum yield is negative, " + quantumYield + "%, which no light gives. The infrared result "
                            + name + " may be of visible flats, of another detector, or of another gain setting.");
        }
        if (Double.isNaN(result.estimate(DiffusionQuantities.XX).value())) {
            warnings.add(Text.format(
                    "The diffusion ellipse is unknown, because the quantum yield of %s%% is not %.0f sigma above zero. Only pairs of electrons show the diffusion. Take bluer light, or more flats in both lights.",
                    quantumYield, EllipseFit.DETECTED));
        }
        Goodness goodness =
                new Goodness(result.section(PairFit.KIND).orElseThrow().chiSquared(), 1);
        if (goodness.probability() < POOR) {
            warnings.add(Text.format(
                    "No Gaussian diffusion gives this pair kernel: chi-squared is %.0f for one degree of freedom. The IPC or the gain may have changed since the infrared flats, or the diffusion has wider wings. The values may be off by more than their errors, and the pair kernel is the safer result.",
                    goodness.chiSquared()));
        }
        if (Math.abs(compared.bend()) > OTHER_RESPONSE) {
            warnings.add(Text.format(
                    "The visible flats do not follow the infrared response: their slopes part by %.1f%% from the lower half of the signal to the upper. A lamp may drift, or the detector was run otherwise. If its gain changed too, half of that change is in the quantum yield.",
                    100 * Math.abs(compared.bend())));
        }
        if (compared.middle() < held.firstSignal()) {
            warnings.add(Text.format(
                    "The visible flats reach only %.0f DN, and the infrared response is measured from %.0f DN on. The errors allow for that extrapolation. Take brighter visible flats, or add faint infrared ones.",
                    compared.high(), held.firstSignal()));
        }
        if (uncovered > 0) {
            warnings.add("The infrared result " + name + " has no values on " + Wording.count(uncovered, "super-pixel")
                    + " of the visible flats, which were left out.");
        }
        return warnings;
    }

    private static List<SuperPixel> superPixels(Result apparent, List<SuperPixelMatch> matches) {
        List<SuperPixel> all = new ArrayList<>(apparent.superPixels());
        all.replaceAll(one -> one.isGood() ? new SuperPixel(NO_INFRARED, one.goodPixels()) : one);
        matches.forEach(match -> all.set(match.index(), apparent.superPixels().get(match.index())));
        return List.copyOf(all);
    }

    /** With the settings that this command has. */
    private Provenance provenance(Provenance from) {
        Set<String> keys = OPTIONS.stream().map(Option::key).collect(Collectors.toSet());
        return new Provenance(
                        from.programVersion(),
                        from.detector(),
                        from.flats(),
                        from.darks(),
                        from.geometry(),
                        from.settings().stream()
                                .filter(setting -> keys.contains(setting.key()))
                                .toList())
                .with(Study.DIFFUSION.setting());
    }
}
