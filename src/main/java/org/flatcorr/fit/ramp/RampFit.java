package org.flatcorr.fit.ramp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.FitOutcome;
import org.flatcorr.fit.FittedState;
import org.flatcorr.fit.curve.MeanSignal;
import org.flatcorr.fit.pooled.Parameter;
import org.flatcorr.fit.pooled.Partition;
import org.flatcorr.fit.pooled.VariationTest;
import org.flatcorr.fit.response.CurveLimits;
import org.flatcorr.fit.response.FlatGroup;
import org.flatcorr.fit.response.ResponseFit;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.ramp.RampMeasurement;
import org.flatcorr.model.Detector;
import org.flatcorr.result.Column;
import org.flatcorr.result.Quantities;
import org.flatcorr.result.Quantity;
import org.flatcorr.result.Section;
import org.flatcorr.result.Verdicts;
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
 *   <li>{@link VariationTest} says what the maps may share, and {@link RampColumns} makes them.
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
     * @param transposed whether the fast axis, which is the fit's x, is the files' y
     */
    public record Choices(CurveLimits curve, List<HeldValue> held, List<Partition> partitions, boolean transposed) {}

    private RampFit() {}

    public static FitOutcome run(
            RampMeasurement measured, Choices choices, TileSelection.Layout layout, Workers workers) {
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
                return outcome(data, stiff, choices, true, workers);
            }
        }
        return outcome(data, solution, choices, false, workers);
    }

    /** The result. If {@code overruled}, the statistics preferred this polynomial to a flexible curve. */
    private static FitOutcome outcome(
            RampData data, RampSolution solution, Choices choices, boolean overruled, Workers workers) {
        List<VariationTest.Finding> findings = VariationTest.of(
                RampModel.SHAREABLE.stream()
                        .filter(parameter -> choices.held.stream().noneMatch(value -> value.settles(parameter)))
                        .toList(),
                solution.model().parameters(),
                solution.selection(),
                solution.tiles(),
                choices.partitions);
        CurveValues curve = new CurveValues(solution);
        RampColumns maker = new RampColumns(data, solution, curve);
        List<Column> columns = maker.all(findings, choices.held);
        Function<Quantity, Estimate> whole =
                quantity -> Column.find(columns, quantity).orElseThrow().detector();

        MeanRampFindings ramps = new MeanRampFindings(data, solution);
        List<Section> sections = new ArrayList<>(List.of(
                solution.quality().goodness(),
                ramps.meanRamp(),
                ramps.levels(whole.apply(Quantities.CHARGE_PER_FRAME).value()),
                ResponseTables.of(
                        solution,
                        curve,
                        maker.gainOfStatistics(),
                        whole.apply(Quantities.SIGNAL_MAX).value(),
                        workers)));
        if (solution.selection().goodSuperPixels().length > 1) {
            sections.add(sharing(findings, choices.transposed));
        }
        List<String> warnings = new ArrayList<>(solution.quality().warnings(advice(choices, data, solution)));
        warnings.addAll(ramps.warnings(choices.curve, overruled));
        if (choices.held.stream().anyMatch(value -> value.settles(Parameter.INVERSE_GAIN))) {
            curve.unseenStart().warningForAHeldGain().ifPresent(warnings::add);
        }
        ResponseFit response = solution.curves().response();
        return new FitOutcome(
                solution.selection(),
                columns,
                Optional.of(Verdicts.ofRampFit(whole)),
                sections,
                response.isFlexible()
                        ? OptionalInt.empty()
                        : OptionalInt.of(response.basis().order()),
                warnings,
                state(solution, curve, maker.parameters()));
    }

    private static String advice(Choices choices, RampData data, RampSolution solution) {
        if (!choices.held.isEmpty()) {
            return "A value of option fix may be wrong: try without it.";
        }
        if (choices.curve.order().isPresent()) {
            return "The polynomial of option nlpoly may not follow the response: try without it.";
        }
        return (solution.curves().response().isFlexible()
                        ? "The response may bend more sharply than the steps between frames can show: add flats at a fainter"
                                + " lamp level, or end the range before a bend towards full well. Otherwise look"
                        : "Look")
                + " for saturation, persistence, or flats whose pixel pattern differs."
                + (data.plan().comparisons().size() > 1
                        ? " Running each lamp level alone shows whether they agree."
                        : "");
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
