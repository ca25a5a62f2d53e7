package org.flatcorr.analysis.diffusion;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.Characterization;
import org.flatcorr.base.Progress;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Column;
import org.flatcorr.result.Fit;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.quantity.DiffusionQuantities;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.diffusion.PairFit;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class DiffusionTest {
    /** Its gain differs from place to place, and its IPC grows with charge. */
    private static final String DETECTOR =
            "size=256 frames=14 flats=5 darks=2 charge-per-frame=3000 alpha-h=1.9 alpha-v=1.4 nlipc=0.15 vary=gain:x:10";

    private static final double[] TRUTH = {12, 0.15, 0.07, 0.05};

    private static Result infrared;
    private static Result apparent;
    private static Result withoutPairs;

    @BeforeAll
    static void measure() {
        infrared = Characterization.run(exposures("seed=1"), OptionValues.NONE, Progress.SILENT);
        apparent = apparent("seed=2 quantum-yield=12 diffusion=0.15,0.07,0.05");
        withoutPairs = apparent("seed=3");
    }

    private static Exposures exposures(String more) {
        return Simulation.of(SimulationOptions.parse(DETECTOR + " " + more)).exposures(Progress.SILENT);
    }

    private static Result apparent(String more) {
        return Characterization.ofVisibleLight(exposures(more), OptionValues.NONE, Progress.SILENT, warning -> {});
    }

    private static Result against(Result held, Result visible) {
        return new Diffusion(held, "ir").against(visible);
    }

    private static void assertRecovered(Result result, double... truth) {
        for (int q = 0; q < truth.length; q++) {
            Column column = result.column(DiffusionQuantities.HEADLINE.get(q));
            assertEquals(
                    0, column.detector().pull(truth[q]), 3, column.quantity().key() + " is " + column.detector());
            for (int i = 0; i < column.values().length; i++) {
                if (result.superPixels().get(i).isGood()) {
                    assertEquals(
                            truth[q],
                            column.values()[i],
                            4 * column.errors()[i],
                            column.quantity().key() + " in " + i);
                }
            }
        }
    }

    private static Result with(Result result, UnaryOperator<Column> change, List<Section> sections) {
        return new Result(
                result.provenance(),
                result.grid(),
                result.superPixels(),
                result.columns().stream().map(change).toList(),
                result.verdict(),
                sections,
                result.warnings());
    }

    @Test
    void aTiltedEllipseComesBackInEverySuperPixel() {
        Result result = against(infrared, apparent);
        assertRecovered(result, TRUTH);
        // The ellipse is told from its mirror image and from its transpose.
        assertTrue(
                result.estimate(DiffusionQuantities.XY).pull(-TRUTH[3]) > 6,
                result.estimate(DiffusionQuantities.XY).toString());
        assertTrue(
                result.estimate(DiffusionQuantities.XX).pull(TRUTH[2]) > 3,
                result.estimate(DiffusionQuantities.XX).toString());
        assertEquals(0, result.estimate(Quantities.CHARGE_PER_FRAME).pull(3000), 3);
        assertEquals(0, result.estimate(Quantities.BFE.at(0, 0)).pull(-1.372), 3);
        assertEquals(List.of(), result.warnings());
    }

    @Test
    void theFilesOrientationHoldsWhenTheFastAxisIsY() {
        Exposures visible = exposures("seed=2 quantum-yield=12 diffusion=0.15,0.07,0.05");
        Exposures turned = new Exposures(turned(visible.flats()), turned(visible.darks()), visible.mask());
        assertRecovered(
                new Diffusion(infrared, "ir").measure(turned, OptionValues.NONE, Progress.SILENT, warning -> {}),
                TRUTH);
    }

    /** The same pixels, as if they had been read along y. */
    private static List<Ramp> turned(List<Ramp> ramps) {
        return ramps.stream()
                .map(ramp -> new Ramp(
                        ramp.name(),
                        ramp.layout(),
                        Geometry.of(256, 256, 4, Geometry.Axis.Y, 1),
                        ramp.pattern(),
                        ramp.frameTime(),
                        ramp.polarity(),
                        ramp.stated(),
                        ramp.pixels()))
                .toList();
    }

    @Test
    void withoutPairsTheYieldIsZeroAndTheEllipseUnknown() {
        Result result = against(infrared, withoutPairs);
        assertRecovered(result, 0);
        for (Quantity quantity : DiffusionQuantities.HEADLINE.subList(1, 4)) {
            assertTrue(Double.isNaN(result.estimate(quantity).value()));
            assertTrue(Arrays.stream(result.column(quantity).values()).allMatch(Double::isNaN));
        }
        assertEquals(1, result.warnings().size());
        assertTrue(result.warnings().get(0).startsWith("The diffusion ellipse is unknown"));
    }

    @Test
    void equalDataShareTheErrorEqually() {
        Result result = against(infrared, apparent);
        double[] ofInfrared = result.section(PairFit.KIND).orElseThrow().infraredErrors();
        for (int q = 0; q < 3; q++) {
            double total = result.estimate(DiffusionQuantities.HEADLINE.get(q)).error();
            assertEquals(Math.sqrt(0.5), ofInfrared[q] / total, 0.05);
        }
    }

    @Test
    void aSystematicErrorOfTheInfraredGainIsCarried() {
        Result doubtful = with(
                infrared,
                column -> column.quantity().equals(Quantities.CHARGE_PER_FRAME) ? column.withSystematic(30) : column,
                infrared.sections());
        // One per cent of gain adds half of that to the centre of δ + 2Φ.
        Estimate centre = against(doubtful, apparent).estimate(DiffusionQuantities.PAIRS.get(0));
        assertEquals(0.5 * (1 + 2 * centre.value() / 100), centre.systematic(), 0.01);
    }

    @Test
    void aResultWithoutCorrelationsBorrowsThem() {
        Result bare = with(infrared, column -> column.withSystematic(Double.NaN), List.of());
        Estimate own = against(infrared, apparent).estimate(DiffusionQuantities.QUANTUM_YIELD);
        Estimate borrowed = against(bare, apparent).estimate(DiffusionQuantities.QUANTUM_YIELD);
        assertEquals(own.value(), borrowed.value(), 0.2 * own.error());
        assertEquals(own.error(), borrowed.error(), 0.05 * own.error());
        assertTrue(Double.isNaN(borrowed.systematic()));
    }

    @Test
    void aResultOfTheFirstReleaseServes() throws URISyntaxException {
        Result old = ResultFolder.read(
                Path.of(ResultFolder.class.getResource("format-1").toURI()));
        Exposures visible = Simulation.of(SimulationOptions.parse(
                        "size=256 frames=14 flats=3 darks=2 seed=4 quantum-yield=12 diffusion=0.15,0.07,0.05"))
                .exposures(Progress.SILENT);
        Result result = new Diffusion(old, "old").measure(visible, OptionValues.NONE, Progress.SILENT, warning -> {});
        assertEquals(old.grid(), result.grid());
        assertEquals(5, result.goodSuperPixels());
        assertRecovered(result, TRUTH);
    }

    @Test
    void anAdvancedFitOfAPartOfTheArrayOnAnotherGridServes() {
        OptionValues values = OptionValues.NONE
                .with(AnalysisOptions.FIT, Fit.ADVANCED)
                .withText(AnalysisOptions.ROI, "0,0,256,144")
                .withText(AnalysisOptions.GRID, "4x3");
        Result result = against(Characterization.run(exposures("seed=1"), values, Progress.SILENT), apparent);
        assertEquals(
                List.of("ok", "ok", "no infrared values", "no infrared values"),
                result.superPixels().stream().map(SuperPixel::status).toList());
        assertRecovered(result, TRUTH[0]);
        assertTrue(result.warnings().get(0).contains("is of the advanced fit"));
    }

    @Test
    void lightsThatAreExchangedDrawAWarning() {
        Result exchanged = against(apparent, withoutPairs);
        assertTrue(
                exchanged.warnings().stream().anyMatch(warning -> warning.startsWith("The quantum yield is negative")));
    }
}
