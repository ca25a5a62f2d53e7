package org.flatcorr.fit.ramp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.FitOutcome;
import org.flatcorr.fit.FittedState;
import org.flatcorr.fit.checks.Systematics;
import org.flatcorr.fit.curve.MeanSignal;
import org.flatcorr.fit.exposures.Screening;
import org.flatcorr.fit.pooled.Parameter;
import org.flatcorr.fit.pooled.Partition;
import org.flatcorr.fit.pooled.VariationTest;
import org.flatcorr.fit.response.CurveLimits;
import org.flatcorr.fit.response.FlatGroup;
import org.flatcorr.fit.response.ResponseFit;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.pairs.PairProbe;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.ramp.RampMeasurement;
import org.flatcorr.model.Detector;
import org.flatcorr.result.Column;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.KernelParts;
import org.flatcorr.result.Section;
import org.flatcorr.result.Verdicts;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.MapSharing;
import org.flatcorr.stats.Estimate;

/**
 * The whole-ramp fit: gain, IPC, NL-IPC, Σa and the BFE kernel at once, from the statistics of a {@link RampDesign}. It
 * is derived in docs/ramp-fit.md. The steps, each in a class of its own:
 *
 * <ol>
 *   <li>{@link RampData} takes the darks off the statistics, and picks the tiles;
 *   <li>{@link ResponseFit} finds the response curve from the mean ramps;
 *   <li>{@link RampSolution} fits the {@link RampModel} to the pooled statistics, and then to each tile;
 *   <li>{@link VariationTest} says what the maps may share, and {@link RampColumns} makes them;
 *   <li>{@link Systematics} checks the result against itself, and gives the systematic errors.
 * </ol>
 */
public final class RampFit {
    /** A polynomial replaces a flexible curve if it fits the statistics well, and better by this χ²: (4σ)². */
    private static final double CLEARLY_BETTER = 16;

    /**
     * What the user chose.
     *
     * @param held in readout orientation
     * @param partitions the groups of super-pixels over which a parameter may be shared, the coarsest first
     * @param channels the output channel of each tile
     * @param transposed whether the fast axis, which is the fit's x, is the files' y
     */
    public record Choices(
            CurveLimits curve, List<HeldValue> held, List<Partition> partitions, int[] channels, boolean transposed) {}

    private RampFit() {}

    /** Tests each flat against the others, before any fit. */
    public static Screening screen(
            RampMeasurement measured, PairProbe.PairMeasurement pairs, TileSelection.Layout layout) {
        RampData data = new RampData(measured);
        TileSelection usable = data.usable(layout);
        return new Screening(measured.plan(), pairs, usable.good(), flat -> data.flatSteps(usable, flat));
    }

    /** Fits all flats of a measurement. Where its {@code screening} says that they disagree, the errors allow for it. */
    public static FitOutcome run(
            RampMeasurement measured,
            Screening screening,
            Choices choices,
            TileSelection.Layout layout,
            Workers workers) {
        RampData data = new RampData(measured);
        TileSelection usable = data.usable(layout);
        RampSolution solution = RampSolution.of(data, usable, choices.curve, choices.held, workers);
        // A true wiggle of the response changes the shot noise too.
        // One that does not is a pattern of the bias or the lamp.
        if (solution.quality().excess() > CLEARLY_BETTER
                && solution.curves().response().isFlexible()) {
            RampSolution stiff = RampSolution.of(data, usable, CurveLimits.POLYNOMIAL, choices.held, workers);
            if (!stiff.quality().isPoor()
                    && stiff.quality().excess() + CLEARLY_BETTER
                            < solution.quality().excess()) {
                return outcome(data, screening, stiff, choices, true, workers);
            }
        }
        return outcome(data, screening, solution, choices, false, workers);
    }

    /** The result. If {@code overruled}, the statistics preferred this polynomial to a flexible curve. */
    private static FitOutcome outcome(
            RampData data,
            Screening screening,
            RampSolution solution,
            Choices choices,
            boolean overruled,
            Workers workers) {
        List<VariationTest.Finding> findings = VariationTest.of(
                solution.model().shareable().stream()
                        .filter(parameter -> choices.held.stream().noneMatch(value -> value.settles(parameter)))
                        .toList(),
                solution.model().parameters(),
                solution.selection(),
                solution.tiles(),
                choices.partitions);
        CurveValues curve = new CurveValues(solution);
        RampColumns maker = new RampColumns(data, solution, curve);
        List<Column> statistical = maker.all(findings, choices.held);
        Correlations correlations = maker.correlations();
        Systematics systematics = new Systematics(
                new RampEvidence(data, solution, curve, statistical, correlations, choices.channels),
                screening,
                choices.transposed);
        List<Column> columns = statistical.stream().map(systematics::addTo).toList();
        Function<Quantity, Estimate> whole =
                quantity -> Column.find(columns, quantity).orElseThrow().detector();

        // Sections and the verdict are oriented as the files are.
        Function<Quantity, Estimate> inFiles = choices.transposed ? whole.compose(Quantities::transposed) : whole;
        Correlations oriented = choices.transposed ? correlations.transposed() : correlations;
        MeanRampFindings ramps = new MeanRampFindings(data, solution);
        List<Section> sections = new ArrayList<>(List.of(
                solution.quality().goodness(),
                oriented,
                systematics.section(),
                KernelParts.of(inFiles, oriented),
                ramps.meanRamp(),
                ramps.levels(whole.apply(Quantities.CHARGE_PER_FRAME).value()),
                ResponseTables.of(
                        solution,
                        curve,
                        maker.gainOfStatistics(),
                        whole.apply(Quantities.SIGNAL_MAX).value(),
                        workers)));
        sections.addAll(RampDiagnostics.of(data, solution, choices, workers));
        if (solution.selection().goodSuperPixels().length > 1) {
            sections.add(sharing(findings, choices.transposed));
        }
        List<String> warnings = new ArrayList<>(systematics.warning().stream().toList());
        warnings.addAll(solution.quality().warnings(advice(choices, solution, !warnings.isEmpty())));
        warnings.addAll(ramps.warnings(choices.curve, overruled));
        if (choices.held.stream().anyMatch(value -> value.settles(Parameter.INVERSE_GAIN))) {
            curve.unseenStart().warningForAHeldGain().ifPresent(warnings::add);
        }
        ResponseFit response = solution.curves().response();
        return new FitOutcome(
                solution.selection(),
                columns,
                Optional.of(Verdicts.ofRampFit(inFiles, oriented, choices.transposed)),
                sections,
                response.isFlexible()
                        ? OptionalInt.empty()
                        : OptionalInt.of(response.basis().order()),
                warnings,
                state(solution, curve, maker.parameters()));
    }

    /** The likeliest cause of a poor χ², and what to do. */
    private static String advice(Choices choices, RampSolution solution, boolean checkFailed) {
        if (!choices.held.isEmpty()) {
            return "A value of option fix may be wrong: try without it.";
        }
        if (choices.curve.order().isPresent()) {
            return "The polynomial of option nlpoly may not follow the response: try without it.";
        }
        if (checkFailed) {
            return "The consistency check that fails worst names the likeliest cause.";
        }
        return solution.curves().response().isFlexible()
                ? "The likeliest cause is a response, or a converter, that bends more sharply than the steps between frames can show. Add flats at a fainter lamp level."
                : "No consistency check shows why. Look for pixels that saturate within the range, and for pickup or other noise in the flats that the darks lack.";
    }

    private static MapSharing sharing(List<VariationTest.Finding> findings, boolean transposed) {
        return new MapSharing(findings.stream()
                .map(finding -> new MapSharing.Tested(
                        (transposed
                                        ? finding.parameter().partner()
                                        : finding.parameter().quantity())
                                .map(Quantity::key)
                                .orElse(finding.parameter().name()),
                        finding.sigmas(),
                        finding.constantOver().map(Partition::name)))
                .toList());
    }

    /**
     * What the paper's three tests need. Every tile gets the detector's gain and IPC, so that no tile's noise enters
     * them twice.
     */
    private static FittedState state(RampSolution solution, CurveValues curve, double[] parameters) {
        RampCurves curves = solution.curves();
        FlatGroup flats = curves.firstComparison();
        MeanSignal ramp = flats.on(curves.detector());
        Detector detector = solution.model().detector(parameters, ramp.slope(0));
        double gain = detector.gain();
        return new FittedState(
                tile -> new FittedState.Local(
                        gain,
                        gain
                                * flats.brighter(curves.conditions(tile).lights()[0])
                                        .on(curves.of(tile))
                                        .slope(0),
                        -curve.coefficient(tile, 2) / gain,
                        detector.ipc().mean()),
                ramp,
                mechanism -> FittedState.recast(detector, mechanism));
    }
}
