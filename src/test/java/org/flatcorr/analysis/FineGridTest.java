package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.mask.MaskRecord;
import org.flatcorr.measure.ramp.Comparison;
import org.flatcorr.measure.ramp.LevelFlats;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.measure.ramp.RampProbe;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Pass;
import org.flatcorr.measure.tile.PassInput;
import org.flatcorr.measure.tile.PassTest;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.stats.Spread;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small super-pixels are measured together in panels, and must still stand or fall by themselves. */
class FineGridTest {
    private static final String DETECTOR =
            "size=256 frames=16 flats=4 darks=2 flat-pattern=2 lamp-variation=3 hxrg-noise ";
    private static final String LIGHT = "charge-per-frame=4000 ";
    private static final String OPTIONS = "grid=8x8 range=2,16";
    private static final Grid GRID = new Grid(new Region(0, 0, 256, 256), 8, 8);
    private static final Exposures CLEAN = exposures(LIGHT);

    /** The odd super-pixels are most of the first panel. */
    private static final List<Integer> ODD = List.of(0, 1, 2, 3, 8, 11, 16, 24, 25, 26, 27);

    /** These are the others in it. */
    private static final List<Integer> AMONG_ODD = List.of(9, 10, 17, 18, 19);

    @ParameterizedTest
    @CsvSource({
        "charge-per-frame=1, too little light",
        "charge-per-frame=4000 full-well=48000, saturated",
        "charge-per-frame=4000 full-well=48000 saturated-value=0, ",
        "charge-per-frame=4000 read-noise=600, "
    })
    void oddSuperPixelsFallAloneAndSpareTheirNeighbours(String odd, String status) {
        Exposures exposures = withOdd(exposures(odd));
        Result result = Trial.run(exposures, OPTIONS);
        for (int i = 0; i < GRID.count(); i++) {
            assertEquals(!isOdd(i), result.superPixels().get(i).isGood(), "super-pixel " + i);
            if (isOdd(i) && status != null) {
                assertEquals(status, result.superPixels().get(i).status());
            }
        }
        // Pixels that are masked in an odd super-pixel take their neighbours along, so a few pixels differ.
        assertSpared(exposures, odd.contains("full-well") ? 0.5 : 0.15);
    }

    @Test
    void dimSuperPixelsHaveMasksOfTheirOwn() {
        Exposures exposures = withOdd(exposures("charge-per-frame=700"));
        assertEquals(
                Trial.run(CLEAN, OPTIONS).superPixels(),
                Trial.run(exposures, OPTIONS).superPixels());
        assertSpared(exposures, 0.15);
    }

    @Test
    void droppedSuperPixelsDoNotReachTheirNeighbours() {
        Result result = droppingOdd(withOdd(exposures(LIGHT + "alpha=5 cosmic-rays=500")));
        for (Column column : droppingOdd(CLEAN).columns()) {
            assertArrayEquals(column.values(), result.column(column.quantity()).values());
        }
    }

    @Test
    void unevenLightIsFollowed() {
        Trial trial = Trial.of(DETECTOR + "charge-per-frame=3000 vary=light:x:40", OPTIONS);
        assertEquals(GRID.count(), trial.result().goodSuperPixels());
        trial.assertRecovered();
    }

    @Test
    void loneFlatsAreCentredInEachSuperPixel() {
        String levels = "frames=6 levels=1,0.5 level-flats=2,1 ";
        Exposures lit = exposures(levels + "charge-per-frame=20000");
        Result result = Trial.run(spliced(lit, exposures(levels + "charge-per-frame=1")), "grid=8x8");
        assertTrue(AMONG_ODD.stream().allMatch(i -> result.superPixels().get(i).isGood()));
    }

    /**
     * The statistics of the super-pixels among the odd ones are those that they have if the odd ones are dropped, to
     * within an rms in units of their scatter between super-pixels.
     */
    private static void assertSpared(Exposures exposures, double rms) {
        double[][] clean = statistics(CLEAN, List.of());
        double[][] expected = statistics(CLEAN, ODD);
        double[][] found = statistics(exposures, List.of());
        double squares = 0;
        for (int k = 0; k < clean[0].length; k++) {
            int statistic = k;
            double scatter = Spread.of(Arrays.stream(clean)
                            .mapToDouble(values -> values[statistic])
                            .toArray())
                    .sigma();
            for (int i : AMONG_ODD) {
                squares += Math.pow((found[i][k] - expected[i][k]) / scatter, 2);
            }
        }
        assertEquals(0, Math.sqrt(squares / clean[0].length / AMONG_ODD.size()), rms);
    }

    /** The flats' statistics in each super-pixel. The fit would mix them, through its weights and shared values. */
    private static double[][] statistics(Exposures exposures, List<Integer> dropped) {
        Geometry geometry = exposures.geometry();
        LevelFlats level = new LevelFlats(List.of(0, 1, 2, 3), new FrameRange(2, 16));
        RampPlan plan = new RampPlan(
                exposures.flats(),
                exposures.pattern(),
                List.of(level),
                List.of(Comparison.of(level, exposures.pattern())),
                Optional.empty());
        PassInput input = new PassInput(
                plan.flats(),
                List.of(),
                Tiling.of(GRID, geometry),
                Digitizer.PLAIN,
                PassTest.bias(exposures.flats(), exposures.darks()));
        RampProbe probe = new RampProbe(
                plan, input, new Masking(geometry.active(), PixelMask.NONE, 0.1, 5), dropped, MaskRecord.NONE);
        try (Workers workers = new Workers(1, Progress.SILENT)) {
            Pass.run("", input, List.of(probe), workers, Progress.SILENT);
        }
        return probe.measurement().tiles().stream()
                .map(tile -> tile.comparisons().get(0).values())
                .toArray(double[][]::new);
    }

    private static boolean isOdd(int superPixel) {
        return ODD.contains(superPixel);
    }

    private static Result droppingOdd(Exposures exposures) {
        List<String> cells =
                ODD.stream().map(i -> GRID.column(i) + "," + GRID.row(i)).toList();
        OptionValues values = OptionValues.NONE
                .withText(AnalysisOptions.GRID, "8x8")
                .withText(AnalysisOptions.RANGE, "2,16")
                .withText(AnalysisOptions.DROP, cells);
        return Characterization.run(exposures, values, Progress.SILENT);
    }

    private static Exposures exposures(String words) {
        return Trial.simulation(DETECTOR + words).exposures(Progress.SILENT);
    }

    private static Exposures withOdd(Exposures odd) {
        return spliced(CLEAN, odd);
    }

    /** Some exposures, with the lit pixels of the odd super-pixels taken from others. */
    private static Exposures spliced(Exposures base, Exposures odd) {
        return new Exposures(spliced(base.flats(), odd.flats()), spliced(base.darks(), odd.darks()), PixelMask.NONE);
    }

    private static List<Ramp> spliced(List<Ramp> base, List<Ramp> odd) {
        return IntStream.range(0, base.size())
                .mapToObj(e -> spliced(base.get(e), odd.get(e)))
                .toList();
    }

    private static Ramp spliced(Ramp r, Ramp odd) {
        int width = r.geometry().width();
        return r.withFrames(r.pattern(), (frame, top, rows, out) -> {
            float[] others = new float[rows * width];
            Blocks.copy(r.rows(frame + 1, top, rows), out);
            Blocks.copy(odd.rows(frame + 1, top, rows), others);
            for (int i = 0; i < others.length; i++) {
                int x = i % width;
                int y = top + i / width;
                if (r.geometry().active().contains(x, y) && isOdd(GRID.indexAt(x, y))) {
                    out[i] = others[i];
                }
            }
        });
    }
}
